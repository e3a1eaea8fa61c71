/** The filters of the `eq` stage, after Robert Bristow-Johnson's Audio EQ Cookbook. The window draws from this file too. */
import { z } from 'zod'
import {
  type Biquad,
  biquadsGainDb,
  highPassBiquad,
  highShelfBiquad,
  lowPassBiquad,
  lowShelfBiquad,
  peakingBiquad,
} from '../../dsp/biquad'
import { dbToGain } from '../../dsp/decibels'
import type { Direction } from '../../hrtf/direction'
import type { Ear } from '../../hrtf/hrtf-set'
import { regionWeight } from '../../hrtf/region'
import { type NumberSpec, numberParameter } from '../stack/stage'

export const MOST_FILTERS = 32
export const FILTER_SHAPES = ['bell', 'low-shelf', 'high-shelf', 'tilt', 'low-pass', 'high-pass'] as const
export const FILTER_EARS = ['both', 'left', 'right'] as const
export type FilterShape = (typeof FILTER_SHAPES)[number]

export const FILTER_SPECS = {
  frequencyHz: { label: 'Frequency', unit: 'Hz', min: 10, max: 40_000, step: 1, logarithmic: true },
  gainDb: { label: 'Gain', unit: 'dB', min: -40, max: 40, step: 0.1 },
  q: { label: 'Q', unit: '', min: 0.05, max: 100, step: 0.01, logarithmic: true },
} as const satisfies Record<string, NumberSpec>

export const REGION_SPECS = {
  azimuthDeg: { label: 'Azimuth', unit: '°', min: -360, max: 360, step: 1 },
  elevationDeg: { label: 'Elevation', unit: '°', min: -90, max: 90, step: 1 },
  radiusDeg: { label: 'Radius', unit: '°', min: 0, max: 180, step: 1 },
  fadeDeg: { label: 'Fade', unit: '°', min: 0, max: 180, step: 1 },
} as const satisfies Record<string, NumberSpec>

export const regionSchema = z.strictObject({
  azimuthDeg: numberParameter(REGION_SPECS.azimuthDeg).default(0).describe('Of its centre; positive is left'),
  elevationDeg: numberParameter(REGION_SPECS.elevationDeg)
    .default(0)
    .describe('Of its centre; positive is up'),
  radiusDeg: numberParameter(REGION_SPECS.radiusDeg)
    .default(10)
    .describe('The filter acts in full this far from the centre'),
  fadeDeg: numberParameter(REGION_SPECS.fadeDeg).default(15).describe('It then fades out over this angle'),
  mirror: z.boolean().default(false).describe('Adds the other side of the head'),
})

export const stageFilterSchema = z.strictObject({
  shape: z.enum(FILTER_SHAPES).default('bell').describe('The kind of filter'),
  frequencyHz: numberParameter(FILTER_SPECS.frequencyHz).default(1000).describe('Its centre or corner'),
  gainDb: numberParameter(FILTER_SPECS.gainDb)
    .default(0)
    .describe('A tilt has half of it above its frequency, and the opposite half below; a cut ignores it'),
  q: numberParameter(FILTER_SPECS.q).default(0.707).describe('Higher is narrower, or more resonant'),
  ear: z.enum(FILTER_EARS).default('both').describe('The ear that it acts on'),
  region: regionSchema.optional().describe('Where it acts; without one, everywhere'),
  enabled: z.boolean().default(true).describe('False bypasses it'),
})
export type StageFilter = z.output<typeof stageFilterSchema>

/** As a share of the sample rate. At one half the poles reach the unit circle. */
export const HIGHEST_FILTER_SHARE = 0.499

export function isCut({ shape }: Pick<StageFilter, 'shape'>): boolean {
  return shape === 'low-pass' || shape === 'high-pass'
}

export function changesSound(filter: StageFilter): boolean {
  return filter.enabled && (isCut(filter) || filter.gainDb !== 0)
}

export function isBelowNyquist({ frequencyHz }: StageFilter, sampleRateHz: number): boolean {
  return frequencyHz < HIGHEST_FILTER_SHARE * sampleRateHz
}

export function reachesEar(filter: StageFilter, ear: Ear): boolean {
  return filter.ear === 'both' || filter.ear === ear
}

/** The cookbook has no tilt. This is its high shelf, lowered to pass through 0 dB at its frequency. */
function tiltBiquad(frequencyHz: number, gainDb: number, q: number, sampleRateHz: number): Biquad {
  const { b0, b1, b2, a1, a2 } = highShelfBiquad(frequencyHz, gainDb, q, sampleRateHz)
  const level = dbToGain(-gainDb / 2)
  return { b0: level * b0, b1: level * b1, b2: level * b2, a1, a2 }
}

const DESIGNS: Record<FilterShape, typeof peakingBiquad> = {
  bell: peakingBiquad,
  'low-shelf': lowShelfBiquad,
  'high-shelf': highShelfBiquad,
  tilt: tiltBiquad,
  'low-pass': (frequencyHz, _gainDb, q, sampleRateHz) => lowPassBiquad(frequencyHz, q, sampleRateHz),
  'high-pass': (frequencyHz, _gainDb, q, sampleRateHz) => highPassBiquad(frequencyHz, q, sampleRateHz),
}

/** `weight` multiplies the gain in dB, so it does nothing to a cut. */
export function filterBiquad(filter: StageFilter, sampleRateHz: number, weight = 1): Biquad {
  return DESIGNS[filter.shape](filter.frequencyHz, weight * filter.gainDb, filter.q, sampleRateHz)
}

/** What the filters do to one ear at one direction. In a region's fade, a cut's whole curve is scaled in dB. */
export function filtersCurveDb(
  filters: readonly StageFilter[],
  { direction, ear, sampleRateHz }: { direction: Direction; ear: Ear; sampleRateHz: number },
  frequenciesHz: ArrayLike<number>,
): Float32Array {
  const whole: Biquad[] = []
  const scaled: { biquads: Biquad[]; weight: number }[] = []
  for (const filter of filters) {
    if (!changesSound(filter) || !reachesEar(filter, ear) || !isBelowNyquist(filter, sampleRateHz)) continue
    const weight = regionWeight(filter.region, direction)
    if (weight === 0) continue
    const biquad = filterBiquad(filter, sampleRateHz, weight)
    if (isCut(filter) && weight < 1) scaled.push({ biquads: [biquad], weight })
    else whole.push(biquad)
  }
  return Float32Array.from(frequenciesHz, (hz) =>
    scaled.reduce(
      (sumDb, { biquads, weight }) => sumDb + weight * biquadsGainDb(biquads, hz, sampleRateHz),
      biquadsGainDb(whole, hz, sampleRateHz),
    ),
  )
}
