/** What leads a listener who cannot see the screen. Every sound here peaks at 1 or below. */
import { dbToGain } from '../../../shared/dsp/decibels'

/** Against the sweep. A steady tone near 1 kHz seems louder than a sweep of the same peak. */
const TONE_GAIN = dbToGain(-12)
const EDGE_SECONDS = 0.01
const LEVEL_SWEEP = { seconds: 0.6, fromHz: 80, toHz: 16_000 }

type Note = readonly [startSeconds: number, seconds: number, frequencyHz: number]

const ENDINGS = {
  /** Two notes, rising. */
  good: [
    [0, 0.12, 660],
    [0.15, 0.2, 990],
  ],
  /** Four, rising. */
  complete: [
    [0, 0.12, 528],
    [0.15, 0.12, 660],
    [0.3, 0.12, 792],
    [0.45, 0.3, 1056],
  ],
  /** Two, low and falling. */
  fault: [
    [0, 0.25, 330],
    [0.3, 0.4, 247],
  ],
} as const satisfies Record<string, readonly Note[]>

export type Ending = keyof typeof ENDINGS

function edgeGain(frame: number, frames: number, sampleRateHz: number): number {
  const part = Math.min(1, Math.min(frame, frames - 1 - frame) / (EDGE_SECONDS * sampleRateHz))
  return Math.sin((Math.PI / 2) * part) ** 2
}

function melody(notes: readonly Note[], totalSeconds: number, sampleRateHz: number): Float32Array {
  const samples = new Float32Array(Math.round(totalSeconds * sampleRateHz))
  for (const [startSeconds, seconds, frequencyHz] of notes) {
    const [start, frames] = [Math.round(startSeconds * sampleRateHz), Math.round(seconds * sampleRateHz)]
    for (let frame = 0; frame < frames; frame++)
      samples[start + frame] =
        TONE_GAIN *
        edgeGain(frame, frames, sampleRateHz) *
        Math.sin((2 * Math.PI * frequencyHz * frame) / sampleRateHz)
  }
  return samples
}

/** A pip at the start of each second. The last is an octave higher, and says to keep still. */
export function countdownTones(seconds: number, sampleRateHz: number): Float32Array {
  const pips = Array.from({ length: seconds }, (_, at): Note => [at, 0.08, at === seconds - 1 ? 1320 : 660])
  return melody(pips, seconds, sampleRateHz)
}

export function endingTones(ending: Ending, sampleRateHz: number): Float32Array {
  const notes = ENDINGS[ending]
  const [startSeconds, seconds] = notes[notes.length - 1]
  return melody(notes, startSeconds + seconds + 0.25, sampleRateHz)
}

/** Meets the same resonances as a take's sweep, so it gives nearly the same peaks in a tenth of the time. */
export function levelSweep(sampleRateHz: number): Float32Array {
  const { seconds, fromHz, toHz } = LEVEL_SWEEP
  const frames = Math.round(seconds * sampleRateHz)
  const timeConstant = seconds / Math.log(Math.min(toHz, 0.45 * sampleRateHz) / fromHz)
  return new Float32Array(frames).map(
    (_, frame) =>
      edgeGain(frame, frames, sampleRateHz) *
      Math.sin(2 * Math.PI * fromHz * timeConstant * Math.expm1(frame / sampleRateHz / timeConstant)),
  )
}
