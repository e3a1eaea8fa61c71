/** Small tools for the two ears' responses, which are always cut and faded alike. */
import { highPassBiquad } from '../dsp/biquad'
import { applyBiquads } from '../dsp/biquad-cascade'
import { energyOf } from '../dsp/fft'
import { largestOf } from '../dsp/vectors'
import { raisedCosine } from '../dsp/windows'
import { type HrirPair, mapEars } from '../hrtf/hrtf-set'

const RUMBLE_HZ = 300
const FLOOR_DB = -200

export function framesIn(ms: number, sampleRateHz: number): number {
  return Math.round((ms * sampleRateHz) / 1000)
}

/** A ratio of powers, held within ±200 dB so that digital silence gives a number. */
export function ratioDb(power: number, reference: number): number {
  return Math.max(FLOOR_DB, Math.min(-FLOOR_DB, 10 * Math.log10(power / reference) || 0))
}

export function wrapped(frame: number, size: number): number {
  return ((frame % size) + size) % size
}

/** A copy. A deconvolved file is a circle, so the cut may pass either end. */
export function cut(pair: HrirPair, start: number, frames: number): HrirPair {
  return mapEars((ear) => {
    const [whole, part] = [pair[ear], new Float64Array(frames)]
    for (let done = 0; done < frames;) {
      const from = wrapped(start + done, whole.length)
      const piece = whole.subarray(from, from + frames - done)
      part.set(piece, done)
      done += piece.length
    }
    return part
  })
}

/** Raised cosines at both ends, in place. */
export function fade(pair: HrirPair, inFrames: number, outFrames: number): HrirPair {
  for (const signal of [pair.left, pair.right]) {
    for (let at = 0; at < inFrames; at++) signal[at] *= raisedCosine((at + 0.5) / inFrames)
    for (let at = 0; at < outFrames; at++)
      signal[signal.length - 1 - at] *= raisedCosine((at + 0.5) / outFrames)
  }
  return pair
}

export function withoutRumble(pair: HrirPair, sampleRateHz: number): HrirPair {
  return mapEars((ear) => applyBiquads([highPassBiquad(RUMBLE_HZ, Math.SQRT1_2, sampleRateHz)], pair[ear]))
}

export function energyOfPair({ left, right }: HrirPair): number {
  return energyOf(left) + energyOf(right)
}

export function peakOfPair({ left, right }: HrirPair): number {
  return Math.max(largestOf(left).height, largestOf(right).height)
}

/** Both ears' mean power in each whole block. */
export function blockPowers(left: ArrayLike<number>, right: ArrayLike<number>, frames: number): Float64Array {
  const powers = new Float64Array(Math.floor(left.length / frames))
  for (let block = 0; block < powers.length; block++) {
    let sum = 0
    for (let at = block * frames, end = at + frames; at < end; at++)
      sum += left[at] * left[at] + right[at] * right[at]
    powers[block] = sum / (2 * frames)
  }
  return powers
}

/** Of an octave band whose neighbours' cos² skirts sum with it to one. */
export function octaveGain(frequencyHz: number, centreHz: number): number {
  return frequencyHz <= centreHz / 2 || frequencyHz >= 2 * centreHz
    ? 0
    : raisedCosine(1 - Math.abs(Math.log2(frequencyHz / centreHz)))
}
