/** The text after `Filter:`, in Equalizer APO's and Room EQ Wizard's words. Each `Refusal` here is a clause for `eq-text.ts`. */
import { gainToDb } from '../../../shared/dsp/decibels'
import { EQ_RANGES, type EqFilter } from '../../../shared/dsp/headphone-eq'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { type FrequencyReader, inRange, type Note, numberOf } from './eq-numbers'

const TYPES: Record<EqFilter['type'], string[]> = {
  peak: ['PK', 'PEQ', 'MODAL'],
  'low-shelf': ['LS', 'LSC'],
  'high-shelf': ['HS', 'HSC'],
  'low-pass': ['LP', 'LPQ'],
  'high-pass': ['HP', 'HPQ'],
  'band-pass': ['BP'],
  notch: ['NO', 'NOTCH'],
  'all-pass': ['AP', 'ALLPASS'],
  'first-order-low-pass': ['LP1'],
  'first-order-high-pass': ['HP1'],
}
const NEED_WIDTH: readonly EqFilter['type'][] = ['peak', 'all-pass']
/** Room EQ Wizard puts a bare Q after some types, as in `LS Q`. */
const TYPE_AND_SETTINGS = /^(\S*) ?(all[ -]pass\b|l-t\b|[lh]p\d+\b|[a-z]*)(?: Q(?= Fc))? ?(.*)$/i
const CORNER_NOTE =
  'LS and HS shelves are read as Equalizer APO reads them, with Fc as the corner; if AutoEq wrote them, change them to LSC and HSC.'
const NUMBER = String.raw`([+-]? ?[\d.,]*\d\.?(?:e[+-]?\d+)?)`
const DEFAULT_SLOPE = 0.9

type Field = 'slope' | 'hz' | 'kHz' | 'gain' | 'q' | 'octaves' | 'poleHz' | 'poleQ'
type Fields = Partial<Record<Field, string>>

export interface FilterContext {
  readonly frequencies: FrequencyReader
  readonly note: Note
}

/** Equalizer APO skips what it does not know. Here only a remark is skipped, so that a slip is never read as a default. */
function fieldsOf(text: string, note: Note): Fields {
  let rest = text.replace(/(\bFc ?\d{1,2})[ '’](\d{3})(?!\d)/i, '$1$2')
  const take = (pattern: string): string | undefined => {
    const match = new RegExp(`${pattern}(?=[ ,;]|$)`, 'i').exec(rest)
    if (match) rest = rest.replace(match[0], ' ')
    return match?.[1]
  }
  const fields = {
    slope: take(`^${NUMBER} ?dB(?:/oct)?`),
    kHz: take(String.raw`\bFc ?${NUMBER} ?kHz`),
    hz: take(String.raw`\bFc ?${NUMBER}(?: ?H ?z)?`),
    gain: take(String.raw`\bGain ?${NUMBER}(?: ?dB)?`),
    octaves: take(String.raw`\bBW Oct ?${NUMBER}`),
    q: take(String.raw`\bQ ?${NUMBER}`),
    poleHz: take(String.raw`\bFp ?${NUMBER}(?: ?Hz)?`),
    poleQ: take(String.raw`\bQp ?${NUMBER}`),
  }
  take(String.raw`\bT60 target ${NUMBER} ?ms`)
  if (/\p{N}|\b(Fc|Gain|Q|BW|k?Hz|dB)\b/iu.test(rest))
    throw new Refusal(`${quote(rest.trim())} is not a setting with a number`)
  if (/[^ ,;]/.test(rest)) note('ignored', `${quote(rest.trim())} is not a filter's setting, and is ignored.`)
  return fields
}

function shelfOf(
  type: 'low-shelf' | 'high-shelf',
  { frequencyHz, gainDb }: { frequencyHz: number; gainDb: number },
  width: { q?: number; slopeDb?: number },
  corner: boolean,
): EqFilter {
  const spread = 10 ** (gainDb / 40) + 10 ** (-gainDb / 40)
  const givenSlope = width.slopeDb === undefined ? DEFAULT_SLOPE : width.slopeDb / 12
  const inverseSlope = width.q === undefined ? 1 / givenSlope : 1 + (1 / width.q ** 2 - 2) / spread
  const q = width.q ?? 1 / Math.sqrt(spread * (inverseSlope - 1) + 2)
  if (!Number.isFinite(q)) throw new Refusal(`a slope of ${width.slopeDb} dB is too steep for this gain`)
  const shift = corner ? 10 ** ((Math.abs(gainDb) * inverseSlope) / 80) : 1
  const middleHz = type === 'low-shelf' ? frequencyHz * shift : frequencyHz / shift
  return {
    type,
    frequencyHz: inRange("the shelf's midpoint in Hz", middleHz, EQ_RANGES.frequencyHz),
    gainDb,
    width: { q: inRange('Q', q, EQ_RANGES.q) },
  }
}

/**
 * The Linkwitz transform replaces a resonance at Fc with one at Fp. That is exactly a low shelf between the two, with
 * the first one's Q, and a bell at Fp that turns this Q into Qp.
 */
function linkwitzOf(
  fromHz: number,
  { q, poleHz, poleQ }: Fields,
  { frequencies }: FilterContext,
): EqFilter[] {
  if (!q || !poleHz || !poleQ) throw new Refusal('a Linkwitz transform needs Fc, Q, Fp and Qp')
  const toHz = frequencies.read('Fp', poleHz, EQ_RANGES.frequencyHz)
  const [fromQ, toQ] = [numberOf('Q', q, EQ_RANGES.q), numberOf('Qp', poleQ, EQ_RANGES.q)]
  const gainOf = (ratio: number): number =>
    inRange("the transform's gain in dB", gainToDb(ratio), EQ_RANGES.gainDb)
  return [
    {
      type: 'low-shelf',
      frequencyHz: Math.sqrt(fromHz * toHz),
      gainDb: gainOf((fromHz / toHz) ** 2),
      width: { q: fromQ },
    },
    { type: 'peak', frequencyHz: toHz, gainDb: gainOf(toQ / fromQ), width: { q: Math.sqrt(fromQ * toQ) } },
  ]
}

/** Of several widths, Equalizer APO takes a shelf's slope or another filter's octaves before Q. A Q of 0 is none. */
function widthOf(type: EqFilter['type'], fields: Fields, note: Note): { q?: number; own?: string } {
  const isShelf = type.endsWith('shelf')
  const own = isShelf ? fields.slope : fields.octaves
  const given = [fields.q, fields.octaves, fields.slope].filter((width) => width !== undefined).length
  if (type.startsWith('first-order') && given > 0) throw new Refusal('a first-order filter has no width')
  if (given > (own || fields.q ? 1 : 0))
    note(
      'widths',
      'As in Equalizer APO, a shelf takes its slope or else Q, and any other filter BW Oct or else Q.',
    )
  if (own) return { own }
  if (!fields.q || (/^[0.,]+$/.test(fields.q) && !NEED_WIDTH.includes(type))) return {}
  return { q: numberOf('Q', fields.q, EQ_RANGES.q) }
}

/** None for a filter that is off or empty. */
export function parseFilter(text: string, context: FilterContext): EqFilter[] {
  const [, state, word, settings] = TYPE_AND_SETTINGS.exec(text) ?? ['', text, '', '']
  const name = word.toUpperCase().replace(/[ -]/, '')
  if (state === '' || /^off$/i.test(state)) return []
  if (!/^on$/i.test(state)) throw new Refusal(`a filter starts with ON or OFF, not ${quote(state)}`)
  if (name === 'NONE') return []
  const type = (Object.keys(TYPES) as EqFilter['type'][]).find((each) => TYPES[each].includes(name))
  if (!type && name !== 'LT')
    throw new Refusal(
      `the filter type ${quote(word)} is not one of ${Object.values(TYPES).flat().join(', ')}, L-T`,
    )

  const fields = fieldsOf(settings, context.note)
  if (fields.hz && fields.kHz) throw new Refusal('the filter has Fc twice')
  let frequencyHz: number
  if (fields.hz) frequencyHz = context.frequencies.read('Fc', fields.hz, EQ_RANGES.frequencyHz)
  else if (fields.kHz) frequencyHz = 1000 * numberOf('Fc in kHz', fields.kHz, [0.001, 48])
  else throw new Refusal('the filter has no Fc')
  if (!type) return linkwitzOf(frequencyHz, fields, context)
  if (fields.poleHz ?? fields.poleQ) throw new Refusal('only L-T takes Fp and Qp')

  const shelf = type === 'low-shelf' || type === 'high-shelf'
  const hasGain = shelf || type === 'peak'
  if (hasGain && !fields.gain) throw new Refusal('the filter has no Gain')
  const gainDb = hasGain && fields.gain ? numberOf('Gain', fields.gain, EQ_RANGES.gainDb) : 0
  const { q, own } = widthOf(type, fields, context.note)
  const hasWidth = q !== undefined || own !== undefined
  if (shelf) {
    const slopeDb = own ? numberOf('the slope', own, [0.1, 96]) : undefined
    const corner = hasWidth && !name.endsWith('C')
    if (corner) context.note('corner', CORNER_NOTE)
    return [shelfOf(type, { frequencyHz, gainDb }, { q, slopeDb }, corner)]
  }
  if (!hasWidth && NEED_WIDTH.includes(type))
    throw new Refusal('the filter has no width; give it Q or BW Oct')
  const width = own
    ? { octaves: numberOf('BW Oct', own, EQ_RANGES.bandwidthOctaves) }
    : { q: q ?? (type === 'notch' ? 30 : Math.SQRT1_2) }
  return [{ type, frequencyHz, gainDb, width }]
}
