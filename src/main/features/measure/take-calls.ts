import { copyFileSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import type { HrirPair } from '../../../shared/hrtf/hrtf-set'
import type { TakeReport } from '../../../shared/ipc/measure-page'
import { faultsOf } from '../../../shared/measure/directions'
import { type Fault, type FaultKind, faultText } from '../../../shared/measure/faults'
import { isSeating, SWEEP_FILE } from '../../../shared/measure/plans'
import { checkRecording, type RecordedAudio } from '../../../shared/measure/recording'
import { playback, standardSweep, Sweep } from '../../../shared/measure/sweep'
import type { Recording } from '../../../shared/measure/take'
import { Refusal } from '../../../shared/refusal'
import type { StereoSound } from '../../../shared/render/plan'
import { asFileRefusal } from '../../files/disk/file-errors'
import { bundledMeasurePrior } from '../../files/measure/prior'
import { readWav } from '../../files/wav/reader'
import { writeWav } from '../../files/wav/writer'
import { decayCurves, spectrumCurves } from './curves'
import type { TakeFormat } from './plan'
import { unusedPathFor } from './unused-takes'

/** Where the window names the files and plays the sweep itself, the command line's remedy would mislead. */
const REMEDIES: Partial<Record<FaultKind, string>> = {
  count: 'Check that the sweep can be heard, and record it again.',
  'cut-off': 'The devices may be over 2 s late. Choose wired ones, and record it again.',
  arrivals: 'Switch off any effects on the input and the output, and record it again.',
  side: 'Check which way you turned, and record it again.',
  exchanged: 'Check which way you turned. If that was right, go back and exchange the inputs.',
  reversed: 'Turn the headphones round, and record it again.',
}
const NO_RESPONSE: HrirPair = { left: new Float64Array(), right: new Float64Array() }

export interface CheckedTake {
  /** With the faults that show in this file alone. */
  readonly report: TakeReport
  /** Without those, and without its responses: what `faultsTogether` needs. */
  readonly recording: Recording | null
}

export type TakeFault = TakeReport['faults'][number] & Pick<Fault, 'file'>

let last: (TakeFormat & { samples: Float64Array; sweep: Sweep }) | null = null

function sweepOf({ sampleRateHz, sweepSeconds }: TakeFormat): NonNullable<typeof last> {
  if (last?.sampleRateHz === sampleRateHz && last.sweepSeconds === sweepSeconds) return last
  const samples = standardSweep(sampleRateHz, sweepSeconds)
  return (last = { sampleRateHz, sweepSeconds, samples, sweep: new Sweep(samples, sampleRateHz) })
}

function inWords(fault: Fault): TakeFault {
  const { kind, refuses, file, remedy } = fault
  return { refuses, file, text: faultText({ ...fault, remedy: REMEDIES[kind] ?? remedy }) }
}

function check(file: string, audio: RecordedAudio, format: TakeFormat): CheckedTake {
  const recording = checkRecording(file, audio, sweepOf(format).sweep)
  const { takes, seating, sampleRateHz } = recording
  const sweeps = seating?.drivers ?? takes
  const response = (seating ?? takes.at(0))?.response
  return {
    report: {
      faults: recording.faults.map(inWords),
      plots: response
        ? { spectrum: spectrumCurves(response, sampleRateHz), decay: decayCurves(response, sampleRateHz) }
        : null,
      figures: response
        ? {
            peakToNoiseDb: Math.min(...sweeps.map((each) => each.peakToNoiseDb)),
            harmonicsDb: Math.max(...sweeps.map((each) => each.harmonicsDb)),
            itdUs: takes.at(0)?.itdUs ?? null,
          }
        : null,
    },
    recording: {
      ...recording,
      faults: [],
      seating: null,
      takes: takes.map((take) => ({ ...take, response: NO_RESPONSE, early: NO_RESPONSE })),
    },
  }
}

export const takeCalls = {
  /** At full scale. A seating has two sweeps anyway, and needs no repeat to show the drift. */
  soundOfTake(file: string, format: TakeFormat, { repeats }: { repeats: boolean }): StereoSound {
    const outputs = isSeating(file) ? [0, 1] : repeats ? [0, 0] : [0]
    const [left, right] = playback(sweepOf(format).samples, format.sampleRateHz, outputs, 0)
    return { left, right }
  },

  /** Saves the raw recording: under its name, or among the unused if it is refused. A take that it replaces goes there too. */
  async keepTake(folder: string, file: string, format: TakeFormat, sound: StereoSound): Promise<CheckedTake> {
    const { sampleRateHz } = format
    const audio = { sampleRateHz, channels: [sound.left, sound.right] }
    const checked = check(file, audio, format)
    const isRefused = checked.report.faults.some(({ refuses }) => refuses)
    const path = isRefused ? await unusedPathFor(folder, file) : join(folder, file)
    if (!isRefused) writeWav(join(folder, SWEEP_FILE), { sampleRateHz, channels: [sweepOf(format).samples] })
    if (existsSync(path)) {
      const copy = await unusedPathFor(folder, file)
      try {
        copyFileSync(path, copy)
      } catch (error) {
        throw asFileRefusal(error, copy, 'write')
      }
    }
    writeWav(path, audio)
    return checked
  },

  checkKeptTake(folder: string, file: string, format: TakeFormat): CheckedTake {
    try {
      return check(file, readWav(join(folder, file)), format)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      const faults = [{ refuses: true, text: `${error.message} Record it again.` }]
      return { report: { faults, plots: null, figures: null }, recording: null }
    }
  },

  /** A fault of the whole set only warns here, since a few takes can show one by chance. */
  faultsTogether(recordings: readonly Recording[]): TakeFault[] {
    return faultsOf(recordings, bundledMeasurePrior()).map((fault) =>
      inWords({ ...fault, refuses: fault.refuses && fault.file !== null }),
    )
  },
}
