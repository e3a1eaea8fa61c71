import { AUDIO_BINS, type FftFrame } from './fft-ear-model'

/** A frame counts only if its reference is wider than this (8.1 kHz). */
const LEAST_BINS = 346

/** How far the reference stands 10 dB over the test signal's floor, in bins; 0 if the frame does not count. */
export function referenceBandwidth({ magnitudes }: FftFrame, test: FftFrame): number {
  const threshold = 10 * test.floorPower
  for (let bin = AUDIO_BINS - 1; bin >= LEAST_BINS; bin--)
    if (magnitudes[bin] * magnitudes[bin] > threshold) return bin + 1
  return 0
}

/** How far the test signal stands 5 dB over its own floor, in bins, up to the reference's bandwidth. */
export function testBandwidth({ magnitudes, floorPower }: FftFrame, referenceBins: number): number {
  const threshold = Math.sqrt(10) * floorPower
  for (let bin = referenceBins - 1; bin >= 0; bin--)
    if (magnitudes[bin] * magnitudes[bin] >= threshold) return bin + 1
  return 0
}
