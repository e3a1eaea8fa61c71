import { instantiate } from '../dsp/compiled/offline'
import { newSpectrum, nextPowerOfTwo, spectrumInto } from '../dsp/fft'
import { workInPlace } from '../dsp/sample-blocks'
import { longestOf, type LoudspeakerFilters } from './renderers/loudspeakers/filters'
import type { Source } from './sources/source'

/** Beyond this a window leaves the processor's cache, and the partitioned convolver is as quick. */
const MOST_TAPS = 4096
const FEWEST_POINTS = 1024
/** A block of 7.1 stays in the cache from reading to writing. */
const BLOCK_FRAMES = 6144

/** What the graph makes of fixed filters, but quicker. Null for long responses, and for an LFE low-pass. */
export function kernelBlocks(source: Source, filters: LoudspeakerFilters): Iterable<Float32Array> | null {
  const { channels } = source
  const taps = longestOf(filters.pairs)
  if (taps > MOST_TAPS || filters.lfeLowPassHz) return null
  const kernel = instantiate()
  const { exports } = kernel
  const points = Math.max(FEWEST_POINTS, 2 * nextPowerOfTwo(taps))
  const historyFrames = 16 * Math.ceil((taps - 1) / 16)
  const hopFrames = 2 * points - historyFrames
  const blockFrames = hopFrames * Math.ceil(BLOCK_FRAMES / hopFrames)
  // The spare frames serve the kernel's rounding of the channels to fours.
  const input = kernel.allocate(4 * channels * (historyFrames + blockFrames + 4))
  const output = kernel.allocate(8 * blockFrames)
  const spectrum = newSpectrum(4 * points)
  const [re, im] = [spectrum.re, spectrum.im].map(({ byteLength }) => kernel.allocate(byteLength))
  const start = kernel.allocate(0)
  kernel.allocate(exports.layOut(start, points, historyFrames, channels) - start)
  exports.fillPlan()
  filters.pairs.forEach((pair, channel) => {
    if (!pair) return exports.setDirectGain(channel, filters.lfeGain)
    for (const [ear, samples] of [pair.left, pair.right].entries()) {
      spectrumInto(samples, spectrum)
      kernel.f64.set(spectrum.re, re / 8)
      kernel.f64.set(spectrum.im, im / 8)
      exports.setFilter(channel, ear, re, im)
    }
  })
  workInPlace(kernel)
  const windows = new Float32Array(kernel.f32.buffer, input, channels * (historyFrames + blockFrames))
  const interleaved = windows.subarray(channels * historyFrames)
  const rendered = new Float32Array(kernel.f32.buffer, output, 2 * blockFrames)

  function* blocks(): Generator<Float32Array> {
    for (let left = source.frames + taps - 1; left > 0; left -= blockFrames) {
      const frames = Math.min(left, blockFrames)
      interleaved.fill(0, source.read(interleaved, frames) * channels)
      for (let frame = 0; frame < frames; frame += hopFrames)
        exports.renderHop(input + 4 * channels * frame, output + 8 * frame)
      windows.copyWithin(0, channels * blockFrames)
      yield rendered.subarray(0, 2 * frames)
    }
  }
  return blocks()
}
