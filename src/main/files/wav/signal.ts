import { resampleSignal } from '../../../shared/dsp/resampling/resample'
import { PEAQ_RATE_HZ } from '../../../shared/quality/peaq/bands'
import type { Signal } from '../../../shared/quality/peaq/signal'
import { periodsOf } from '../rate-periods'
import type { WavReader } from './reader'

/** Longer than the resampler's filter, so that a piece comes out as it would in the whole. */
const MARGIN_FRAMES = 4096

/** An open WAV file as a 48 kHz signal, read and resampled piece by piece. */
export function wavSignal(wav: WavReader): Signal {
  const { sampleRateHz, channels } = wav
  const length = Math.round((wav.frames * PEAQ_RATE_HZ) / sampleRateHz)
  // Pieces start where a sample of the file and a sample of the result coincide.
  const [periodIn, periodOut] = periodsOf(sampleRateHz, PEAQ_RATE_HZ)
  const margin = Math.ceil(MARGIN_FRAMES / periodIn)
  let interleaved = new Float32Array(0)

  function readFrames(start: number, into: readonly Float64Array[]): void {
    const wanted = Math.max(0, Math.min(into[0].length, wav.frames - start))
    if (interleaved.length < wanted * channels) interleaved = new Float32Array(wanted * channels)
    if (wanted > 0) wav.seek(start)
    const frames = wanted > 0 ? wav.read(interleaved, wanted) : 0
    into.forEach((block, channel) => {
      for (let t = 0; t < frames; t++) block[t] = interleaved[t * channels + channel]
      block.fill(0, frames)
    })
  }

  function readResampled(start: number, into: readonly Float64Array[]): void {
    const count = Math.max(0, Math.min(into[0].length, length - start))
    const first = Math.max(0, Math.floor(start / periodOut) - margin)
    const last = Math.ceil((start + count) / periodOut) + margin
    const pieces = into.map(() => new Float64Array((last - first) * periodIn))
    readFrames(first * periodIn, pieces)
    const skipped = start - first * periodOut
    into.forEach((block, channel) => {
      const resampled = resampleSignal(pieces[channel], sampleRateHz, PEAQ_RATE_HZ)
      block.fill(0).set(resampled.subarray(skipped, skipped + count))
    })
  }

  return { channels, length, read: sampleRateHz === PEAQ_RATE_HZ ? readFrames : readResampled }
}
