import { basename } from 'node:path'
import { dbToGain, gainToDb } from '../../../shared/dsp/decibels'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import { noiseBursts, prepareClip, type ProbeClip } from '../../../shared/render/probe/clip'
import { PHRASE_SECONDS } from '../../../shared/render/sources/pieces'
import { LARGEST_SAMPLE } from '../../../shared/render/sources/source'
import { LONGEST_PROBE_SECONDS } from '../../../shared/ipc/probe-view'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import { resourcePath } from '../../files/resources'
import { reporterFor, runInTurns, type Ticket } from '../../workers/ticket'

export type ClipOrigin = 'noise' | 'speech' | { readonly wavPath: string }

const BLOCK_FRAMES = 4096
const SILENCE = dbToGain(-70)
/** The longest that an edit waits behind this work. */
const STRETCH_MS = 4

/** The mean of a file's channels from its first sound on, since a stem may open with minutes of silence. */
function* openingOf(
  file: string,
  seconds: number,
  sampleRateHz: number,
  report: ReportProgress,
): Generator<void, Float32Array> {
  const { frames, read, close } = openSceneSounds([{ file, startSeconds: 0 }], sampleRateHz)
  try {
    const block = new Float32Array(BLOCK_FRAMES)
    let start = 0
    for (let onset = -1; onset < 0 && start < frames; start += onset < 0 ? BLOCK_FRAMES : onset) {
      read(start, [block], BLOCK_FRAMES)
      onset = block.findIndex((sample) => Math.abs(sample) > SILENCE)
      yield report(start / frames)
    }
    const sound = new Float32Array(Math.max(0, Math.min(frames - start, Math.round(seconds * sampleRateHz))))
    for (let done = 0; done < sound.length; done += BLOCK_FRAMES) {
      const part = sound.subarray(done, done + BLOCK_FRAMES)
      read(start + done, [part], part.length)
      yield report(done / sound.length)
    }
    return sound
  } finally {
    close()
  }
}

function* clipOf(
  origin: ClipOrigin,
  sampleRateHz: number,
  report: ReportProgress,
): Generator<void, ProbeClip> {
  if (origin === 'noise') return yield* prepareClip(noiseBursts(sampleRateHz), sampleRateHz)
  const [path, seconds] =
    origin === 'speech'
      ? [resourcePath('programme', 'speech.wav'), PHRASE_SECONDS]
      : [origin.wavPath, LONGEST_PROBE_SECONDS]
  const clip = yield* prepareClip(yield* openingOf(path, seconds, sampleRateHz, report), sampleRateHz)
  if (clip.truePeakDbtp > gainToDb(LARGEST_SAMPLE))
    throw new Refusal(
      `${basename(path)} has samples above +60 dBFS, so it is damaged and cannot be the probe.`,
    )
  if (clip.lufs === -Infinity)
    throw new Refusal(
      `${basename(path)} is silent, or its channels cancel in mono, so it cannot be the probe.`,
    )
  return clip
}

export async function readProbeClip(
  origin: ClipOrigin,
  sampleRateHz: number,
  ticket: Ticket,
): Promise<ProbeClip> {
  const steps: Iterator<void, ProbeClip> = clipOf(origin, sampleRateHz, reporterFor(ticket))
  try {
    return await runInTurns(steps, ticket, STRETCH_MS)
  } finally {
    // Closes the file after a cancel.
    steps.return?.()
  }
}
