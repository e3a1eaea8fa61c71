import { magnitudeOf, newSpectrum, spectrumInto } from '../../dsp/fft'
import { cachedByGrid, distinctDirections, type WeightedIndex } from '../../hrtf/grid'
import { type Ear, EARS, type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import { runToEnd } from '../../progress'
import { Refusal } from '../../refusal'
import { analysisSize, bandLevelsDb, BANDS, PROFILE_SIZE } from './bands'
import { bracketOf, planeOf } from './interaural'

const SPIRAL_POINTS = 4000
/** Those no more than 30° below the horizon, where most rigs stop. */
const KEPT_POINTS = 3000
/** 120 dB. */
const FLOOR_POWER_RATIO = 1e-12
const DIRECTIONS_PER_STEP = 32

/** The share of the sphere above −30° that lies nearest to each direction. Those with none are left out. */
export const areaWeights = cachedByGrid((positions): readonly WeightedIndex[] => {
  const { indices, search } = distinctDirections(positions)
  const hits = new Uint32Array(positions.length)
  for (let point = 0; point < KEPT_POINTS; point++) {
    const z = 1 - (2 * point + 1) / SPIRAL_POINTS
    const turn = (point + 0.5) * Math.PI * (3 - Math.sqrt(5))
    const across = Math.sqrt(1 - z * z)
    hits[indices[search.farthestAlong([across * Math.cos(turn), across * Math.sin(turn), z])]]++
  }
  return [...hits.keys()]
    .filter((index) => hits[index] > 0)
    .map((index) => ({ index, weight: hits[index] / KEPT_POINTS }))
})

/** What all directions of a set share. Dividing it out leaves directional transfer functions (DTFs). */
export interface CommonPart {
  /** The area-weighted mean level in each bin of a transform of `analysisSize`. */
  readonly levelDb: Readonly<Record<Ear, Float64Array>>
  readonly floorPower: number
}

/** `commonPartOf` in short steps, each of which yields the share done. */
export function* surveyCommonPart(view: HrtfView, name = 'The set'): Generator<number, CommonPart> {
  const weights = areaWeights(view.positions)
  const spectrum = newSpectrum(analysisSize(view.sampleRateHz, view.taps))
  const { re, im } = spectrum
  // The floor follows from the peak, which the first pass finds. Few sets reach it and need a second.
  for (let floorPower = 0, pass = 0; ; pass++) {
    const levelDb = mapEars(() => new Float64Array(re.length))
    const range = { least: Infinity, most: 0 }
    for (const [done, { index, weight }] of weights.entries()) {
      const pair = view.pair(index)
      for (const ear of EARS) {
        spectrumInto(pair[ear], spectrum)
        addLevels(levelDb[ear], re, im, weight, floorPower, range)
      }
      if (done % DIRECTIONS_PER_STEP === 0) yield pass > 0 ? 1 : done / weights.length
    }
    if (range.most === 0) throw new Refusal(`${name} is silent, so the listener model has nothing to judge.`)
    floorPower = range.most * FLOOR_POWER_RATIO
    if (pass > 0 || range.least >= floorPower) return { levelDb, floorPower }
  }
}

function addLevels(
  sumDb: Float64Array,
  re: Float64Array,
  im: Float64Array,
  weight: number,
  floorPower: number,
  range: { least: number; most: number },
): void {
  const scale = (10 / Math.LN10) * weight
  let { least, most } = range
  for (let bin = 0; bin < re.length; bin++) {
    const power = re[bin] * re[bin] + im[bin] * im[bin]
    if (power < least) least = power
    if (power > most) most = power
    sumDb[bin] += scale * Math.log(power > floorPower ? power : floorPower)
  }
  range.least = least
  range.most = most
}

/** Reads at most 3000 directions, however many the set has. */
export function commonPartOf(view: HrtfView, name?: string): CommonPart {
  return runToEnd(surveyCommonPart(view, name))
}

/** `[index][ear][band]` in dB: of the DTFs, or of the responses as played if `common` is null. */
export function profilesAt(
  view: HrtfView,
  indices: readonly number[],
  common: CommonPart | null,
): Float64Array {
  const spectrum = newSpectrum(analysisSize(view.sampleRateHz, view.taps))
  const { re, im } = spectrum
  const gains = mapEars((ear) => common?.levelDb[ear].map((db) => 10 ** (-db / 10)) ?? re.map(() => 1))
  const floorPower = common?.floorPower ?? 0
  const power = new Float64Array(re.length)
  const levelsDb = new Float64Array(indices.length * PROFILE_SIZE)
  indices.forEach((index, row) => {
    const pair = view.pair(index)
    EARS.forEach((ear, side) => {
      spectrumInto(pair[ear], spectrum)
      const gain = gains[ear]
      for (let bin = 0; bin < power.length; bin++)
        power[bin] = gain[bin] * Math.max(floorPower, re[bin] * re[bin] + im[bin] * im[bin])
      levelsDb.set(bandLevelsDb(power, view.sampleRateHz), row * PROFILE_SIZE + side * BANDS)
    })
  })
  return levelsDb
}

/**
 * `[ear][band]`: how far the mean power of a set's DTFs lies above their mean in dB, which is flat. It rises from 1 dB
 * to about 10 dB with frequency. Diffuse-field headphones add it to whatever they play.
 */
export function toneGapDb(view: HrtfView, { levelDb }: CommonPart): Float64Array {
  const size = analysisSize(view.sampleRateHz, view.taps)
  const powers = mapEars(() => new Float64Array(size / 2 + 1))
  for (const { index, weight } of areaWeights(view.positions)) {
    const pair = view.pair(index)
    for (const ear of EARS) {
      const [power, magnitude] = [powers[ear], magnitudeOf(pair[ear], size)]
      for (let bin = 0; bin < power.length; bin++) power[bin] += weight * magnitude[bin] * magnitude[bin]
    }
  }
  const flatDb = bandLevelsDb(
    powers.left.map(() => 1),
    view.sampleRateHz,
  )
  return Float64Array.from(
    EARS.flatMap((ear) => {
      const relative = powers[ear].map((power, bin) => power / 10 ** (levelDb[ear][bin] / 10))
      return [...bandLevelsDb(relative, view.sampleRateHz).map((db, band) => db - flatDb[band])]
    }),
  )
}

/** All that the model knows of a set, on one cone. */
export interface PlaneLevels {
  readonly lateralDeg: number
  /** Rising. */
  readonly polarDeg: readonly number[]
  /** `[angle][ear][band]` */
  readonly levelsDb: Float64Array
}

export interface PlaneOptions {
  readonly lateralDeg?: number
  /** Leaves the common part in, as headphones do when the set is not diffuse-field equalised. */
  readonly asPlayed?: boolean
  /** Saves surveying the set again for another plane. */
  readonly common?: CommonPart
  /** What a refusal calls the set. */
  readonly name?: string
}

export function planeLevelsOf(view: HrtfView, options: PlaneOptions = {}): PlaneLevels {
  const { lateralDeg = 0, asPlayed = false, name } = options
  const { indices, polarDeg } = planeOf(view.positions, lateralDeg, name)
  const common = options.common ?? commonPartOf(view, name)
  const removed = asPlayed
    ? { ...common, levelDb: mapEars((ear) => common.levelDb[ear].map(() => 0)) }
    : common
  return { lateralDeg, polarDeg, levelsDb: profilesAt(view, indices, removed) }
}

/** `[angle][ear][band]`, interpolated linearly. Beyond the plane's ends, the end is held. */
export function levelsAtAngles(
  { polarDeg, levelsDb }: PlaneLevels,
  anglesDeg: readonly number[],
): Float64Array {
  const result = new Float64Array(anglesDeg.length * PROFILE_SIZE)
  anglesDeg.forEach((angleDeg, row) => {
    const { below, above, share } = bracketOf(polarDeg, angleDeg)
    for (let at = 0; at < PROFILE_SIZE; at++)
      result[row * PROFILE_SIZE + at] =
        (1 - share) * levelsDb[below * PROFILE_SIZE + at] + share * levelsDb[above * PROFILE_SIZE + at]
  })
  return result
}
