import type { Command } from 'commander'
import { gainToDb } from '../../shared/dsp/decibels'
import { LIMITS } from '../../shared/limits'
import { WrongCall } from '../../shared/refusal'
import { checkGeometry } from '../../shared/rendering/array/ring'
import { simulateToFile } from '../files/array-files'
import { interruptibly } from './interruptibly'
import { type JsonOptions, numberOption, printResult, warn, withExamples, withJson } from './options'
import { type GeometryOptions, geometryOf, wholeOption, withGeometryOptions } from './ring-options'

interface Options extends JsonOptions, GeometryOptions {
  readonly output: string
  readonly rate?: number
  readonly noise?: number
  readonly seed: number
}

async function simulate(path: string, options: Options): Promise<void> {
  const { output } = options
  if (output === '') throw new WrongCall('--output needs the name of a file.')
  const ring = geometryOf(options)
  checkGeometry(ring)
  const settings = { ring, sampleRateHz: options.rate, noiseDbfs: options.noise, seed: options.seed }
  const { peak, ...result } = await interruptibly((report) => simulateToFile(output, path, settings, report))
  const { frames, sampleRateHz, warnings } = result
  for (const text of warnings) warn(text)
  const peakDbfs = gainToDb(peak)
  const level = peak === 0 ? 'silent' : `peak ${peakDbfs.toFixed(2)} dBFS`
  printResult(
    options,
    { output, ...ring, ...result, peakDbfs },
    `Wrote ${output}: ${(frames / sampleRateHz).toFixed(2)} s at ${sampleRateHz} Hz, ${level}, from ${ring.microphones} simulated microphones.`,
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
    .requiredOption('-o, --output <file>', 'the WAV file to write, with one channel for each microphone')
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
  withExamples(withJson(command), 'auricle simulate-array scene.json --noise -80 -o ring.wav')
}
