import { expect, test } from 'vitest'
import { newSampleBlocks, peakOf } from '../../src/shared/dsp/sample-blocks'

test.each([1, 2, 3, 5, 8, 13])('blocks of %i channels are split and joined in order', (channels) => {
  for (const frames of [1, 6, 23]) {
    const blocks = newSampleBlocks(channels, 23)
    const counting = (length: number, step = 1, first = 0) =>
      Float32Array.from({ length }, (_, index) => first + step * index)
    blocks.interleaved.set(counting(frames * channels))
    blocks.split(frames)
    blocks.inputs.forEach((input, channel) =>
      expect(input.slice(0, frames)).toEqual(counting(frames, channels, channel)),
    )
    blocks.ears.forEach((samples, ear) => samples.set(counting(frames, 2, ear)))
    blocks.join(frames)
    expect(blocks.output.slice(0, 2 * frames)).toEqual(counting(2 * frames))
  }
})

test.each([-3, -Infinity, NaN])('the peak shows %f wherever it is, but not past the count', (odd) => {
  for (const samples of [new Float32Array(5003), newSampleBlocks(1, 5003).interleaved])
    for (const index of [0, 1, 2, 3, 7, 4095, 4096, 5002]) {
      samples.fill(0.5)[index] = odd
      expect(peakOf(samples, 5003)).toBe(Math.abs(odd))
      expect(peakOf(samples, index)).toBe(index === 0 ? 0 : 0.5)
    }
})
