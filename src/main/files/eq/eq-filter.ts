/** The text after `Filter:`, read as Equalizer APO reads it. Each `Refusal` here is a clause for `eq-text.ts`. */
import { EQ_RANGES, type EqFilter } from '../../../shared/dsp/headphone-eq'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { parseDecimal } from '../../../shared/typed-numbers'

const TYPES: Record<EqFilter['type'], string[]> = {
  peak: ['PK', 'PEQ', 'MODAL'],
  'low-shelf': ['LS', 'LSC'],
  'high-shelf': ['HS', 'HSC'],
  'low-pass': ['LP', 'LPQ'],
  'high-pass': ['HP', 'HPQ'],
  'band-pass': ['BP'],
  notch: ['NO'],
  'all-pass': ['AP'],
}
const NUMBER = String.raw`([+-]? ?[\d.,]*\d\.?(?:e[+-]?\d+)?)`
const DEFAULT_SLOPE = 0.9

export function inRange(name: string, value: number, [min, max]: readonly [number, number]): number {
  if (value >= min && value <= max) return value
  throw new Refusal(`${name} must be from ${min} to ${max}, not ${Number(value.toPrecision(6))}`)
}

/** A comma is a decimal mark. */
export function numberOf(name: string, text: string, range: readonly [number, number]): number {
  const value = parseDecimal(text.replace(',', '.').replace(/^([+-]) /, '$1'))
  if (value === undefined) throw new Refusal(`${name} must be a number, not ${quote(text)}`)
  return inRange(name, value, range)
}

/** Room EQ Wizard writes 1200 Hz as 1,200 or 1.200. */
function hertzOf(text: string): number {
  const grouped = /^([1-9]\d{0,2})([.,])(\d{3})(?:(?!\2)[.,](\d+))?$/.exec(text)
  if (!grouped) return numberOf('Fc', text, EQ_RANGES.frequencyHz)
  const plain = `${grouped[1]}${grouped[3]}.${grouped[4] ?? 0}`
  return numberOf(`Fc (three digits after the mark in ${text} mean thousands)`, plain, EQ_RANGES.frequencyHz)
}

/** Every word must be understood, so that a slip of the hand is never read as a default. */
function fieldsOf(text: string): Partial<Record<'slope' | 'hz' | 'kHz' | 'gain' | 'q' | 'octaves', string>> {
  let rest = text.replace(/(\bFc \d{1,2})[ '’](\d{3})\b/i, '$1$2')
  const take = (pattern: string): string | undefined => {
    const match = new RegExp(`${pattern}(?=[ ,;]|$)`, 'i').exec(rest)
    if (match) rest = rest.replace(match[0], ' ')
    return match?.[1]
  }
  const fields = {
    slope: take(`^${NUMBER} ?dB(?:/oct)?`),
    kHz: take(String.raw`\bFc ?${NUMBER} ?kHz`),
    hz: take(String.raw`\bFc ?${NUMBER}(?: ?Hz)?`),
    gain: take(String.raw`\bGain ?${NUMBER}(?: ?dB)?`),
    octaves: take(String.raw`\bBW Oct ?${NUMBER}`),
    q: take(String.raw`\bQ ?${NUMBER}`),
  }
  take(String.raw`\bT60 target ${NUMBER} ?ms`)
  if (/[^ ,;]/.test(rest)) throw new Refusal(`${quote(rest.trim())} is not a setting with a number`)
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

/** Null for a filter that is off or empty. `corner` says that a shelf's Fc was taken as its corner. */
export function parseFilter(text: string): { filter: EqFilter; corner: boolean } | null {
  const [, state, word, settings] = /^(\S*) ?([a-z]*) ?(.*)$/i.exec(text) ?? ['', text, '', '']
  const name = word.toUpperCase()
  if (state === '' || /^off$/i.test(state)) return null
  if (!/^on$/i.test(state)) throw new Refusal(`a filter starts with ON or OFF, not ${quote(state)}`)
  if (name === 'NONE') return null
  const type = (Object.keys(TYPES) as EqFilter['type'][]).find((each) => TYPES[each].includes(name))
  if (!type)
    throw new Refusal(
      `the filter type ${quote(word)} is not one of ${Object.values(TYPES).flat().join(', ')}`,
    )

  const fields = fieldsOf(settings)
  const shelf = type === 'low-shelf' || type === 'high-shelf'
  const widths = [fields.q, fields.octaves, fields.slope].filter((width) => width !== undefined).length
  if (widths > 1) throw new Refusal('the filter has two widths; keep one')
  if (shelf && fields.octaves) throw new Refusal('a shelf takes Q or a slope, not BW Oct')
  if (!shelf && fields.slope) throw new Refusal('only a shelf takes a slope in dB')
  if (fields.hz && fields.kHz) throw new Refusal('the filter has Fc twice')

  let frequencyHz: number
  if (fields.hz) frequencyHz = hertzOf(fields.hz)
  else if (fields.kHz) frequencyHz = 1000 * numberOf('Fc in kHz', fields.kHz, [0.001, 48])
  else throw new Refusal('the filter has no Fc')
  const hasGain = shelf || type === 'peak'
  if (hasGain && !fields.gain) throw new Refusal('the filter has no Gain')
  const gainDb = hasGain && fields.gain ? numberOf('Gain', fields.gain, EQ_RANGES.gainDb) : 0
  const q = fields.q ? numberOf('Q', fields.q, EQ_RANGES.q) : undefined

  if (shelf) {
    const slopeDb = fields.slope ? numberOf('the slope', fields.slope, [0.1, 96]) : undefined
    const corner = widths > 0 && !name.endsWith('C')
    return { filter: shelfOf(type, { frequencyHz, gainDb }, { q, slopeDb }, corner), corner }
  }
  if (widths === 0 && (type === 'peak' || type === 'all-pass'))
    throw new Refusal('the filter has no width; give it Q or BW Oct')
  const width = fields.octaves
    ? { octaves: numberOf('BW Oct', fields.octaves, EQ_RANGES.bandwidthOctaves) }
    : { q: q ?? (type === 'notch' ? 30 : Math.SQRT1_2) }
  return { filter: { type, frequencyHz, gainDb, width }, corner: false }
}
