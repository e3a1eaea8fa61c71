import { z } from 'zod'
import { dbToGain, powerToDb } from '../dsp/decibels'
import { magnitudeOf, nextPowerOfTwo } from '../dsp/fft'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { spreadSample } from '../hrtf/grid'
import { type Ear, EARS, type HrtfView, mapEars } from '../hrtf/hrtf-set'
import { bandGainDbAt } from '../models/fit/shaping/bands'
import { averageDbOf } from '../models/fit/shaping/survey'
import { Refusal } from '../refusal'
import { CommonFilter, fadedOut } from './design/common-filter'
import { defineStage, numberParameter, unchanged } from './stack/stage'

const FILTER_SECONDS = 0.008
const SMOOTHING_OCTAVES = 1 / 12
/** Detail finer than this would not fit in the filter. */
const NARROWEST_SMOOTHING_HZ = 100
/** The stage keeps the mean level of this band, in dB over log frequency. */
const LEVEL_BAND_HZ = { from: 200, to: 16_000 }
/** Boosts fade out here: above it most sets hold only the noise left by an anti-aliasing filter. */
const BOOST_FADE_HZ = { from: 18_000, to: 24_000 }
/** With fewer, the average holds much of each direction's own cues. */
const FEW_DIRECTIONS = 12
const SILENCE_BELOW_PEAK = 1e-12

type EachEar = Record<Ear, Float64Array>

/** No setting changes the averages, so they are kept for each input. */
const averagesByInput = new WeakMap<HrtfView, EachEar>()

function averagePowers(input: HrtfView, size: number): EachEar {
  const powers = mapEars(() => new Float64Array(size / 2 + 1))
  for (const { index, weight } of spreadSample(input.positions)) {
    const pair = input.pair(index)
    for (const ear of EARS) {
      const [power, magnitude] = [powers[ear], magnitudeOf(pair[ear], size)]
      for (let bin = 0; bin < power.length; bin++) power[bin] += weight * magnitude[bin] * magnitude[bin]
    }
  }
  return powers
}

/** As powers. A fit's cues are relative to the mean that it made flat, and flattening another would tilt them. */
function averagesOf(input: HrtfView, size: number): EachEar {
  const { fitAverage, correctionDb } = input.marks ?? {}
  const averages =
    averagesByInput.get(input) ??
    (fitAverage
      ? mapEars((ear) => averageDbOf(input, ear, size, fitAverage).map((db) => dbToGain(2 * db)))
      : averagePowers(input, size))
  averagesByInput.set(input, averages)
  if (!correctionDb) return averages
  const gainAt = (bin: number): number =>
    dbToGain(2 * bandGainDbAt(correctionDb, (bin * input.sampleRateHz) / size))
  return mapEars((ear) => averages[ear].map((power, bin) => power / gainAt(bin)))
}

function averageOfEars({ left, right }: EachEar, inDb = false): Float64Array {
  return left.map((power, bin) => (inDb ? Math.sqrt(power * right[bin]) : (power + right[bin]) / 2))
}

function smoothed(power: Float64Array, binHz: number): Float64Array {
  const sums = new Float64Array(power.length + 1)
  for (let bin = 0; bin < power.length; bin++) sums[bin + 1] = sums[bin] + power[bin]
  // Bin k covers k to k + 1 on this axis. Reading between bins keeps the result free of steps.
  const sumTo = (edge: number): number => {
    const bin = Math.min(Math.floor(edge), power.length - 1)
    return sums[bin] + (edge - bin) * power[bin]
  }
  return power.map((_, bin) => {
    const reach = Math.max(NARROWEST_SMOOTHING_HZ / binHz / 2, bin * (2 ** (SMOOTHING_OCTAVES / 2) - 1))
    const from = Math.max(0, bin + 0.5 - reach)
    const to = Math.min(power.length, bin + 0.5 + reach)
    return (sumTo(to) - sumTo(from)) / (to - from)
  })
}

function levelBandBins(bins: number, binHz: number): number[] {
  const first = Math.ceil(LEVEL_BAND_HZ.from / binHz)
  const last = Math.floor(Math.min(LEVEL_BAND_HZ.to / binHz, 0.9 * bins))
  return Array.from({ length: last - first + 1 }, (_, step) => first + step)
}

function smoothedDb(average: Float64Array, binHz: number, whose: string): Float64Array {
  const power = smoothed(average, binHz)
  const floor = SILENCE_BELOW_PEAK * power.reduce((peak, value) => Math.max(peak, value), 0)
  if (floor === 0)
    throw new Refusal(`The diffuse-field stage has nothing to measure, because ${whose} is silent.`)
  return power.map((value) => powerToDb(Math.max(value, floor)))
}

/** For each bin, how far the smoothed average lies above the mean level of both ears. Ears that are `both` share an array. */
function excessDbOf(input: HrtfView, size: number, ears: 'both' | 'each'): EachEar {
  const binHz = input.sampleRateHz / size
  const averages = averagesOf(input, size)
  const bothDb = smoothedDb(
    averageOfEars(averages, input.marks?.fitAverage === 'decibels'),
    binHz,
    'this set',
  )
  const band = levelBandBins(bothDb.length, binHz)
  const meanDb =
    band.reduce((sum, bin) => sum + bothDb[bin] / bin, 0) / band.reduce((sum, bin) => sum + 1 / bin, 0)
  const excessOf = (levelDb: Float64Array): Float64Array => levelDb.map((db) => db - meanDb)
  if (ears === 'each')
    return mapEars((ear) => excessOf(smoothedDb(averages[ear], binHz, `this set's ${ear} ear`)))
  const excessDb = excessOf(bothDb)
  return { left: excessDb, right: excessDb }
}

function correctionOf(excessDb: Float64Array, binHz: number, limitDb: number): Float64Array {
  return excessDb.map((db, bin) => {
    const share = (BOOST_FADE_HZ.to - bin * binHz) / (BOOST_FADE_HZ.to - BOOST_FADE_HZ.from)
    const boostLimitDb = limitDb * Math.max(0, Math.min(1, share))
    return dbToGain(Math.max(-limitDb, Math.min(boostLimitDb, -db)))
  })
}

function noticesOf(input: HrtfView, { left, right }: EachEar, binHz: number, limitDb: number): string[] {
  const notices: string[] = []
  const directions = spreadSample(input.positions).length
  if (directions < FEW_DIRECTIONS)
    notices.push(
      `This set has only ${directions === 1 ? 'one direction' : `${directions} directions`}, too few for a true diffuse field, so the stage also removes some of the cues. Compare with it bypassed.`,
    )
  const excessDb = left.map((db, bin) => Math.max(Math.abs(db), Math.abs(right[bin])))
  const worst = levelBandBins(excessDb.length, binHz).reduce((first, second) =>
    excessDb[second] > excessDb[first] ? second : first,
  )
  const neededDb = excessDb[worst]
  if (neededDb > limitDb + 1)
    notices.push(
      `A flat diffuse field needs ${neededDb.toFixed(0)} dB near ${((worst * binHz) / 1000).toFixed(1)} kHz, and the limit is ${limitDb} dB.`,
    )
  return notices
}

/**
 * One minimum-phase filter serves all directions, so every difference between them is kept. With a filter for each ear,
 * the ears' averages come out equal in level too, which takes out unequal microphones.
 */
export const diffuseField = defineStage({
  type: 'diffuse-field',
  role: 'tone',
  title: 'Diffuse field',
  purpose:
    "Removes the colour that all directions share, such as an ear canal's resonance or a microphone's.",
  parameters: {
    limitDb: numberParameter({ label: 'Limit', unit: 'dB', min: 0, max: 40, step: 0.5 })
      .default(15)
      .describe('The largest boost or cut'),
    ears: z
      .enum(['both', 'each'])
      .default('both')
      .describe('One correction for both ears, or one for each, which also takes out unequal microphones'),
  },
  surveys: true,
  prepare({ limitDb, ears }, input, surveyed) {
    if (limitDb === 0) return unchanged(input)
    const filterTaps = Math.round(FILTER_SECONDS * input.sampleRateHz)
    const size = nextPowerOfTwo(Math.max(surveyed.taps, 4 * filterTaps))
    const binHz = input.sampleRateHz / size
    const excessDb = excessDbOf(surveyed, size, ears)
    const design = (ear: Ear): CommonFilter => {
      const kernel = minimumPhaseOf(correctionOf(excessDb[ear], binHz, limitDb), filterTaps)
      return new CommonFilter(fadedOut(kernel, 0.5), input.taps)
    }
    const left = design('left')
    const filters = { left, right: ears === 'each' ? design('right') : left }
    return {
      taps: left.taps,
      addedDelayFrames: 0,
      notices: noticesOf(input, excessDb, binHz, limitDb),
      evaluate(index) {
        const pair = input.pair(index)
        return mapEars((ear) => filters[ear].apply(pair[ear]))
      },
    }
  },
})
