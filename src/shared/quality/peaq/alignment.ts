import { multiplyInto, signalOf, type Spectrum, spectrumOf } from '../../dsp/fft'
import { PEAQ_RATE_HZ } from './bands'
import { blocksFor, type Signal } from './signal'

/** BS.1387 asks for the signals to be aligned within this. */
export const ALIGNMENT_TOLERANCE_SAMPLES = 24
const MAX_LAG_SAMPLES = PEAQ_RATE_HZ
const WINDOW_SAMPLES = 2 ** 17
const FFT_SIZE = 2 * WINDOW_SAMPLES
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
  const [references, tests] = [reference, test].map((signal) => whitenedSpectra(signal, start, length))
  const strength = new Float64Array(FFT_SIZE)
  references.forEach((spectrum, channel) => {
    for (let bin = 0; bin < spectrum.im.length; bin++) spectrum.im[bin] *= -1
    const correlation = signalOf(multiplyInto(spectrum, tests[channel]))
    for (let at = 0; at < FFT_SIZE; at++) strength[at] += Math.abs(correlation[at])
  })

  const strengthAt = (lag: number): number => strength[(lag + FFT_SIZE) % FFT_SIZE]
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
function whitenedSpectra(signal: Signal, start: number, length: number): Spectrum[] {
  const blocks = blocksFor(signal, length)
  signal.read(start, blocks)
  return blocks.map((block) => {
    for (let t = 0; t < FADE_SAMPLES; t++) {
      const gain = Math.sin((Math.PI / 2) * (t / FADE_SAMPLES)) ** 2
      block[t] *= gain
      block[length - 1 - t] *= gain
    }
    const { re, im } = spectrumOf(block, FFT_SIZE)
    for (let bin = 0; bin < re.length; bin++) {
      const root = Math.sqrt(Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin]))
      const gain = 1 / (root * Math.sqrt(root) + 1e-30)
      re[bin] *= gain
      im[bin] *= gain
    }
    return { re, im }
  })
}
