/** What all directions of a source share, which the fit takes out. */
import { NEPERS_PER_DB, powerToDb } from '../../../dsp/decibels'
import { nextPowerOfTwo, type Spectrum, spectrumOf } from '../../../dsp/fft'
import { addScaled, largestOf } from '../../../dsp/vectors'
import { toVector } from '../../../hrtf/direction'
import { cachedByGrid, spreadSample, type WeightedIndex } from '../../../hrtf/grid'
import { type Ear, type HrtfView, mapEars } from '../../../hrtf/hrtf-set'
import { PointSearch } from '../../../hrtf/point-search'
import { Refusal } from '../../../refusal'
import { BandShaper, riseAt } from './bands'
import { PairFilter } from './filter'

const AREA_POINTS = 1500
/** The listener model averages over the sphere above 30° below the horizon. */
const LOWEST_HEIGHT = -0.5
const FLOOR_BELOW_PEAK = 1e-12
/** Detail finer than this would not fit in the filter. */
const SMOOTHING_HZ = 120
const LEVEL_BAND_HZ = { from: 200, to: 16_000 }
const BOOST_LIMIT_DB = 40
/** Outside the cues' range a weak source holds mostly noise, so boosts shrink to this in the bass. */
const BASS_BOOST_LIMIT_DB = 12
const BASS_HZ = { from: 150, to: 500 }
const NO_BOOST_HZ = { from: 19_000, to: 22_000 }
/** Below this both ears get the same gain, so the source's level differences stay. */
export const OWN_LEVEL_HZ = { from: 900, to: 1800 }

/** How the directions' common part is taken. Only a bright target asks for decibels. */
export type Average = 'power' | 'decibels'

export interface SourceSurvey {
  readonly shaper: BandShaper
  readonly average: Average
  /** The source's mean level, which the result keeps. */
  readonly levelDb: number
  /** For each bin, the gain that takes out the common part. */
  readonly equaliserDb: Record<Ear, Float64Array>
  readonly sample: readonly (WeightedIndex & { readonly cells: Record<Ear, Float64Array> })[]
  /** A spectrum's equalised power, relative to `levelDb`, as the shaper takes it. */
  cellsOf(spectrum: Spectrum, ear: Ear): Float64Array
}

/** The spread sample, weighted by area. The points come in mirrored pairs, so neither ear is favoured. */
const upperSample = cachedByGrid((positions): WeightedIndex[] => {
  const indices = spreadSample(positions).map(({ index }) => index)
  const search = new PointSearch(Float64Array.from(indices.flatMap((index) => toVector(positions[index]))))
  const weights = new Float64Array(indices.length)
  for (let point = 0; point < AREA_POINTS; point++) {
    const z = 1 - ((1 - LOWEST_HEIGHT) * (point + 0.5)) / AREA_POINTS
    const [across, turn] = [Math.sqrt(1 - z * z), (point + 0.5) * Math.PI * (3 - Math.sqrt(5))]
    for (const side of [-1, 1])
      weights[search.farthestAlong([across * Math.cos(turn), side * across * Math.sin(turn), z])] +=
        0.5 / AREA_POINTS
  }
  return indices.map((index, at) => ({ index, weight: weights[at] })).filter(({ weight }) => weight > 0)
})

/**
 * Some take a diffuse field over the whole sphere, and some only where sets are measured. The two differ by over a
 * decibel, and this lies halfway between them.
 */
const diffuseSample = cachedByGrid((positions): WeightedIndex[] => {
  const upper = new Map(upperSample(positions).map(({ index, weight }) => [index, weight]))
  return spreadSample(positions).map(({ index, weight }) => ({
    index,
    weight: (weight + (upper.get(index) ?? 0)) / 2,
  }))
})

function powerOf({ re, im }: Spectrum): Float64Array {
  const power = new Float64Array(re.length)
  for (let bin = 0; bin < re.length; bin++) power[bin] = re[bin] * re[bin] + im[bin] * im[bin]
  return power
}

function smoothed(levelsDb: Float64Array, reach: number): Float64Array {
  const last = levelsDb.length - 1
  return levelsDb.map((_, bin) => {
    let sum = 0
    for (let step = 1 - reach; step < reach; step++)
      sum += (reach - Math.abs(step)) * levelsDb[last - Math.abs(last - Math.abs(bin + step))]
    return sum / reach ** 2
  })
}

/** The weighted mean in dB, over the directions that are not silent. */
function meanDbOf(view: HrtfView, ear: Ear, size: number): Float64Array {
  const commonDb = new Float64Array(size / 2 + 1)
  let heard = 0
  for (const { index, weight } of upperSample(view.positions)) {
    const power = powerOf(spectrumOf(view.pair(index)[ear], size))
    let floor = 0
    for (let bin = 0; bin < power.length; bin++) floor = Math.max(floor, FLOOR_BELOW_PEAK * power[bin])
    if (floor === 0) continue
    heard += weight
    for (let bin = 0; bin < power.length; bin++) commonDb[bin] += weight * Math.log(power[bin] + floor)
  }
  if (heard === 0) throw silentEar(ear)
  return commonDb.map((sum) => sum / heard / (2 * NEPERS_PER_DB))
}

/** The weighted mean power, in dB. */
function meanPowerDbOf(view: HrtfView, ear: Ear, size: number): Float64Array {
  const power = new Float64Array(size / 2 + 1)
  for (const { index, weight } of diffuseSample(view.positions))
    addScaled(power, powerOf(spectrumOf(view.pair(index)[ear], size)), weight)
  const floor = FLOOR_BELOW_PEAK * largestOf(power).height
  if (floor === 0) throw silentEar(ear)
  return power.map((each) => powerToDb(each + floor))
}

/** A set's common part, as a fit takes it. */
export function averageDbOf(view: HrtfView, ear: Ear, size: number, average: Average): Float64Array {
  return (average === 'power' ? meanPowerDbOf : meanDbOf)(view, ear, size)
}

function silentEar(ear: Ear): Refusal {
  return new Refusal(`The fit has nothing to shape, because this set's ${ear} ear is silent.`)
}

function meanLevelDb(levelsDb: Float64Array, binsHz: Float64Array): number {
  const topHz = Math.min(LEVEL_BAND_HZ.to, 0.9 * binsHz[binsHz.length - 1])
  const weights = binsHz.map((hz) => (hz >= LEVEL_BAND_HZ.from && hz <= topHz ? 1 / hz : 0))
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  return weights.reduce((sum, weight, bin) => sum + weight * levelsDb[bin], 0) / total
}

function boostLimitDb(hz: number): number {
  const limitDb = BASS_BOOST_LIMIT_DB + (BOOST_LIMIT_DB - BASS_BOOST_LIMIT_DB) * riseAt(hz, BASS_HZ)
  return limitDb * (1 - riseAt(hz, NO_BOOST_HZ))
}

const surveys = new WeakMap<HrtfView, SourceSurvey>()

/** `inputTaps` is the length of the responses to be shaped, which in a draft may differ from `view.taps`. */
export function surveySource(view: HrtfView, inputTaps: number, average: Average): SourceSurvey {
  const { sampleRateHz } = view
  const size = nextPowerOfTwo(Math.max(sampleRateHz / 25, 1.25 * PairFilter.tapsFor(inputTaps, sampleRateHz)))
  const known = surveys.get(view)
  if (known?.shaper.size === size && known.average === average) return known

  const shaper = new BandShaper(sampleRateHz, size)
  const { binsHz } = shaper
  const reach = Math.max(1, Math.round(SMOOTHING_HZ / binsHz[1]))
  const commonDb = mapEars((ear) => smoothed(averageDbOf(view, ear, size, average), reach))
  const bothDb = commonDb.left.map((db, bin) => (db + commonDb.right[bin]) / 2)
  const levelDb = meanLevelDb(bothDb, binsHz)
  const gainsDb = (ear: Ear, ownShare: (hz: number) => number): Float64Array =>
    binsHz.map((hz, bin) =>
      Math.min(boostLimitDb(hz), levelDb - bothDb[bin] - ownShare(hz) * (commonDb[ear][bin] - bothDb[bin])),
    )
  const powerGains = mapEars((ear) =>
    gainsDb(ear, () => 1).map((db) => Math.exp(2 * NEPERS_PER_DB * (db - levelDb))),
  )
  const cellsOf = (spectrum: Spectrum, ear: Ear): Float64Array => {
    const [power, gains] = [powerOf(spectrum), powerGains[ear]]
    for (let bin = 0; bin < power.length; bin++) power[bin] *= gains[bin]
    return shaper.pooled(power)
  }
  const survey: SourceSurvey = {
    shaper,
    average,
    levelDb,
    equaliserDb: mapEars((ear) => gainsDb(ear, (hz) => riseAt(hz, OWN_LEVEL_HZ))),
    sample: (average === 'power' ? diffuseSample : upperSample)(view.positions).map(({ index, weight }) => ({
      index,
      weight,
      cells: mapEars((ear) => cellsOf(spectrumOf(view.pair(index)[ear], size), ear)),
    })),
    cellsOf,
  }
  surveys.set(view, survey)
  return survey
}
