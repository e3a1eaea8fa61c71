/** An EQ as impulse responses in a WAV file, as AutoEq and Room EQ Wizard export for convolvers. */
import { basename } from 'node:path'
import { dbToGain } from '../../../shared/dsp/decibels'
import { energyOf } from '../../../shared/dsp/fft'
import { EQ_MOST, EQ_RANGES, type EqImpulse } from '../../../shared/dsp/headphone-eq'
import { packFloats } from '../../../shared/dsp/packed-floats'
import { largestOf } from '../../../shared/dsp/vectors'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { openWav, readWav } from '../wav/reader'
import type { Note } from './eq-numbers'

/** The share of a response's energy that may be dropped from its end: −120 dB. */
const NEGLIGIBLE_TAIL = 1e-12
const NOTICEABLE_DELAY_SECONDS = 0.001

function withoutTail(samples: Float64Array): Float64Array {
  const allowed = NEGLIGIBLE_TAIL * energyOf(samples)
  let end = samples.length
  for (let tail = 0; end > 0 && (tail += samples[end - 1] ** 2) <= allowed;) end--
  return samples.subarray(0, end)
}

/** One response for both ears, or left and right. */
export function readImpulses(path: string, note: Note): EqImpulse[] {
  const header = openWav(path)
  header.close()
  const { channels, frames, sampleRateHz } = header
  if (channels > 2)
    throw new Refusal(`${path} has ${channels} channels; an EQ has one for both ears, or left and right.`)
  if (frames > LIMITS.responseSeconds * sampleRateHz)
    throw new Refusal(
      `${path} lasts over ${LIMITS.responseSeconds} s, so it is not an EQ's impulse response.`,
    )
  return readWav(path).channels.map((channel, index) => {
    const samples = withoutTail(new Float64Array(channel))
    const peak = largestOf(samples)
    if (peak.height === 0) throw new Refusal(`${path} is silent in channel ${index + 1}, so it is not an EQ.`)
    if (peak.height > dbToGain(EQ_RANGES.gainDb[1]))
      throw new Refusal(`${path} has a sample over +${EQ_RANGES.gainDb[1]} dB, which is too loud for an EQ.`)
    if (samples.length > EQ_MOST.taps)
      throw new Refusal(
        `${path} sounds for ${samples.length} taps, and the limit for an EQ is ${EQ_MOST.taps}; trim it first.`,
      )
    const delaySeconds = peak.at / sampleRateHz
    if (delaySeconds > NOTICEABLE_DELAY_SECONDS)
      note(
        'delay',
        `${basename(path)} delays the sound by ${(1000 * delaySeconds).toFixed(1)} ms, which a minimum-phase version would not.`,
      )
    return { sampleRateHz, samples: packFloats(samples) }
  })
}
