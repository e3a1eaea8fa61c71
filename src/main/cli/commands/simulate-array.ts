import type { Command } from 'commander'
import { gainToDb } from '../../../shared/dsp/decibels'
import { LIMITS } from '../../../shared/limits'
import { checkGeometry } from '../../../shared/render/renderers/array/ring'
import { simulateToFile } from '../../files/lab/array-files'
import { misnamedWarnings } from '../../files/disk/misnamed'
import { describeWritten } from '../options/audio-output'
import { interruptibly } from '../interruptibly'
import {
  type JsonOptions,
  numberOption,
  outputOption,
  printResult,
  warn,
  wholeOption,
  withExamples,
  withJson,
  withNotes,
} from '../options/options'
import { geometryOf, type GeometryOptions, withGeometryOptions } from '../options/ring-options'

interface Options extends JsonOptions, GeometryOptions {
  readonly output: string
  readonly rate?: number
  readonly noise?: number
  readonly seed: number
}

async function simulate(path: string, options: Options): Promise<void> {
  const { output } = options
  const ring = geometryOf(options)
  checkGeometry(ring)
  const settings = { ring, sampleRateHz: options.rate, noiseDbfs: options.noise, seed: options.seed }
  const { peak, ...result } = await interruptibly((report) => simulateToFile(output, path, settings, report))
  const { frames, sampleRateHz } = result
  const warnings = [...result.warnings, ...misnamedWarnings(output, 'WAV')]
  for (const text of warnings) warn(text)
  const peakDbfs = gainToDb(peak)
  printResult(
    options,
    { output, ...ring, ...result, peakDbfs, warnings },
    `${describeWritten(output, frames, sampleRateHz, peakDbfs)}, from ${ring.microphones} simulated microphones.`,
  )
}

export function register(program: Command): void {
  const command = program
    .command('simulate-array')
    .summary('simulate what a ring of microphones records of a scene')
    .description(
      'Write the recording that a ring of microphones round a rigid sphere would make of a scene, each source a plane wave.',
    )
    .argument('<scene>', 'a scene file')
    .requiredOption(
      '-o, --output <file>',
      'the WAV file to write, with one channel for each microphone',
      outputOption,
    )
  withGeometryOptions(command)
    .option(
      '--rate <Hz>',
      "the sample rate (default: the highest among the scene's files)",
      wholeOption('--rate', LIMITS.minSampleRateHz, LIMITS.maxSampleRateHz),
    )
    .option(
      '--noise <dBFS>',
      'add white noise of this RMS level to each microphone',
      numberOption('--noise', -200, 0),
    )
    .option('--seed <number>', 'the same seed gives the same noise', wholeOption('--seed', 0, 2 ** 32 - 1), 1)
    .action(simulate)
  withNotes(
    command,
    "Time is counted at the ring's centre, so the nearest microphones lose the very start of a source that starts at 0 s. The band above 92% of Nyquist is faded out.",
  )
  withExamples(withJson(command), 'auricle simulate-array scene.json --noise -80 -o ring.wav')
}
