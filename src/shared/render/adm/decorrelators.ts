import { newSpectrum, signalOf } from '../../dsp/fft'
import { LOUDSPEAKERS } from './loudspeakers'

export const DECORRELATOR_TAPS = 512
/** The tap that lines up with the direct sound. */
export const DECORRELATOR_DELAY_FRAMES = 255

/** The Mersenne Twister's outputs in [0, 1), by its recurrence (Matsumoto and Nishimura, 1998). */
function twisterOutputs(seed: number, count: number): number[] {
  const words = new Uint32Array(624 + count).fill(seed, 0, 1)
  for (let at = 1; at < 624; at++)
    words[at] = Math.imul(1812433253, words[at - 1] ^ (words[at - 1] >>> 30)) + at
  return Array.from({ length: count }, (_, at) => {
    const joined = (words[at] & 0x80000000) | (words[at + 1] & 0x7fffffff)
    let word = (words[at + 624] = words[at + 397] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0))
    word ^= word >>> 11
    word ^= (word << 7) & 0x9d2c5680
    word ^= (word << 15) & 0xefc60000
    return ((word ^ (word >>> 18)) >>> 0) / 2 ** 32
  })
}

/** ITU-R BS.2127's all-pass of random phase for a loudspeaker. Its seed is its label's place in the alphabet. */
export function decorrelatorOf(channel: number): Float64Array {
  const seed = LOUDSPEAKERS.filter(({ label }) => label < LOUDSPEAKERS[channel].label).length
  const spectrum = newSpectrum(DECORRELATOR_TAPS)
  const turns = [0, ...twisterOutputs(seed, DECORRELATOR_TAPS / 2 - 1), 0]
  turns.forEach((turn, bin) => {
    spectrum.re[bin] = Math.cos(2 * Math.PI * turn)
    spectrum.im[bin] = Math.sin(2 * Math.PI * turn)
  })
  return signalOf(spectrum)
}
