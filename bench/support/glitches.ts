import { highPassBiquad } from '../../src/shared/dsp/biquad'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'

/** Against the recording's RMS level. */
export const CLICK_LIMIT_DB = -50
const SILENCE_LIMIT_DB = -30
const WINDOW_SECONDS = 0.005
/** Faults closer together than this count as one. */
const SAME_GLITCH_SECONDS = 0.05

export interface Glitches {
  /** When each began. */
  seconds: number[]
  /** The largest sample above 16 kHz, against the recording's RMS level. */
  worstClickDb: number
}

/** Finds clicks and silences in a recording of steady tones below 8 kHz. Any break in them shows above 16 kHz. */
export function findGlitches(signal: Float32Array, sampleRateHz: number): Glitches {
  const rms = (samples: Float32Array): number =>
    Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length)
  const level = rms(signal)
  const highPass = Array.from({ length: 6 }, () => highPassBiquad(16_000, Math.SQRT1_2, sampleRateHz))
  const residue = applyBiquads(highPass, signal)
  const frames = Math.round(WINDOW_SECONDS * sampleRateHz)
  const found: Glitches = { seconds: [], worstClickDb: -Infinity }
  let lastFaultSeconds = -Infinity
  // The first window holds the filter's own start.
  for (let start = frames; start + frames <= signal.length; start += frames) {
    let peak = 0
    for (let frame = start; frame < start + frames; frame++) peak = Math.max(peak, Math.abs(residue[frame]))
    const clickDb = 20 * Math.log10(peak / level)
    const levelDb = 20 * Math.log10(rms(signal.subarray(start, start + frames)) / level)
    found.worstClickDb = Math.max(found.worstClickDb, clickDb)
    if (clickDb < CLICK_LIMIT_DB && levelDb > SILENCE_LIMIT_DB) continue
    const seconds = start / sampleRateHz
    if (seconds - lastFaultSeconds > SAME_GLITCH_SECONDS) found.seconds.push(seconds)
    lastFaultSeconds = seconds
  }
  return found
}
