import { magnitudeOf, nextPowerOfTwo } from '../../dsp/fft'
import { EARS, type HrirPair } from '../../hrtf/hrtf-set'

export const BANDS = 28
/** A profile is one direction's band levels in dB, `[ear][band]`. */
export const PROFILE_SIZE = 2 * BANDS

const LOWEST_HZ = 700
export const HIGHEST_HZ = 18_000
const WIDEST_BIN_HZ = 25
/** Sums over bins are scaled to this spacing, so that a level does not depend on the rate or the length. */
export const REFERENCE_BIN_HZ = 44_100 / 2048
const SILENCE = 1e-300

export function toErbNumber(frequencyHz: number): number {
  return 9.2645 * Math.log(1 + 0.00437 * frequencyHz)
}

export function fromErbNumber(erbNumber: number): number {
  return Math.expm1(erbNumber / 9.2645) / 0.00437
}

export function gammatoneWidthHz(centreHz: number): number {
  return 1.019 * (24.7 + centreHz / 9.265)
}

/** The power response of a fourth-order gammatone filter, 1 at its centre. */
export function gammatonePower(centreHz: number, frequencyHz: number): number {
  return (1 + ((frequencyHz - centreHz) / gammatoneWidthHz(centreHz)) ** 2) ** -4
}

/** One ERB apart (Glasberg and Moore, 1990), from 729.5 Hz to 17,439 Hz. */
export const BAND_CENTRES_HZ: readonly number[] = Array.from({ length: BANDS }, (_, band) => {
  const first = (toErbNumber(LOWEST_HZ) + toErbNumber(HIGHEST_HZ) - (BANDS - 1)) / 2
  return fromErbNumber(first + band)
})

/** A fit or a prediction needs the bands up to here at least, where the pinna's cues begin. */
export const LOWEST_HEARING_LIMIT_HZ = 4000

/** How many bands are centred within the hearing of someone who hears nothing above `highestHz`. */
export function audibleBands(highestHz: number): number {
  return BAND_CENTRES_HZ.filter((hz) => hz <= Math.max(LOWEST_HEARING_LIMIT_HZ, highestHz)).length
}

export function analysisSize(sampleRateHz: number, taps: number): number {
  return nextPowerOfTwo(Math.max(taps, sampleRateHz / WIDEST_BIN_HZ))
}

const KEPT_BANKS = 4
const banks = new Map<string, Float64Array>()

/** `[band][bin]`: the power responses of fourth-order gammatone filters. */
function filterBank(sampleRateHz: number, bins: number): Float64Array {
  const key = `${sampleRateHz} ${bins}`
  const known = banks.get(key)
  if (known) return known
  const binHz = sampleRateHz / (2 * (bins - 1))
  const bank = new Float64Array(BANDS * bins)
  BAND_CENTRES_HZ.forEach((centreHz, band) => {
    for (let bin = 0; bin < bins; bin++)
      bank[band * bins + bin] = (binHz / REFERENCE_BIN_HZ) * gammatonePower(centreHz, bin * binHz)
  })
  if (banks.size >= KEPT_BANKS) banks.clear()
  banks.set(key, bank)
  return bank
}

/**
 * White noise through a filter with this power in bins 0 to size/2. Wider bands collect more, so a flat filter
 * rises by about 0.47 dB a band: that is part of the model.
 */
export function bandLevelsDb(power: Float64Array, sampleRateHz: number): Float64Array {
  const bins = power.length
  const bank = filterBank(sampleRateHz, bins)
  const levelsDb = new Float64Array(BANDS)
  for (let band = 0; band < BANDS; band++) {
    let sum = SILENCE
    for (let bin = 0, at = band * bins; bin < bins; bin++, at++) sum += power[bin] * bank[at]
    levelsDb[band] = 10 * Math.log10(sum)
  }
  return levelsDb
}

/** The profile of a pair as it is played, with no common part removed. */
export function profileOf(pair: HrirPair, sampleRateHz: number): Float64Array {
  const profile = new Float64Array(PROFILE_SIZE)
  EARS.forEach((ear, side) => {
    const power = magnitudeOf(pair[ear], analysisSize(sampleRateHz, pair[ear].length))
    for (let bin = 0; bin < power.length; bin++) power[bin] *= power[bin]
    profile.set(bandLevelsDb(power, sampleRateHz), side * BANDS)
  })
  return profile
}
