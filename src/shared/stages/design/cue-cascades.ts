/**
 * The peak and notch cascades of Yao and Chen, "HRTF Adjustments with Audio Quality Assessments", Archives of
 * Acoustics 38(1), 2013. The blend between directions is Auricle's own. The window draws from this file too.
 */
import { z } from 'zod'
import { type Biquad, biquadsGainDb } from '../../dsp/biquad'
import { dbToGain } from '../../dsp/decibels'
import { raisedCosine } from '../../dsp/windows'
import { type Direction, lateralDegOf, signedAzimuthDeg } from '../../hrtf/direction'
import { type NumberSpec, numberParameter } from '../stack/stage'

export const CASCADES = ['front', 'above', 'behind'] as const
export type CascadeName = (typeof CASCADES)[number]

/** The paper's three strengths, as values of `gainDb`. */
export const CUE_PRESETS_DB = [5, 10, 15] as const
export const MAX_SECTIONS = 12
/** A section's gain is the product of three settings. The product is held to this. */
export const MAX_SECTION_GAIN_DB = 40
/** As a share of the sample rate. At one half a section's poles reach the unit circle. */
export const HIGHEST_SECTION_SHARE = 0.475

export const SECTION_SPECS = {
  frequencyHz: { label: 'Frequency', unit: 'Hz', min: 100, max: 20_000, step: 10, logarithmic: true },
  scale: { label: 'Gain', unit: '×', min: -4, max: 4, step: 0.05 },
  octaves: { label: 'Width', unit: 'oct', min: 0.05, max: 4, step: 0.01, logarithmic: true },
} as const satisfies Record<string, NumberSpec>

const sectionSchema = z.strictObject({
  frequencyHz: numberParameter(SECTION_SPECS.frequencyHz).describe('The centre'),
  scale: numberParameter(SECTION_SPECS.scale)
    .default(1)
    .describe("A multiple of the stage's gain: 1 is a full peak, -1 a full notch"),
  octaves: numberParameter(SECTION_SPECS.octaves).default(0.25).describe('The width'),
})
export type CueSection = z.output<typeof sectionSchema>

const peak = (frequencyHz: number): CueSection => ({ frequencyHz, scale: 1, octaves: 0.25 })
const notch = (frequencyHz: number, octaves = 0.25): CueSection => ({ frequencyHz, scale: -1, octaves })

export const DEFAULT_SECTIONS: Readonly<Record<CascadeName, readonly CueSection[]>> = {
  front: [peak(4000), notch(7500, 1), peak(14_000)],
  above: [peak(4000), peak(8000)],
  behind: [peak(4000), notch(9000), peak(11_000), notch(16_000)],
}

const cascadeSchema = (name: CascadeName): z.ZodDefault<z.ZodArray<typeof sectionSchema>> =>
  z
    .array(sectionSchema)
    .max(MAX_SECTIONS)
    .default(() => DEFAULT_SECTIONS[name].map((section) => ({ ...section })))
    .describe(`For sources ${name === 'front' ? 'in front' : name}`)
const gainSchema = (label: string): z.ZodNumber =>
  numberParameter({ label, unit: 'dB', min: -20, max: 20, step: 0.1 })
const scaleSchema = (label: string): z.ZodNumber =>
  numberParameter({ label, unit: '×', min: 0, max: 3, step: 0.05 })

export const CUE_PARAMETERS = {
  gainDb: gainSchema('Gain')
    .default(5)
    .describe('The height of the peaks and depth of the notches; the presets are 5, 10 and 15'),
  leftGainDb: gainSchema('Sources on the left')
    .optional()
    .describe('In place of gainDb, for sources on the left'),
  rightGainDb: gainSchema('Sources on the right')
    .optional()
    .describe('In place of gainDb, for sources on the right'),
  front: scaleSchema('Front').default(1).describe("Multiplies the front filters' gains in dB"),
  above: scaleSchema('Above').default(1).describe('The same, above'),
  behind: scaleSchema('Behind').default(1).describe('The same, behind'),
  sections: z
    .strictObject({
      front: cascadeSchema('front'),
      above: cascadeSchema('above'),
      behind: cascadeSchema('behind'),
    })
    .prefault({})
    .describe("The filters of each direction; a list that is left out keeps the paper's"),
}
export type CueSettings = z.output<z.ZodObject<typeof CUE_PARAMETERS>>

/** Sets the strength on both sides and keeps the user's sections. */
export function withCuePreset<T extends CueSettings>(settings: T, gainDb: number): T {
  const preset = { ...settings, gainDb }
  delete preset.leftGainDb
  delete preset.rightGainDb
  return preset
}

/** A raised cosine: exactly 0 up to `from`, exactly 1 from `to` on. */
function ramp(value: number, from: number, to: number): number {
  return raisedCosine((value - from) / (to - from))
}

/** How much of each cascade applies, from 0 to 1. The sum never passes 1, so shared peaks do not pile up. */
export function cascadeWeights({ azimuthDeg, elevationDeg }: Direction): Record<CascadeName, number> {
  const fromAheadDeg = Math.abs(signedAzimuthDeg(azimuthDeg))
  const level = 1 - ramp(Math.abs(elevationDeg), 0, 90)
  return {
    front: level * ramp(fromAheadDeg, 90, 45),
    above: ramp(elevationDeg, 0, 90),
    behind: level * ramp(fromAheadDeg, 90, 135),
  }
}

/** The left gain from 30° left of the median plane, the right gain from 30° right, a blend between. */
export function sideGainDb(settings: CueSettings, direction: Direction): number {
  const { gainDb, leftGainDb = gainDb, rightGainDb = gainDb } = settings
  return rightGainDb + (leftGainDb - rightGainDb) * ramp(lateralDegOf(direction), -30, 30)
}

/** A section as it acts at one direction. */
export interface CueHandle extends CueSection {
  readonly cascade: CascadeName
  /** Its place in `sections[cascade]`. */
  readonly index: number
  readonly gainDb: number
  /** The gain here of a section whose `scale` is 1. A handle dragged to y dB has the scale y / `fullGainDb`. */
  readonly fullGainDb: number
}

export function fitsSampleRate(section: CueSection, sampleRateHz: number): boolean {
  return section.frequencyHz < HIGHEST_SECTION_SHARE * sampleRateHz
}

/** The sections of every cascade that reaches this direction, less those too high for the sample rate. */
export function cueHandlesAt(settings: CueSettings, direction: Direction, sampleRateHz: number): CueHandle[] {
  const weights = cascadeWeights(direction)
  const sideDb = sideGainDb(settings, direction)
  return CASCADES.filter((cascade) => weights[cascade] > 0).flatMap((cascade) => {
    const fullGainDb = sideDb * settings[cascade] * weights[cascade]
    return settings.sections[cascade]
      .map((section, index) => ({
        frequencyHz: section.frequencyHz,
        scale: section.scale,
        octaves: section.octaves,
        cascade,
        index,
        fullGainDb,
        gainDb: Math.max(-MAX_SECTION_GAIN_DB, Math.min(MAX_SECTION_GAIN_DB, fullGainDb * section.scale)),
      }))
      .filter((handle) => fitsSampleRate(handle, sampleRateHz))
  })
}

export function qOfOctaves(octaves: number): number {
  return 2 ** (octaves / 2) / (2 ** octaves - 1)
}

/** The paper's section. A notch is the exact inverse of the peak. This is not the cookbook's peaking filter. */
export function cueBiquad(
  frequencyHz: number,
  gainDb: number,
  octaves: number,
  sampleRateHz: number,
): Biquad {
  const k = Math.tan((Math.PI * frequencyHz) / sampleRateHz)
  const width = k / qOfOctaves(octaves)
  const zeroWidth = width * dbToGain(Math.max(0, gainDb))
  const poleWidth = width * dbToGain(Math.max(0, -gainDb))
  const d = 1 + poleWidth + k * k
  const middle = (2 * (k * k - 1)) / d
  return {
    b0: (1 + zeroWidth + k * k) / d,
    b1: middle,
    b2: (1 - zeroWidth + k * k) / d,
    a1: middle,
    a2: (1 - poleWidth + k * k) / d,
  }
}

/** What both ears pass through at this direction. Empty where the stage does nothing. */
export function cueBiquadsAt(settings: CueSettings, direction: Direction, sampleRateHz: number): Biquad[] {
  return cueHandlesAt(settings, direction, sampleRateHz)
    .filter(({ gainDb }) => gainDb !== 0)
    .map(({ frequencyHz, gainDb, octaves }) => cueBiquad(frequencyHz, gainDb, octaves, sampleRateHz))
}

export function cueCurveDb(
  settings: CueSettings,
  direction: Direction,
  sampleRateHz: number,
  frequenciesHz: ArrayLike<number>,
): Float32Array {
  const biquads = cueBiquadsAt(settings, direction, sampleRateHz)
  return Float32Array.from(frequenciesHz, (frequencyHz) => biquadsGainDb(biquads, frequencyHz, sampleRateHz))
}
