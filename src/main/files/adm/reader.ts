import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { basename } from 'node:path'
import { LIMITS } from '../../../shared/limits'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import type { Master, Part, ReadPage } from '../../../shared/render/adm/master'
import { AdmSource } from '../../../shared/render/sources/adm-source'
import type { Source } from '../../../shared/render/sources/source'
import { countOf, listOf } from '../../../shared/words'
import { asFileRefusal } from '../disk/file-errors'
import { Pacer } from '../pacer'
import type { WavChunk, WavHeader } from '../wav/header'
import { openWav } from '../wav/reader'
import { inOrder, parseObjectBlock } from './blocks'
import { LONGEST_CHNA_BYTES, parseChna, type TrackEntry } from './chna'
import { indexDocument, type ReadAt } from './document'
import { findFormat, type Selection, selectParts } from './parts'
import { AdmFault, type Element, quoted, TreeBuilder } from './xml'

export interface AdmReading {
  readonly master: Master
  /** Whole sentences: what is played, and what is not. */
  readonly remarks: string[]
}

/** Up to this much XML, every block is checked as the file opens. Beyond it, each is checked when it is played. */
const CHECKED_BYTES = 4_000_000
const LONGEST_PAGE_BYTES = 16_000_000
const MOST_NAMED = 8

interface OpenFile {
  readonly read: ReadAt
  readonly stamp: string
  close(): void
}

function openFile(path: string): OpenFile {
  const guarded = <Result>(act: () => Result): Result => {
    try {
      return act()
    } catch (error) {
      throw asFileRefusal(error, path, 'read')
    }
  }
  const descriptor = guarded(() => openSync(path, 'r'))
  const { size, mtimeMs } = guarded(() => fstatSync(descriptor))
  let isOpen = true
  return {
    stamp: `${size} ${mtimeMs}`,
    read(into, offset): number {
      let done = 0
      for (let got = 1; got > 0 && done < into.length; done += got)
        got = guarded(() => readSync(descriptor, into, done, into.length - done, offset + done))
      return done
    },
    close(): void {
      if (isOpen) closeSync(descriptor)
      isOpen = false
    },
  }
}

function asRefusal(error: unknown, path: string, where = ''): unknown {
  return error instanceof AdmFault
    ? new Refusal(`${path} has ADM that cannot be played: ${where}${error.message}.`)
    : error
}

function bytesAt(read: ReadAt, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length)
  return bytes.subarray(0, read(bytes, offset))
}

function pageReader(path: string, read: ReadAt): ReadPage {
  return ({ name }, { offsets, startSeconds }, index) => {
    try {
      const length = offsets[index + 1] - offsets[index]
      if (length > LONGEST_PAGE_BYTES)
        throw new AdmFault(`a block is over ${LONGEST_PAGE_BYTES / 1e6} MB long`)
      const { children } = new TreeBuilder(true)
        .write(bytesAt(read, offsets[index], length).toString())
        .close()
      const stray = children.find((child) => child.name !== 'audioBlockFormat' && child.name !== 'frequency')
      if (stray) throw new AdmFault(`${quoted(stray.name)} stands among the blocks`)
      const blocks = inOrder(children.filter((child) => child.name !== 'frequency').map(parseObjectBlock))
      const [first, last] = [blocks.at(0)?.startSeconds ?? NaN, blocks.at(-1)?.startSeconds ?? NaN]
      const isPlaced =
        startSeconds.length === 1 || (first === startSeconds[index] && !(last > startSeconds[index + 1]))
      if (!isPlaced || blocks.length === 0)
        throw new AdmFault('the blocks are not in the order of their times')
      return blocks
    } catch (error) {
      throw asRefusal(error, path, `in the object ${quoted(name)} near ${startSeconds[index].toFixed(2)} s, `)
    }
  }
}

/** Blocks may come in any order, but then they can only be read as one page. */
function asOnePageIfUnordered(part: Part, isSmall: boolean): Part {
  if (!('offsets' in part.blocks)) return part
  const { startSeconds, offsets } = part.blocks
  const isOrdered = startSeconds.every((seconds, page) => !(seconds > startSeconds[page + 1]))
  if (isOrdered && !isSmall) return part
  const whole = Float64Array.of(offsets[0], offsets[offsets.length - 1])
  return { ...part, blocks: { startSeconds: Float64Array.of(0), offsets: whole } }
}

/** Without a `chna` chunk, the UIDs' numbers are the only clue to their tracks. */
function entriesByNumber(elements: readonly Element[], tracks: number): Map<string, TrackEntry> {
  const uids = elements.flatMap(({ name, attributes }) => (name === 'audioTrackUID' && attributes.UID) || [])
  const entries = uids.map(
    (uid) =>
      [uid.toUpperCase(), { track: parseInt(uid.slice(4), 16) - 1, formatId: '', packId: '' }] as const,
  )
  if (entries.length === 0 || entries.some(([, { track }]) => !(track >= 0 && track < tracks)))
    throw new AdmFault('it has no chna chunk to say which track is which')
  return new Map(entries)
}

function shortList(names: readonly (string | number)[]): string {
  const rest = names.length - MOST_NAMED
  return listOf(rest > 1 ? [...names.slice(0, MOST_NAMED), `${rest} more`] : names, 'and')
}

function remarksOn(name: string, { parts, counts, ignored }: Selection, header: WavHeader): string[] {
  const held = [
    counts.bed > 0 && countOf(counts.bed, 'bed channel'),
    counts.object > 0 && countOf(counts.object, 'object'),
    counts.scene > 0 && countOf(counts.scene, 'Ambisonic channel'),
  ].filter(Boolean)
  const used = new Set(parts.map(({ track }) => track))
  const unused = Array.from({ length: header.channels }, (_, track) => track + 1).filter(
    (track) => !used.has(track - 1),
  )
  const seconds = header.frames / header.sampleRateHz
  const firstSecondsOf = ({ startSeconds, blocks }: Part): number =>
    startSeconds + ('offsets' in blocks ? blocks.startSeconds[0] : blocks[0].startSeconds)
  const late = [
    ...new Set(parts.filter((part) => firstSecondsOf(part) >= seconds).map((part) => quoted(part.name))),
  ]
  return [
    `${name} is an ADM master with ${listOf(held, 'and')}, panned to 7.1.4 by ITU-R BS.2127. This is not Dolby's binaural render.`,
    ...(ignored.size > 0 ? [`Ignored in ${name}: ${shortList([...ignored])}.`] : []),
    ...(unused.length > 0
      ? [
          `${name} has ${unused.length === 1 ? 'a track that its programme does not play: track' : 'tracks that its programme does not play:'} ${shortList(unused)}.`,
        ]
      : []),
    ...(late.length > 0 ? [`In ${name}, the audio ends before ${shortList(late)} would start.`] : []),
  ]
}

const chunkOf = ({ chunks }: WavHeader, id: string): WavChunk | undefined =>
  chunks.find((chunk) => chunk.id === id)

export function mayBeAdm(header: WavHeader): boolean {
  return ['chna', 'axml'].some((id) => chunkOf(header, id))
}

/** The header of a WAV file that `readAdm` has something to look at in. Null for any other file, or none. */
export function admHeaderOf(path: string): WavHeader | null {
  try {
    const wav = openWav(path)
    wav.close()
    return mayBeAdm(wav.header) ? wav.header : null
  } catch (error) {
    if (error instanceof Refusal) return null
    throw error
  }
}

function* indexMaster(
  file: OpenFile,
  path: string,
  name: string,
  header: WavHeader,
): Generator<number, AdmReading | null> {
  const [chna, axml] = [chunkOf(header, 'chna'), chunkOf(header, 'axml')]
  const listed =
    chna &&
    parseChna(bytesAt(file.read, chna.offset, Math.min(chna.size, LONGEST_CHNA_BYTES)), header.channels)
  const size = axml?.size ?? 0
  if (size > LIMITS.admXmlBytes)
    throw new AdmFault(`its XML has ${size} bytes, and the limit is ${LIMITS.admXmlBytes}`)
  const start = bytesAt(file.read, axml?.offset ?? 0, Math.min(size, CHECKED_BYTES))
  // Other metadata, such as an ISRC, comes in an axml chunk too.
  if (
    !listed?.size &&
    start.length === size &&
    !/<[\w.:-]*audio(Object|ChannelFormat)\b/.test(start.toString('latin1'))
  )
    return null
  const packed = ['bxml', 'sxml'].find((id) => chunkOf(header, id))
  if (packed && size === 0) throw new AdmFault(`it lies in a ${packed} chunk, and Auricle reads only axml`)
  const document = axml && size > 0 ? yield* indexDocument(file.read, axml.offset, size) : null
  const elements = (document && findFormat(document.root)?.children) ?? []
  if (!listed?.size && elements.length === 0) return null
  const entries = listed?.size ? listed : entriesByNumber(elements, header.channels)
  const selection = selectParts(elements, document?.pages ?? new Map(), entries)
  const { ignored } = selection
  if (selection.parts.length === 0)
    throw new AdmFault(
      ignored.has('its binaural tracks') ? 'it is binaural already' : 'its programme plays no track',
    )
  if (chunkOf(header, 'dbmd')) ignored.add("Dolby's trims and binaural modes (dbmd)")
  for (const unread of document?.unread ?? []) ignored.add(quoted(unread, ''))

  const isSmall = size <= CHECKED_BYTES
  const parts = selection.parts.map((part) => asOnePageIfUnordered(part, isSmall))
  const readPage = pageReader(path, file.read)
  const checked = new Set<number>()
  for (const part of parts) {
    if (!('offsets' in part.blocks) || checked.has(part.blocks.offsets[0])) continue
    checked.add(part.blocks.offsets[0])
    readPage(part, part.blocks, 0)
  }
  const remarks = remarksOn(name, selection, header)
  if (entries !== listed)
    remarks.push(`${name} has no chna chunk, so its tracks are taken in the order of their UIDs.`)
  return { master: { parts, stamp: file.stamp }, remarks }
}

/** Indexes a WAV file's ADM, and yields the share that is done. Null if it has none. */
export function* readAdm(
  path: string,
  name: string,
  header: WavHeader,
): Generator<number, AdmReading | null> {
  if (!mayBeAdm(header)) return null
  const file = openFile(path)
  try {
    return yield* indexMaster(file, path, name, header)
  } catch (error) {
    throw asRefusal(error, path)
  } finally {
    file.close()
  }
}

/** `readAdm` with pauses, in which `report` may throw. */
export async function indexAdm(path: string, report: ReportProgress): Promise<AdmReading | null> {
  const header = admHeaderOf(path)
  if (!header) return null
  const [steps, pacer] = [readAdm(path, basename(path), header), new Pacer(report)]
  try {
    for (;;) {
      const step = steps.next()
      if (step.done) return step.value
      if (pacer.isDue) await pacer.takeTurn(step.value)
    }
  } finally {
    steps.return(null)
  }
}

/** Reads the blocks of a master that `readAdm` has indexed, in any thread. */
export function openBlocks(path: string, { stamp }: Master): { readPage: ReadPage; close(): void } {
  const file = openFile(path)
  if (file.stamp === stamp) return { readPage: pageReader(path, file.read), close: file.close }
  file.close()
  throw new Refusal('The programme has changed on disk, so open it again.')
}

/** The master as the twelve channels of 7.1.4. */
export function openAdm(path: string, master: Master): Source {
  const blocks = openBlocks(path, master)
  try {
    const tracks = openWav(path)
    return new AdmSource(tracks, master, blocks.readPage, () => {
      tracks.close()
      blocks.close()
    })
  } catch (error) {
    blocks.close()
    throw error
  }
}
