import { BoundedSums } from './data-boundary'
import { DEFAULT_LEVEL_DB_SPL } from './bands'
import { type FftBands, HOP_SAMPLES } from './fft-bands'
import { FftEarModel, fftFrameCount, fftFrames } from './fft-ear-model'
import { NoiseToMask } from './noise-to-mask'

/**
 * Each band's noise-to-mask ratio, averaged as a power over the frames within the data boundary. For 109 bands,
 * the mean of these powers is TotalNMRB. The reference must not be silent.
 */
export function noiseToMaskByBandDb(layout: FftBands, reference: Float64Array, test: Float64Array): number[] {
  const { count } = layout.bands
  const [referenceEar, testEar] = [0, 1].map(() => new FftEarModel(layout, DEFAULT_LEVEL_DB_SPL))
  const [referenceFrame, testFrame] = fftFrames(layout, 2)
  const noiseToMask = new NoiseToMask(layout)
  const sums = new BoundedSums(count + 1)
  let started = false
  for (let hop = 0; hop < fftFrameCount(reference.length); hop++) {
    referenceEar.process(reference, hop * HOP_SAMPLES, referenceFrame)
    testEar.process(test, hop * HOP_SAMPLES, testFrame)
    started ||= referenceFrame.active
    if (!started) continue
    sums.nextFrame(referenceFrame.active)
    noiseToMask.process(referenceFrame, testFrame)
    for (let k = 0; k < count; k++) sums.running[k] += noiseToMask.ratios[k]
    sums.running[count]++
  }
  const { totals } = sums
  return Array.from(totals.subarray(0, count), (sum) => 10 * Math.log10(sum / totals[count]))
}
