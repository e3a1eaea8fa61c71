/** A headphone's measured responses, inverted into graphic curves. */
import { gainToDb } from './decibels'
import { magnitudeOf, nextPowerOfTwo } from './fft'
import type { EqChannel } from './headphone-eq'

const LOWEST_HZ = 40
const HIGHEST_HZ = 16_000
const POINTS_PER_OCTAVE = 24
const SMOOTHING_OCTAVES = 1 / 6
const REFERENCE_HZ = [200, 2000] as const
/** Tikhonov's term, relative to the reference power. It limits the boost to 12.2 dB. */
const REGULARISATION = 1 / 64
const MOST_CUT_DB = 40

/** `ears` holds each ear's repeated measurements, of one length. Undefined if an ear is silent. */
export function inverseChannels(
  ears: readonly Float64Array[][],
  sampleRateHz: number,
): EqChannel[] | undefined {
  const octaves = Math.log2(Math.min(HIGHEST_HZ, 0.45 * sampleRateHz) / LOWEST_HZ)
  const frequenciesHz = Array.from({ length: Math.floor(octaves * POINTS_PER_OCTAVE) + 1 }, (_, point) =>
    hundredths(LOWEST_HZ * 2 ** (point / POINTS_PER_OCTAVE)),
  )
  const levels = ears.map((responses) => smoothedLevels(responses, frequenciesHz, sampleRateHz))
  const inBand = (_: number, point: number): boolean =>
    frequenciesHz[point] >= REFERENCE_HZ[0] && frequenciesHz[point] <= REFERENCE_HZ[1]
  // One reference serves both ears, so that a difference between the drivers is corrected too.
  const logs = levels.flatMap((ear) => ear.filter(inBand)).map(Math.log)
  const reference = Math.exp(logs.reduce((sum, value) => sum + value, 0) / logs.length)
  if (!(reference > 0)) return undefined
  const gainsDb = levels.map((ear) => ear.map((level) => hundredths(inverseDb(level / reference))))
  const preampDb = -Math.max(0, ...gainsDb.flat())
  return gainsDb.map((ear) => ({
    preampDb,
    filters: [],
    curves: [ear.map((gainDb, point) => [frequenciesHz[point], gainDb])],
  }))
}

function inverseDb(level: number): number {
  // Below this level the regularised inverse would fall again, and deepen the dip.
  const held = Math.max(level, Math.sqrt(REGULARISATION))
  return Math.max(-MOST_CUT_DB, gainToDb(((1 + REGULARISATION) * held) / (held * held + REGULARISATION)))
}

/** Averages power, so a notch that moves each time the headphones are put on is not boosted. */
export function smoothedLevels(
  responses: readonly Float64Array[],
  frequenciesHz: readonly number[],
  sampleRateHz: number,
): number[] {
  const size = nextPowerOfTwo(Math.max(responses[0].length, sampleRateHz / 4))
  const power = new Float64Array(size / 2 + 1)
  for (const response of responses)
    magnitudeOf(response, size).forEach((magnitude, bin) => (power[bin] += magnitude ** 2))
  return frequenciesHz.map((hz) => {
    const [low, high] = [-0.5, 0.5].map((side) =>
      Math.round((hz * 2 ** (side * SMOOTHING_OCTAVES) * size) / sampleRateHz),
    )
    const band = power.subarray(low, high + 1)
    return Math.sqrt(band.reduce((sum, value) => sum + value, 0) / (band.length * responses.length))
  })
}

function hundredths(value: number): number {
  return Math.round(100 * value) / 100
}
