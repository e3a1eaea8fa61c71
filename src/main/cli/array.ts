import { type Command, Option } from 'commander'
import { dbToGain, gainToDb } from '../../shared/dsp/decibels'
import { nextPowerOfTwo } from '../../shared/dsp/fft'
import { viewOf } from '../../shared/hrtf/hrtf-set'
import { Refusal, WrongCall } from '../../shared/refusal'
import { trustedFrequencyHz } from '../../shared/rendering/array/accuracy'
import { fixedArrayRenderer } from '../../shared/rendering/array/array-renderer'
import { designArrayFilters } from '../../shared/rendering/array/filters'
import { horizontalPlane } from '../../shared/rendering/array/horizontal'
import {
  checkRing,
  highestOrder,
  PAPER_RING,
  type Ring,
  RING_RANGES,
} from '../../shared/rendering/array/ring'
import { scalePair } from '../../shared/rendering/loudspeaker-renderer'
import { renderBlocks } from '../../shared/rendering/render-blocks'
import { StackEvaluator } from '../../shared/stages/stack'
import { bundledSetPath } from '../files/resources'
import { refuseToReplaceInput } from '../files/same-file'
import { writeBlocks } from '../files/wav-blocks'
import { openWav } from '../files/wav-reader'
import type { WavFormat } from '../files/wav-writer'
import { interruptibly } from './interruptibly'
import {
  type JsonOptions,
  loadHrtf,
  loadStack,
  numberOption,
  printResult,
  type StackOptions,
  warn,
  withExamples,
  withJson,
  withStackOptions,
} from './options'
import { type GeometryOptions, geometryOf, wholeOption, withGeometryOptions } from './ring-options'

interface Options extends StackOptions, JsonOptions, GeometryOptions {
  readonly output: string
  readonly hrtf?: string
  readonly order?: number
  readonly limit: number
  readonly yaw: number
  readonly gain: number
  readonly bits: string
}

const LONGEST_PARTITION_FRAMES = 16_384
const COARSE_GAP_DEG = 30

function checkChannels(path: string, channels: number, { microphones }: Ring): void {
  if (channels === microphones) return
  const remedy =
    channels < RING_RANGES.microphones.min ? '' : `, or use --microphones ${channels} if that is its ring`
  throw new Refusal(
    `${path} has ${channels} channel${channels === 1 ? '' : 's'}, but the ring has ${microphones} microphones: give a recording with one channel for each${remedy}.`,
  )
}

async function renderArray(path: string, options: Options): Promise<void> {
  const { output, hrtf, gain: gainDb } = options
  if (output === '') throw new WrongCall('--output needs the name of a file.')
  const order = options.order ?? highestOrder(options.microphones)
  const ring = { ...geometryOf(options), order, limitDb: options.limit }
  checkRing(ring)
  const { project, stack } = await loadStack(options)
  const projectSource = project?.source.kind === 'file' ? project.source.path : undefined
  const inputs = [path, hrtf, options.project, projectSource, bundledSetPath()]
  refuseToReplaceInput(output, ...inputs.filter((input) => input !== undefined))

  const source = openWav(path)
  const { sampleRateHz } = source
  checkChannels(path, source.channels, ring)
  const loaded = await loadHrtf(hrtf, project)
  const { view, notices } = new StackEvaluator(viewOf(loaded.set)).apply(stack)
  const plane = horizontalPlane(view)
  const filters = designArrayFilters(plane, ring, sampleRateHz)
  const beams = filters.beams.map((pair) => scalePair(pair, dbToGain(gainDb)))
  const partitionFrames = Math.min(LONGEST_PARTITION_FRAMES, nextPowerOfTwo(beams[0].left.length))
  const renderer = fixedArrayRenderer({ ...filters, beams }, partitionFrames, options.yaw)
  const bits = Number(options.bits) as WavFormat['bits']
  const skippedFrames = renderer.latencyFrames
  const expectedFrames = source.frames + renderer.tailFrames - skippedFrames
  const { frames, peak } = await interruptibly((report) =>
    writeBlocks(
      output,
      renderBlocks(source, renderer, partitionFrames),
      { sampleRateHz, channels: 2, bits, skippedFrames, expectedFrames, gainDb },
      report,
    ),
  )
  source.close()

  const peakDbfs = gainToDb(peak)
  const trustedHz = Math.min(sampleRateHz / 2, trustedFrequencyHz(plane, ring))
  const warnings = [...loaded.warnings, ...notices.flat()].map((text) => `${loaded.name}: ${text}`)
  if (plane.widestGapDeg > COARSE_GAP_DEG + 0.5)
    warnings.push(
      `${loaded.name}: The horizontal plane has a gap of ${Math.round(plane.widestGapDeg)}°, which is interpolated.`,
    )
  if (peakDbfs > 0)
    warnings.push(`The peak is +${peakDbfs.toFixed(2)} dBFS, which a float file keeps but a player may clip.`)
  for (const text of warnings) warn(text)
  const level = peak === 0 ? 'silent' : `peak ${peakDbfs.toFixed(2)} dBFS`
  printResult(
    options,
    { output, ...ring, sampleRateHz, frames, bits, peakDbfs, trustedHz, warnings },
    [
      `Wrote ${output}: ${(frames / sampleRateHz).toFixed(2)} s at ${sampleRateHz} Hz, ${level}, from ${ring.microphones} microphones at order ${order}.`,
      trustedHz > 0
        ? `The model predicts that horizontal sources are right up to ${trustedHz} Hz.`
        : 'The model predicts that this ring and order are inaccurate even at 500 Hz.',
    ].join('\n'),
  )
}

export function register(program: Command): void {
  const command = program
    .command('array')
    .summary('render a ring of microphones for headphones')
    .description(
      'Turn the recording of a ring of microphones into a binaural WAV file. Channel m of M, from 0, is at azimuth 360 m / M, counter-clockwise from ahead.',
    )
    .argument('<input>', 'a WAV file with one channel for each microphone')
    .requiredOption('-o, --output <file>', 'the WAV file to write')
    .option(
      '--hrtf <file>',
      "a SOFA or HeSuVi file (default: the project's source, or the bundled MIT KEMAR)",
    )
  withGeometryOptions(command)
    .option(
      '--order <order>',
      'the highest circular harmonic (default and most: half the microphones)',
      wholeOption('--order', 0, 9999),
    )
    .option(
      '--limit <dB>',
      'the most that an eigenbeam is amplified; 20 suits a noisy recording',
      numberOption('--limit', RING_RANGES.limitDb.min, RING_RANGES.limitDb.max),
      PAPER_RING.limitDb,
    )
    .option('--yaw <degrees>', 'turn the head to the left', numberOption('--yaw', -360, 360), 0)
    .option('--gain <dB>', 'gain of the whole output', numberOption('--gain', -120, 120), 0)
    .addOption(new Option('--bits <bits>', '32 is float').choices(['16', '24', '32']).default('32', '32'))
    .action(renderArray)
  withExamples(
    withJson(withStackOptions(command)),
    'auricle array ring.wav --hrtf mine.sofa -o headphones.wav',
    'auricle array eight.wav --microphones 8 --ring-radius 0.05 --sphere-radius 0.05 --limit 20 -o headphones.wav',
  )
}
