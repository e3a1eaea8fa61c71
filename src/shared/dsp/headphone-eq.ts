/** A headphone EQ as plain data that holds at any sample rate, and its exact gain. */
import { z } from 'zod'
import { LIMITS } from '../limits'
import {
  allPassBiquad,
  bandPassBiquad,
  type Biquad,
  biquadsGainDb,
  firstOrderBiquad,
  highPassBiquad,
  highShelfBiquad,
  lowPassBiquad,
  lowShelfBiquad,
  notchBiquad,
  peakingBiquad,
} from './biquad'
import { dbToGain, gainToDb } from './decibels'
import { unpackFloats } from './packed-floats'

export const EQ_RANGES = {
  frequencyHz: [1, 48_000],
  gainDb: [-60, 40],
  q: [0.01, 1000],
  bandwidthOctaves: [0.001, 10],
  pointHz: [0, 192_000],
  pointDb: [-200, 40],
} as const
export const EQ_MOST = {
  filters: 256,
  curves: 8,
  points: 20_000,
  impulses: 4,
  taps: 131_072,
  notes: 8,
} as const

const within = ([min, max]: readonly [number, number]): z.ZodNumber => z.number().min(min).max(max)

const filterSchema = z.strictObject({
  type: z.enum([
    'peak',
    'low-shelf',
    'high-shelf',
    'low-pass',
    'high-pass',
    'band-pass',
    'notch',
    'all-pass',
    'first-order-low-pass',
    'first-order-high-pass',
  ]),
  /** For a shelf, where half of its gain is reached. */
  frequencyHz: within(EQ_RANGES.frequencyHz),
  gainDb: within(EQ_RANGES.gainDb),
  width: z.union([
    z.strictObject({ q: within(EQ_RANGES.q) }),
    z.strictObject({ octaves: within(EQ_RANGES.bandwidthOctaves) }),
  ]),
})

const pointsSchema = z.array(z.tuple([within(EQ_RANGES.pointHz), within(EQ_RANGES.pointDb)]))

function arePackedTaps(text: string): boolean {
  const isSound = (tap: number): boolean => Math.abs(tap) <= dbToGain(EQ_RANGES.gainDb[1])
  const taps = z.base64().safeParse(text).success ? unpackFloats(text) : new Float64Array()
  return taps.length > 0 && taps.length <= EQ_MOST.taps && taps.every(isSound)
}

const impulseSchema = z.strictObject({
  sampleRateHz: within([LIMITS.minSampleRateHz, LIMITS.maxSampleRateHz]),
  /** From `packFloats`. */
  samples: z.string().refine(arePackedTaps, 'the impulse response is damaged'),
})

const channelSchema = z.strictObject({
  preampDb: within(EQ_RANGES.gainDb),
  filters: z.array(filterSchema).max(EQ_MOST.filters),
  /** Graphic equalisers, each a list of `[Hz, dB]` in rising frequency. */
  curves: z.array(pointsSchema.min(1).max(EQ_MOST.points)).max(EQ_MOST.curves),
  /** Impulse responses, which act with their own phase and delay. */
  impulses: z.array(impulseSchema).max(EQ_MOST.impulses).optional(),
})

export const headphoneEqSchema = z.strictObject({
  name: z.string().max(300),
  /** One for both ears, or left and right. */
  channels: z.array(channelSchema).min(1).max(2),
  /** What the user should know about how the file was read. */
  notes: z.array(z.string()).max(EQ_MOST.notes).default([]),
})

export type HeadphoneEq = z.output<typeof headphoneEqSchema>
export type EqChannel = z.output<typeof channelSchema>
export type EqFilter = z.output<typeof filterSchema>
export type EqImpulse = z.output<typeof impulseSchema>
export type EqCurve = EqChannel['curves'][number]

export function fitsRate({ frequencyHz }: EqFilter, sampleRateHz: number): boolean {
  return frequencyHz < 0.499 * sampleRateHz
}

function biquadOf(filter: EqFilter, sampleRateHz: number): Biquad {
  const { type, frequencyHz, gainDb, width } = filter
  if (!fitsRate(filter, sampleRateHz))
    return { b0: type === 'low-shelf' ? 10 ** (gainDb / 20) : 1, b1: 0, b2: 0, a1: 0, a2: 0 }
  const omega = (2 * Math.PI * frequencyHz) / sampleRateHz
  const q =
    'q' in width
      ? width.q
      : Math.max(1e-3, 0.5 / Math.sinh(((Math.LN2 / 2) * width.octaves * omega) / Math.sin(omega)))
  switch (type) {
    case 'peak':
      return peakingBiquad(frequencyHz, gainDb, q, sampleRateHz)
    case 'low-shelf':
      return lowShelfBiquad(frequencyHz, gainDb, q, sampleRateHz)
    case 'high-shelf':
      return highShelfBiquad(frequencyHz, gainDb, q, sampleRateHz)
    case 'low-pass':
      return lowPassBiquad(frequencyHz, q, sampleRateHz)
    case 'high-pass':
      return highPassBiquad(frequencyHz, q, sampleRateHz)
    case 'band-pass':
      return bandPassBiquad(frequencyHz, q, sampleRateHz)
    case 'notch':
      return notchBiquad(frequencyHz, q, sampleRateHz)
    case 'all-pass':
      return allPassBiquad(frequencyHz, q, sampleRateHz)
    case 'first-order-low-pass':
      return firstOrderBiquad('low', frequencyHz, sampleRateHz)
    case 'first-order-high-pass':
      return firstOrderBiquad('high', frequencyHz, sampleRateHz)
  }
}

/** A filter that the rate cannot hold is left out, except that a low shelf there lifts the whole band. */
export function biquadsOf({ filters }: EqChannel, sampleRateHz: number): Biquad[] {
  return filters.map((filter) => biquadOf(filter, sampleRateHz))
}

/** Straight lines in dB over log frequency, held flat past both ends. */
function curveDbAt(points: EqCurve, frequencyHz: number): number {
  let [low, high] = [0, points.length - 1]
  if (frequencyHz <= points[low][0]) return points[low][1]
  if (frequencyHz >= points[high][0]) return points[high][1]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (points[middle][0] <= frequencyHz) low = middle
    else high = middle
  }
  const [[lowHz, lowDb], [highHz, highDb]] = [points[low], points[high]]
  if (lowHz === 0) return highDb
  return lowDb + ((highDb - lowDb) * Math.log(frequencyHz / lowHz)) / Math.log(highHz / lowHz)
}

/** The preamp and the graphic curves, without the filters. */
export function graphicDbAt({ preampDb, curves }: EqChannel, frequencyHz: number): number {
  return curves.reduce((sumDb, points) => sumDb + curveDbAt(points, frequencyHz), preampDb)
}

/** An edit of the filters draws the curve again, with the same impulse responses at the same frequencies. */
const readings = new Map<string, { taps: Float64Array; gainsDb: Map<number, number> }>()

/** By Goertzel's recurrence and not by the kernels, since the window draws this and has no WebAssembly. */
function impulseDbAt({ samples, sampleRateHz }: EqImpulse, frequencyHz: number): number {
  const cycles = frequencyHz / sampleRateHz
  if (cycles > 0.5) return EQ_RANGES.pointDb[0]
  if (!readings.has(samples) && readings.size >= 2 * EQ_MOST.impulses) readings.clear()
  const reading = readings.get(samples) ?? { taps: unpackFloats(samples), gainsDb: new Map<number, number>() }
  readings.set(samples, reading)
  const { taps, gainsDb } = reading
  const known = gainsDb.get(cycles)
  if (known !== undefined) return known
  const [cos, sin] = [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)]
  let [last, before] = [0, 0]
  for (let tap = 0; tap < taps.length; tap++) {
    const next = taps[tap] + 2 * cos * last - before
    before = last
    last = next
  }
  const gainDb = Math.max(EQ_RANGES.pointDb[0], gainToDb(Math.hypot(last - cos * before, sin * before)))
  gainsDb.set(cycles, gainDb)
  return gainDb
}

export function eqGainsDb(
  channel: EqChannel,
  frequenciesHz: readonly number[],
  sampleRateHz: number,
): number[] {
  const sections = biquadsOf(channel, sampleRateHz)
  const { impulses = [] } = channel
  return frequenciesHz.map((hz) =>
    impulses.reduce(
      (sumDb, impulse) => sumDb + impulseDbAt(impulse, hz),
      graphicDbAt(channel, hz) + biquadsGainDb(sections, hz, sampleRateHz),
    ),
  )
}
