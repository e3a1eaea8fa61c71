/** Apple's AudioChannelLayout, in a CAF or AIFF file. FFmpeg reports its loudspeakers but leaves the channels in their order. */
import { closeSync, openSync, readSync } from 'node:fs'
import { basename } from 'node:path'
import { labelsOfRoles, roleOfWords } from '../../../shared/render/channel-names'
import { inOrder } from '../../../shared/render/channel-orders'
import { alternativesTo, type FileLayout, layoutOfNames } from '../../../shared/render/file-layout'
import { labelsOfMask } from '../../../shared/render/layouts'
import { asFileRefusal, regularFileBytes } from '../disk/file-errors'

/** What a file holds beside its audio. */
export interface CoreAudioFacts {
  /** The body of the layout's chunk, if there is one. */
  readonly layout: Buffer | null
  readonly isByFfmpeg: boolean
  readonly isCaf: boolean
  /** The bodies of the chunks that programs define for themselves. */
  readonly uuids: readonly Buffer[]
}

/** The upper half of a tag, and its channels as CoreAudioBaseTypes.h names them. */
const TAGS = `100 C;101 L R;102 L R;103 L R;105 L R;106 L R;108 L R Ls Rs;109 L R Ls Rs C;110 L R Ls Rs C Cs;
111 L R Ls Rs C Cs Lw Rw;112 L R Rls Rrs Vhl Vhr Ltr Rtr;113 L R C;114 C L R;115 L R C Cs;116 C L R Cs;117 L R C Ls Rs;
118 L R Ls Rs C;119 L C R Ls Rs;120 C L R Ls Rs;121 L R C LFE Ls Rs;122 L R Ls Rs C LFE;123 L C R Ls Rs LFE;
124 C L R Ls Rs LFE;125 L R C LFE Ls Rs Cs;126 L R C LFE Ls Rs Lc Rc;127 C Lc Rc L R Ls Rs LFE;
128 L R C LFE Ls Rs Rls Rrs;129 L R Ls Rs C LFE Lc Rc;130 L R C LFE Ls Rs Lt Rt;131 L R Cs;132 L R Ls Rs;133 L R LFE;
134 L R LFE Cs;135 L R LFE Ls Rs;136 L R C LFE;137 L R C LFE Cs;138 L R Ls Rs LFE;139 L R Ls Rs C Cs;
140 L R Ls Rs C Rls Rrs;141 C L R Ls Rs Cs;142 C L R Ls Rs Cs LFE;143 C L R Ls Rs Rls Rrs;144 C L R Ls Rs Rls Rrs Cs;
148 L R Ls Rs C Lc Rc;149 C LFE;150 L C R;151 L C R Cs;152 L C R LFE;153 L R Cs LFE;154 L C R Cs LFE;155 L C R Ls Rs Cs;
156 L C R Ls Rs Rls Rrs;157 L C R Ls Rs LFE Cs;158 L C R Ls Rs LFE Ts;159 L C R Ls Rs LFE Vhc;160 L C R Ls Rs LFE Rls Rrs;
161 L C R Ls Rs LFE Lc Rc;162 L C R Ls Rs LFE Lsd Rsd;163 L C R Ls Rs LFE Lw Rw;164 L C R Ls Rs LFE Vhl Vhr;
165 L C R Ls Rs LFE Cs Ts;166 L C R Ls Rs LFE Cs Vhc;167 L C R Ls Rs LFE Ts Vhc;168 C L R LFE;169 C L R Cs LFE;
170 Lc Rc L R Ls Rs;171 C L R Rls Rrs Ts;172 C Cs L R Rls Rrs;173 Lc Rc L R Ls Rs LFE;174 C L R Rls Rrs Ts LFE;
175 C Cs L R Rls Rrs LFE;176 Lc C Rc L R Ls Rs;177 Lc C Rc L R Ls Rs LFE;178 Lc Rc L R Ls Rs Rls Rrs;
179 Lc C Rc L R Ls Cs Rs;180 Lc Rc L R Ls Rs Rls Rrs LFE;181 Lc C Rc L R Ls Cs Rs LFE;182 C L R Ls Rs LFE Cs;
183 C L R Ls Rs Rls Rrs LFE;184 C L R Ls Rs LFE Vhl Vhr;185 L R Rls Rrs;186 L R C Rls Rrs;187 L R C LFE Rls Rrs;
188 L R C LFE Cs Ls Rs;189 L R C LFE Rls Rrs Ls Rs;192 L R C LFE Ls Rs Rls Rrs Vhl Vhr Ltr Rtr;
193 L R C LFE Ls Rs Rls Rrs Lw Rw Vhl Vhr Ltm Rtm Ltr Rtr;194 L R C LFE Ls Rs Ltm Rtm;195 L R C LFE Ls Rs Vhl Vhr Ltr Rtr;
196 L R C LFE Ls Rs Rls Rrs Ltm Rtm;197 L R Cs C;198 L R Ls Rs Cs C;199 L R Ls Rs Cs C LFE;200 L C R Ls Cs Rs LFE;
201 L R Ls Rs Rls Rrs C LFE;202 L R Rls Rrs Ls Rs C LFE Vhl Vhr Ltr Rtr;203 L R Rls Rrs Ls Rs C LFE Vhl Vhr Ltm Rtm Ltr Rtr;
205 L R C LFE Ls Rs Vhl Vhr;207 L R C LFE Ls Rs Vhl Vhr Lts Rts;208 L R C LFE Ls Rs Vhl Vhr Vhc Lts Rts Ts;
209 L R C LFE Ls Rs Lbs Rbs Vhl Vhr Vhc Lts Rts Ts;210 L R C LFE Rls Rrs Lss Rss Vhl Vhr Ltr Rtr;212 L C R Rls Rrs;
213 L C R Rls Rrs LFE;214 L C R Ls Rs Cs LFE;215 L C R Ls Rs Rls Rrs LFE;216 L R Rls Rrs C;217 L R Rls Rrs C LFE;
218 L R Ls Rs C Cs LFE;219 L R Rls Rrs Ls Rs C LFE`

/** The labels of channel descriptions, each run counting up from its first number. */
const LABEL_RUNS = `1 L R C LFE Ls Rs Lc Rc Cs Lsd Rsd Ts Vhl Vhc Vhr Ltr Tbc Rtr;33 Rls Rrs Lw Rw;38 Lt Rt;42 C;49 Ltm;
51 Rtm Ltr Tbc Rtr Lss Rss;301 L R`

function rowsOf(table: string): [number, string[]][] {
  return table.split(';').map((row) => {
    const [number, ...names] = row.trim().split(' ')
    return [Number(number), names]
  })
}

const NAMES_BY_TAG = new Map(rowsOf(TAGS))
const NAME_BY_LABEL = new Map(
  rowsOf(LABEL_RUNS).flatMap(([first, names]) => names.map((name, at) => [first + at, name] as const)),
)
/** Bits beyond WAV's eighteen. */
const NAME_BY_BIT = new Map(Object.entries({ 21: 'Ltm', 23: 'Rtm', 24: 'Ltr', 25: 'Tbc', 26: 'Rtr' }))

const TAG = { descriptions: 0, bitmap: 1, sidesFirst: 128 }
const DESCRIPTION_BYTES = 20
const LONGEST_CHUNK_BYTES = 65_536
const MOST_CHUNKS = 4096
/** Any other codec fixes its own order, which FFmpeg's decoder then changes to WAV's. */
const STORED_AS_GIVEN = ['lpcm', 'ulaw', 'alaw', 'ima4']

function findFacts(read: (offset: number, length: number) => Buffer): CoreAudioFacts | null {
  const start = read(0, 12).toString('latin1')
  const isCaf = start.startsWith('caff')
  if (!isCaf && !/^FORM.{4}AIF[FC]/s.test(start)) return null
  const headBytes = isCaf ? 12 : 8
  let [layout, isByFfmpeg]: [Buffer | null, boolean] = [null, false]
  const uuids: Buffer[] = []
  for (let offset = isCaf ? 8 : 12, count = 0; count < MOST_CHUNKS; count++) {
    const head = read(offset, headBytes)
    if (head.length < headBytes) break
    const id = head.toString('latin1', 0, 4)
    const size = isCaf ? Number(head.readBigInt64BE(4)) : head.readUInt32BE(4)
    if (size < 0) break
    const body = (): Buffer => read(offset + headBytes, Math.min(size, LONGEST_CHUNK_BYTES))
    if (id === 'desc' && !STORED_AS_GIVEN.includes(body().toString('latin1', 8, 12))) return null
    if (id === 'chan' || id === 'CHAN') layout = body()
    if (id === 'uuid') uuids.push(body())
    if (id === 'info') isByFfmpeg = body().includes('encoder\0Lavf')
    offset += headBytes + size + (isCaf ? 0 : size % 2)
  }
  return { layout, isByFfmpeg, isCaf, uuids }
}

/** Null for any file but an AIFF, or a CAF whose channels are stored as they were given. */
export function readCoreAudioFacts(path: string): CoreAudioFacts | null {
  const fileBytes = regularFileBytes(path)
  let descriptor: number | undefined
  try {
    const opened = (descriptor = openSync(path, 'r'))
    return findFacts((offset, length) => {
      const bytes = Buffer.alloc(length)
      return bytes.subarray(0, offset < fileBytes ? readSync(opened, bytes, 0, length, offset) : 0)
    })
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

/** The upper half of the layout's tag. */
export function tagOf({ layout }: CoreAudioFacts): number | null {
  return layout && layout.length >= 12 ? layout.readUInt16BE(0) : null
}

function namesIn(layout: Buffer, tag: number): (string | undefined)[] {
  if (tag === TAG.bitmap) {
    const bits = layout.readUInt32BE(4)
    const further = [...NAME_BY_BIT].flatMap(([bit, name]) => (bits & (1 << Number(bit)) ? name : []))
    return [...labelsOfMask(bits), ...further]
  }
  if (tag !== TAG.descriptions) {
    const names = NAMES_BY_TAG.get(tag) ?? []
    return names.length === layout.readUInt16BE(2) ? names : []
  }
  const count = layout.readUInt32BE(8)
  if (12 + count * DESCRIPTION_BYTES > layout.length) return []
  return Array.from({ length: count }, (_, at) =>
    NAME_BY_LABEL.get(layout.readUInt32BE(12 + at * DESCRIPTION_BYTES)),
  )
}

/** Null unless the layout gives each of the channels a loudspeaker of its own. */
export function coreAudioLayoutOf(path: string, facts: CoreAudioFacts, channels: number): FileLayout | null {
  const tag = tagOf(facts)
  if (!facts.layout || tag === null) return null
  const labels = labelsOfRoles(
    namesIn(facts.layout, tag).map((name) => name && roleOfWords([name.toLowerCase()])),
  )
  const heard = labels.filter((label) => typeof label === 'string')
  if (labels.length !== channels || !labels.every((label) => label !== undefined)) return null
  if (new Set(heard).size < heard.length) return null
  const name = basename(path)
  if (tag !== TAG.sidesFirst) return layoutOfNames(name, labels)
  const { layout } = layoutOfNames(name, facts.isByFfmpeg ? inOrder(heard, 'wav') : heard)
  const text = facts.isByFfmpeg
    ? `${name} has Core Audio's layout tag 128, which puts the sides first, but FFmpeg wrote it, so the backs are taken to come first.`
    : `${name} has Core Audio's layout tag 128, so the sides are taken to come before the backs, but FFmpeg writes that tag on WAV order too.`
  const alternatives = alternativesTo(layout)
    .slice(0, 2)
    .filter(({ reading }) => reading.map !== 'protools')
  return { layout, isLabelled: true, assumptions: [{ text, alternatives, isOfOrder: true }] }
}
