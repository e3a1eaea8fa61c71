/** Reads a folder of sweep recordings, as Auricle and Impulcifer leave them. */
import { join } from 'node:path'
import { checkRecording, type RecordingOptions } from '../../../shared/measure/recording'
import { type Measurement, measurementOf, type ResultOptions } from '../../../shared/measure/results'
import { standardSweep, Sweep } from '../../../shared/measure/sweep'
import type { Recording } from '../../../shared/measure/take'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import { Pacer } from '../pacer'
import { openWav, readWav, type WavAudio } from '../wav/reader'
import { contentOf } from './content'
import { bundledMeasurePrior } from './prior'

/** A file is transformed whole. This is 170 s at 48 kHz. */
const MOST_FRAMES = 8_200_000
const MOST_CHANNELS = 16
const CHECKING_SHARE = 0.75

export interface FolderOptions extends RecordingOptions, ResultOptions {
  /** In place of the folder's `test.wav`. */
  readonly sweepPath?: string
  /** May throw to cancel. */
  readonly report?: ReportProgress
}

function readWhole(path: string): WavAudio {
  const wav = openWav(path)
  wav.close()
  if (wav.frames === 0) throw new Refusal(`${path} is empty; record it again.`)
  if (wav.frames > MOST_FRAMES || wav.channels > MOST_CHANNELS)
    throw new Refusal(
      `${path} is too large: a recording holds up to ${MOST_CHANNELS} channels of ${Math.floor(MOST_FRAMES / wav.sampleRateHz)} s at this rate, so split it.`,
    )
  return readWav(path)
}

export function readSweep(path: string): Sweep {
  const { sampleRateHz, channels } = readWhole(path)
  if (channels.length > 1)
    throw new Refusal(
      `${path} has ${channels.length} channels, and the sweep must be one, without its silences.`,
    )
  return new Sweep(channels[0], sampleRateHz, path)
}

/** Without a sweep's file, the standard sweep is assumed, at the rate of the first recording. */
export async function measureFolder(folder: string, options: FolderOptions = {}): Promise<Measurement> {
  const content = contentOf(folder)
  if (content.recordings.length === 0)
    throw new Refusal(
      `${folder} holds no recording with a name such as FL,FR.wav, 180_-30.wav or headphones.wav.`,
    )
  const sweepPath = options.sweepPath ?? (content.sweep && join(folder, content.sweep))
  let sweep = sweepPath === undefined ? undefined : readSweep(sweepPath)
  const [pacer, recordings] = [new Pacer(options.report), [] as Recording[]]
  for (const file of content.recordings) {
    await pacer.takeTurn((CHECKING_SHARE * recordings.length) / content.recordings.length)
    const audio = readWhole(join(folder, file))
    sweep ??= new Sweep(standardSweep(audio.sampleRateHz), audio.sampleRateHz)
    recordings.push(checkRecording(file, audio, sweep, options))
  }
  await pacer.takeTurn(CHECKING_SHARE)
  const measurement = measurementOf(recordings, bundledMeasurePrior(), options)
  await pacer.takeTurn(1)
  return measurement
}
