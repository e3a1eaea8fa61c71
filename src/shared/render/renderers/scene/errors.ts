import { sum } from '../../../dsp/averages'
import { addScaled } from '../../../dsp/vectors'
import { energyOf, magnitudeOf, nextPowerOfTwo } from '../../../dsp/fft'
import { type Ear, EARS } from '../../../hrtf/hrtf-set'
import { decompose, rebuiltPart, type SceneFormat, type SplitSet } from './format'
import type { FormatSettings } from './settings'
import { BARK_WARPING, warpingAtRate, weighted } from './warping'

/** Error energy over signal energy, of the minimum-phase parts. Their cut and the delays are not counted. */
export interface PooledError {
  readonly plainDb: number
  /** Weighted as by a warping of 0.76, whatever the fit used. */
  readonly barkDb: number
}

export interface FormatErrors extends PooledError {
  /** Bark-weighted, for each of the set's positions. */
  readonly byDirectionDb: Float64Array
  readonly frequenciesHz: Float64Array
  readonly byFrequencyDb: Float64Array
}

const FLOOR_DB = -150

function ratioDb(error: number, signal: number): number {
  return signal > 0 ? Math.max(FLOOR_DB, 10 * Math.log10(error / signal)) : FLOOR_DB
}

/** `format` must be at the set's rate and on its grid, as `decompose` gives it. */
export function formatErrors(
  split: SplitSet,
  format: SceneFormat,
  ears: readonly Ear[] = EARS,
): FormatErrors {
  const warping = warpingAtRate(BARK_WARPING, split.sampleRateHz)
  const size = nextPowerOfTwo(4 * split.parts.left[0].length)
  const [error, signal] = [0, 1].map(() => ({
    plain: 0,
    bark: new Float64Array(split.positions.length),
    power: new Float64Array(size / 2 + 1),
  }))
  const count = (sums: typeof error, index: number, taps: Float64Array): void => {
    sums.plain += energyOf(taps)
    sums.bark[index] += energyOf(weighted(taps, warping))
    const magnitude = magnitudeOf(taps, size)
    for (let bin = 0; bin < magnitude.length; bin++) sums.power[bin] += magnitude[bin] ** 2
  }
  for (const ear of ears)
    split.parts[ear].forEach((part, index) => {
      const difference = rebuiltPart(format, ear, index)
      addScaled(difference, part, -split.polarity)
      count(error, index, difference)
      count(signal, index, part)
    })
  return {
    plainDb: ratioDb(error.plain, signal.plain),
    barkDb: ratioDb(sum(error.bark), sum(signal.bark)),
    byDirectionDb: error.bark.map((energy, index) => ratioDb(energy, signal.bark[index])),
    frequenciesHz: error.power.map((_, bin) => (bin * split.sampleRateHz) / size),
    byFrequencyDb: error.power.map((power, bin) => ratioDb(power, signal.power[bin])),
  }
}

/** The error with 1 to `mostChannels` for each ear, from one decomposition. */
export function errorByChannelCount(
  split: SplitSet,
  settings: FormatSettings,
  mostChannels = 16,
): (PooledError & { readonly channels: number })[] {
  const format = decompose(split, { ...settings, channels: mostChannels })
  const warping = warpingAtRate(BARK_WARPING, split.sampleRateHz)
  const [plain, bark] = [0, 1].map(() => new Float64Array(mostChannels + 1))
  for (const ear of EARS)
    split.parts[ear].forEach((part, index) => {
      const rest = part.slice()
      for (let used = 0; used <= mostChannels; used++) {
        plain[used] += energyOf(rest)
        bark[used] += energyOf(weighted(rest, warping))
        if (used < mostChannels)
          addScaled(
            rest,
            format.filters[ear][used],
            -split.polarity * format.gains[ear][index * mostChannels + used],
          )
      }
    })
  return Array.from({ length: mostChannels }, (_, at) => ({
    channels: at + 1,
    plainDb: ratioDb(plain[at + 1], plain[0]),
    barkDb: ratioDb(bark[at + 1], bark[0]),
  }))
}
