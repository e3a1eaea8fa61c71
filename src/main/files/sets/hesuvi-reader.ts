/** Loudspeakers' responses in one WAV file, as HeSuVi, Impulcifer and its forks keep them. */
import { largestOf } from '../../../shared/dsp/vectors'
import { checkSet } from '../../../shared/hrtf/check-set'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import type { Reading } from '../../../shared/hrtf/reading'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { countOf } from '../../../shared/words'
import { allocateResponses, checkSetSize } from '../sofa/limits'
import type { SofaContent } from '../sofa/reader'
import { type Channels, findOrder, holdsLoudspeakers, loudspeakersOf, MOST_CHANNELS } from './speaker-orders'
import { openWav, readWav, type WavReader } from '../wav/reader'

const LATEST_PEAK_SECONDS = 0.05
const MOST_LATE_ENERGY = 0.05

function headerOf(path: string): Pick<WavReader, 'channels' | 'frames' | 'sampleRateHz'> {
  const reader = openWav(path)
  reader.close()
  return reader
}

function channelsOf(path: string): Channels {
  const { sampleRateHz, channels } = readWav(path)
  return { sampleRateHz, samples: channels.map((samples) => new Float64Array(samples)) }
}

export function readHesuvi(path: string, reading: Reading = {}): SofaContent {
  const { channels: count, frames: taps, sampleRateHz } = headerOf(path)
  if (!holdsLoudspeakers(count))
    throw new Refusal(
      `${path} is not a SOFA file, and with ${countOf(count, 'channel')} it is not a HeSuVi WAV file, which has 14 or 7, or Impulcifer's, which has an even number from 14 to ${MOST_CHANNELS}.`,
    )
  checkSetSize(path, Math.ceil(count / 2), taps, sampleRateHz)
  const file = channelsOf(path)
  const { order, loudspeakers, assumptions } = loudspeakersOf(file, reading)
  const responses = allocateResponses(path, loudspeakers.length, taps)
  loudspeakers
    .flatMap(({ ears }) => ears)
    .forEach((channel, index) => responses.set(file.samples[channel], index * taps))
  const positions = loudspeakers.map(({ azimuthDeg, elevationDeg }) => ({
    azimuthDeg,
    elevationDeg,
    radiusM: 1,
  }))
  const set = { sampleRateHz, taps, positions, responses, metadata: {} }
  const mirrored = count === 7 ? ', and the right side mirrors the left' : ''
  const note = `The file states no angles: its loudspeakers are taken to stand at 0°, ±30°, ±90° and ±135°${mirrored}.`
  return {
    set,
    convention: order === 'hesuvi' ? 'HeSuVi' : 'Impulcifer',
    assumptions,
    warnings: [...assumptions.map(({ text }) => text), note, ...checkSet(viewOf(set))],
  }
}

/**
 * Tells responses from a programme with as many channels: each peaks at the start, and they die away. Where some
 * channels are silent, or the count is not HeSuVi's, the ears' cues must also fit an order.
 */
export function looksLikeHesuvi(path: string): boolean {
  try {
    const { channels, frames, sampleRateHz } = headerOf(path)
    if (!holdsLoudspeakers(channels) || frames > LIMITS.responseSeconds * sampleRateHz) return false
    const file = channelsOf(path)
    let [early, late, silent] = [0, 0, 0]
    for (const samples of file.samples) {
      const peak = largestOf(samples)
      if (peak.at > LATEST_PEAK_SECONDS * sampleRateHz) return false
      if (peak.height === 0) silent++
      for (let tap = 0; tap < frames; tap++)
        if (tap < frames / 2) early += samples[tap] ** 2
        else late += samples[tap] ** 2
    }
    if (frames >= LATEST_PEAK_SECONDS * sampleRateHz && late >= MOST_LATE_ENERGY * early) return false
    return (silent === 0 && channels <= 14) || (channels >= 14 && findOrder(file).fits)
  } catch (error) {
    if (error instanceof Refusal) return false
    throw error
  }
}
