import { convolve, magnitudeOf, nextPowerOfTwo } from '../dsp/fft'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { addScaled } from '../dsp/vectors'
import { fadedBetween } from './direct-sound'

/** About 100 Hz apart at 48 kHz. A finer correction would be a longer filter, and would smear the decay. */
const BANDS = 256
const CORRECTION_TAPS = 256
const MAX_CORRECTION = 4
/** After its onset, a response passes from direct sound to reverberation between these. */
const SPLIT_SECONDS = { from: 0.002, to: 0.005 }

/** The part of a room's response that follows its direct sound. */
interface Reverberation {
  readonly samples: Float64Array
  readonly bandPowers: Float64Array
}

/** They add up to the response. `direct` ends where it has faded out. */
export interface RoomParts {
  readonly direct: Float64Array
  readonly reverberation: Reverberation
}

/** In overlapping triangular bands from 0 Hz to Nyquist. */
function bandPowersOf(samples: Float64Array): Float64Array {
  const magnitude = magnitudeOf(samples, nextPowerOfTwo(Math.max(2 * BANDS, samples.length)))
  const powers = new Float64Array(BANDS + 1)
  for (let bin = 0; bin < magnitude.length - 1; bin++) {
    const place = (bin * BANDS) / (magnitude.length - 1)
    const band = Math.floor(place)
    powers[band] += (band + 1 - place) * magnitude[bin] ** 2
    powers[band + 1] += (place - band) * magnitude[bin] ** 2
  }
  // The bands at the ends are half as wide.
  powers[0] *= 2
  powers[BANDS] *= 2
  return powers
}

export function splitRoomResponse(
  response: Float64Array,
  onsetFrames: number,
  sampleRateHz: number,
): RoomParts {
  const { from, to } = SPLIT_SECONDS
  const direct = fadedBetween(response, onsetFrames + from * sampleRateHz, onsetFrames + to * sampleRateHz)
  const samples = response.slice()
  addScaled(samples, direct, -1)
  return { direct, reverberation: { samples, bandPowers: bandPowersOf(samples) } }
}

/** Filtered to other band powers. The filter is causal and short, so the decay stays. */
export function withBandPowers({ samples, bandPowers }: Reverberation, wanted: Float64Array): Float64Array {
  const gains = bandPowers.map((found, band) =>
    found > 0 ? Math.min(MAX_CORRECTION, Math.sqrt(wanted[band] / found)) : 1,
  )
  return convolve(samples, minimumPhaseOf(gains, CORRECTION_TAPS)).slice(0, samples.length)
}

/**
 * The weighted sum, with the weighted mean of the parts' power in each band: tails that are unrelated lose 3 dB in a
 * plain mean, and the bass that they share loses nothing.
 */
export function blendReverberation(
  parts: readonly (Reverberation & { weight: number; delayFrames: number })[],
  taps: number,
): Float64Array {
  const sum = new Float64Array(taps)
  const wanted = new Float64Array(BANDS + 1)
  for (const { samples, bandPowers, weight, delayFrames } of parts) {
    const shift = Math.round(delayFrames)
    for (let tap = Math.max(0, shift); tap < Math.min(taps, taps + shift); tap++)
      sum[tap] += weight * samples[tap - shift]
    bandPowers.forEach((power, band) => (wanted[band] += weight * power))
  }
  return withBandPowers({ samples: sum, bandPowers: bandPowersOf(sum) }, wanted)
}
