import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Command } from 'commander'
import { PLAN_SIZES, planOf, type PlanSize, SEATINGS, SWEEP_FILE } from '../../../shared/measure/plans'
import { playback, standardSweep } from '../../../shared/measure/sweep'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { listOf } from '../../../shared/words'
import { asFileRefusal } from '../../files/disk/file-errors'
import { contentOf } from '../../files/measure/content'
import { readWav } from '../../files/wav/reader'
import { writeWav } from '../../files/wav/writer'
import {
  type JsonOptions,
  numberOption,
  outputOption,
  printResult,
  wholeOption,
  withExamples,
  withJson,
} from '../options/options'

interface Options extends JsonOptions {
  readonly output: string
  readonly plan: PlanSize
  readonly rate: number
  readonly seconds: number
  readonly gain: number
  readonly repeat?: boolean
}

const [LEFT_FILE, BOTH_FILE] = ['play-left.wav', 'play-both.wav']

function planOption(text: string): PlanSize {
  const size = PLAN_SIZES.find((each) => String(each) === text)
  if (!size) throw new WrongCall(`--plan must be ${listOf(PLAN_SIZES, 'or')}, not ${JSON.stringify(text)}.`)
  return size
}

/** Recordings are worthless without the sweep that they were made with. */
function refuseToOrphan(folder: string, sweep: Float64Array, sampleRateHz: number): void {
  const content = contentOf(folder)
  if (content.recordings.length === 0) return
  const kept = content.sweep && readWav(join(folder, content.sweep))
  const earlier = kept ? kept.channels[0] : standardSweep(sampleRateHz)
  const isSame = earlier.length === sweep.length && sweep.every((x, at) => Math.abs(x - earlier[at]) < 1e-4)
  if (!isSame || (kept && kept.sampleRateHz !== sampleRateHz))
    throw new Refusal(
      `${folder} holds recordings of another sweep, which would be lost; choose a new folder.`,
    )
}

function run(options: Options): void {
  const { output: folder, rate: sampleRateHz } = options
  const sweep = standardSweep(sampleRateHz, options.seconds)
  if (existsSync(folder)) refuseToOrphan(folder, sweep, sampleRateHz)
  try {
    mkdirSync(folder, { recursive: true })
  } catch (error) {
    throw asFileRefusal(error, folder, 'write')
  }
  const play = (file: string, outputs: number[]): void => {
    const channels = playback(sweep, sampleRateHz, options.repeat ? [...outputs, 0] : outputs, options.gain)
    writeWav(join(folder, file), { sampleRateHz, channels })
  }
  writeWav(join(folder, SWEEP_FILE), { sampleRateHz, channels: [sweep] })
  play(LEFT_FILE, [0])
  play(BOTH_FILE, [0, 1])

  const takes = planOf(options.plan).map(({ file, azimuthDeg, elevationDeg, pose }) => ({
    file,
    azimuthDeg,
    elevationDeg,
    pose,
  }))
  const line = ({ file, pose }: { file: string; pose: string }): string => `  ${file.padEnd(18)}${pose}`
  printResult(
    options,
    { sweep: join(folder, SWEEP_FILE), frames: sweep.length, sampleRateHz, takes, seatings: SEATINGS },
    [
      `Wrote ${SWEEP_FILE}, ${LEFT_FILE} and ${BOTH_FILE} to ${folder}: a sweep of ${(sweep.length / sampleRateHz).toFixed(2)} s at ${sampleRateHz} Hz.`,
      `Start with the volume low. Never play ${SWEEP_FILE}, which is at full scale, and never monitor the microphones.`,
      '',
      `Play ${LEFT_FILE} on one loudspeaker at ear height, and record both ears, left first, into that folder:`,
      ...takes.map(line),
      '',
      `Then play ${BOTH_FILE} on the headphones:`,
      ...SEATINGS.map(line),
      '',
      'Then give the folder to "auricle measure".',
    ].join('\n'),
  )
}

export function register(program: Command): void {
  const command = program
    .command('sweep')
    .summary('write the sweeps for measuring your ears, room and headphones')
    .description('Write the sweeps for a measurement with in-ear microphones, and list the takes to record.')
    .requiredOption('-o, --output <folder>', 'the folder for the sweeps and the recordings', outputOption)
    .option('--plan <directions>', `${listOf(PLAN_SIZES, 'or')} directions`, planOption, 11)
    .option('--rate <Hz>', 'the sample rate', wholeOption('--rate', 32_000, 192_000), 48_000)
    .option('--seconds <s>', "the sweep's least length", numberOption('--seconds', 1, 30), 5)
    .option('--gain <dB>', 'the peak level of the files to play', numberOption('--gain', -60, 0), -12)
    .option('--repeat', 'end with the first sweep again, to measure the drift between two clocks')
    .action(run)
  withExamples(withJson(command), 'auricle sweep -o session', 'auricle sweep -o session --plan 7 --repeat')
}
