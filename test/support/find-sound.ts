import { convolve, energyOf } from '../../src/shared/dsp/fft'

/** Where both ears of the recording best fit `ears`, and how much is then left unexplained. */
export function findSound(recording, ears) {
  const correlation = convolve(recording[0], ears[0].toReversed())
  const frame =
    correlation.reduce((best, value, at) => (value > correlation[best] ? at : best), 0) - ears[0].length + 1
  const wanted = ears.flatMap((ear) => [...ear])
  const heard = recording.flatMap((ear) => [...ear.subarray(frame, frame + ears[0].length)])
  const gain = wanted.reduce((sum, sample, at) => sum + sample * heard[at], 0) / energyOf(wanted)
  const errorDb =
    10 * Math.log10(energyOf(heard.map((sample, at) => sample - gain * wanted[at])) / energyOf(heard))
  return { frame, errorDb, gainDb: 20 * Math.log10(gain) }
}
