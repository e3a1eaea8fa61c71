import { RealFft } from '../real-fft'
import { PEAQ_RATE_HZ } from './bands'
import { blocksFor, type Signal } from './signal'

/** BS.1387 asks for the signals to be aligned within this. */
export const ALIGNMENT_TOLERANCE_SAMPLES = 24
const MAX_LAG_SAMPLES = PEAQ_RATE_HZ
const WINDOW_SAMPLES = 2 ** 17
const FADE_SAMPLES = 2048
const SOUND_THRESHOLD = 0.003

/**
 * How many samples later the test signal is, up to a second either way, from the cross-correlation of the
 * first 2.7 s of sound. The spectrum is partly whitened, so that a held note does not match its own next
 * cycle. 0 unless some lag clearly beats having none.
 */
export function estimateLagSamples(reference: Signal, test: Signal): number {
  const start = firstSound(reference)
  const length = Math.min(WINDOW_SAMPLES, reference.length - start, test.length - start)
  if (length < 2 * FADE_SAMPLES) return 0
  const fft = new RealFft(2 * WINDOW_SAMPLES)
  const [references, tests] = [reference, test].map((signal) => whitenedSpectra(signal, start, length, fft))
  const correlation = new Float64Array(fft.size)
  const strength = new Float64Array(fft.size)
  references.forEach((spectrum, channel) => {
    fft.inverseOfProduct(tests[channel], spectrum, -1, correlation)
    for (let at = 0; at < fft.size; at++) strength[at] += Math.abs(correlation[at])
  })

  const strengthAt = (lag: number): number => strength[(lag + fft.size) % fft.size]
  const reach = Math.min(MAX_LAG_SAMPLES, length >> 1)
  let best = 0
  let energy = 0
  for (let lag = -reach; lag <= reach; lag++) {
    if (strengthAt(lag) > strengthAt(best)) best = lag
    energy += strengthAt(lag) ** 2
  }
  const rms = Math.sqrt(energy / (2 * reach + 1))
  return strengthAt(best) > 10 * rms && strengthAt(best) > 1.25 * strengthAt(0) ? best : 0
}

function firstSound(signal: Signal): number {
  const blocks = blocksFor(signal, PEAQ_RATE_HZ)
  for (let start = 0; start < signal.length; start += PEAQ_RATE_HZ) {
    signal.read(start, blocks)
    const onsets = blocks.map((block) => block.findIndex((sample) => Math.abs(sample) > SOUND_THRESHOLD))
    if (onsets.some((at) => at >= 0))
      return Math.max(0, start + Math.min(...onsets.filter((at) => at >= 0)) - FADE_SAMPLES)
  }
  return 0
}

/** The ends are faded, or the cut itself would correlate at lag 0. */
function whitenedSpectra(signal: Signal, start: number, length: number, fft: RealFft): Float64Array[] {
  const blocks = blocksFor(signal, fft.size)
  signal.read(
    start,
    blocks.map((block) => block.subarray(0, length)),
  )
  return blocks.map((block) => {
    for (let t = 0; t < FADE_SAMPLES; t++) {
      const gain = Math.sin((Math.PI / 2) * (t / FADE_SAMPLES)) ** 2
      block[t] *= gain
      block[length - 1 - t] *= gain
    }
    const spectrum = fft.forward(block).slice(0, fft.size + 2)
    for (let at = 0; at < spectrum.length; at += 2) {
      const root = Math.sqrt(Math.sqrt(spectrum[at] ** 2 + spectrum[at + 1] ** 2))
      const gain = 1 / (root * Math.sqrt(root) + 1e-30)
      spectrum[at] *= gain
      spectrum[at + 1] *= gain
    }
    return spectrum
  })
}
