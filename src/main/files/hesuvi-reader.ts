import { checkSet } from '../../shared/hrtf/check-set'
import { viewOf } from '../../shared/hrtf/hrtf-set'
import { LIMITS } from '../../shared/limits'
import { Refusal } from '../../shared/refusal'
import { countOf } from '../../shared/words'
import { allocateResponses, checkSetSize } from './sofa/limits'
import type { SofaContent } from './sofa/reader'
import { openWav, readWav, type WavReader } from './wav/reader'

/** The channels of the left and right ear. A file of 7 channels holds the left side, which the right mirrors. */
const LOUDSPEAKERS = [
  { azimuthDeg: 30, 14: [0, 1], 7: [0, 1] },
  { azimuthDeg: 330, 14: [8, 7], 7: [1, 0] },
  { azimuthDeg: 0, 14: [6, 13], 7: [6, 6] },
  { azimuthDeg: 135, 14: [4, 5], 7: [4, 5] },
  { azimuthDeg: 225, 14: [12, 11], 7: [5, 4] },
  { azimuthDeg: 90, 14: [2, 3], 7: [2, 3] },
  { azimuthDeg: 270, 14: [10, 9], 7: [3, 2] },
] as const
const LATEST_PEAK_SECONDS = 0.05
const MOST_LATE_ENERGY = 0.05

function headerOf(path: string): Pick<WavReader, 'channels' | 'frames' | 'sampleRateHz'> {
  const reader = openWav(path)
  reader.close()
  return reader
}

export function readHesuvi(path: string): SofaContent {
  const { channels: count, frames: taps, sampleRateHz } = headerOf(path)
  if (count !== 14 && count !== 7)
    throw new Refusal(
      `${path} is not a SOFA file, and with ${countOf(count, 'channel')} it is not a HeSuVi WAV file, which has 14 or 7.`,
    )
  checkSetSize(path, LOUDSPEAKERS.length, taps, sampleRateHz)
  const { channels } = readWav(path)
  const responses = allocateResponses(path, LOUDSPEAKERS.length, taps)
  LOUDSPEAKERS.flatMap((loudspeaker) => loudspeaker[count]).forEach((channel, index) =>
    responses.set(channels[channel], index * taps),
  )
  const positions = LOUDSPEAKERS.map(({ azimuthDeg }) => ({ azimuthDeg, elevationDeg: 0, radiusM: 1 }))
  const set = { sampleRateHz, taps, positions, responses, metadata: {} }
  const mirrored = count === 7 ? ', and the right side mirrors the left' : ''
  const note = `A HeSuVi file states no angles: its loudspeakers are taken to stand at 0°, ±30°, ±90° and ±135°${mirrored}.`
  return { set, convention: 'HeSuVi', warnings: [note, ...checkSet(viewOf(set))] }
}

/** Tells responses from a programme with as many channels: each peaks at the start, and they die away. */
export function looksLikeHesuvi(path: string): boolean {
  try {
    const { channels, frames, sampleRateHz } = headerOf(path)
    if ((channels !== 14 && channels !== 7) || frames > LIMITS.responseSeconds * sampleRateHz) return false
    let [early, late] = [0, 0]
    for (const samples of readWav(path).channels) {
      let peak = 0
      for (let tap = 0; tap < frames; tap++) {
        if (Math.abs(samples[tap]) > Math.abs(samples[peak])) peak = tap
        if (tap < frames / 2) early += samples[tap] ** 2
        else late += samples[tap] ** 2
      }
      if (samples[peak] === 0 || peak > LATEST_PEAK_SECONDS * sampleRateHz) return false
    }
    return frames < LATEST_PEAK_SECONDS * sampleRateHz || late < MOST_LATE_ENERGY * early
  } catch (error) {
    if (error instanceof Refusal) return false
    throw error
  }
}
