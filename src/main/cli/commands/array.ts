import type { Command } from 'commander'
import { viewOf } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { trustedFrequencyHz } from '../../../shared/render/renderers/array/accuracy'
import { designArrayFilters } from '../../../shared/render/renderers/array/filters'
import { horizontalPlane } from '../../../shared/render/renderers/array/horizontal'
import {
  checkRing,
  highestOrder,
  PAPER_RING,
  type Ring,
  RING_RANGES,
} from '../../../shared/render/renderers/array/ring'
import { AHEAD } from '../../../shared/render/tracking/head-pose'
import { StackEvaluator } from '../../../shared/stages/stack/stack'
import { countOf } from '../../../shared/words'
import { misnamedWarnings } from '../../files/disk/misnamed'
import { renderToFile } from '../../files/programme/render-file'
import { refuseToReplaceInput } from '../../files/disk/same-file'
import { openWav } from '../../files/wav/reader'
import {
  bitsOf,
  describeWritten,
  type LevelOptions,
  peakWarnings,
  withLevelOptions,
} from '../options/audio-output'
import { interruptibly } from '../interruptibly'
import {
  HRTF_HELP,
  type JsonOptions,
  loadHrtf,
  loadStack,
  numberOption,
  outputOption,
  printResult,
  type StackOptions,
  warn,
  wholeOption,
  withExamples,
  withJson,
  withStackOptions,
  workPathsOf,
} from '../options/options'
import { geometryOf, type GeometryOptions, withGeometryOptions } from '../options/ring-options'

interface Options extends LevelOptions, StackOptions, JsonOptions, GeometryOptions {
  readonly output: string
  readonly hrtf?: string
  readonly order?: number
  readonly limit: number
  readonly yaw: number
}

const COARSE_GAP_DEG = 30

function checkChannels(path: string, channels: number, { microphones }: Ring): void {
  if (channels === microphones) return
  const remedy =
    channels < RING_RANGES.microphones.min ? '' : `, or use --microphones ${channels} if that is its ring`
  throw new Refusal(
    `${path} has ${countOf(channels, 'channel')}, but the ring has ${microphones} microphones: give a recording with one channel for each${remedy}.`,
  )
}

async function renderArray(path: string, options: Options): Promise<void> {
  const { output, hrtf, gain: gainDb } = options
  const order = options.order ?? highestOrder(options.microphones)
  const ring = { ...geometryOf(options), order, limitDb: options.limit }
  checkRing(ring)
  const { project, stack } = await loadStack(options)
  refuseToReplaceInput(output, path, ...workPathsOf(hrtf, options, project))

  const source = openWav(path)
  const { sampleRateHz } = source
  checkChannels(path, source.channels, ring)
  const loaded = await loadHrtf(hrtf, project, options)
  const { view, notices } = new StackEvaluator(viewOf(loaded.set)).apply(stack)
  const plane = horizontalPlane(view)
  const filters = designArrayFilters(plane, ring, sampleRateHz)
  const bits = bitsOf(options)
  const head = { ...AHEAD, yawDeg: options.yaw }
  const { frames, peakDbfs } = await interruptibly((report) =>
    renderToFile(output, { renderer: { kind: 'array', filters } }, source, { bits, gainDb, head }, report),
  )
  source.close()

  const trustedHz = Math.min(sampleRateHz / 2, trustedFrequencyHz(plane, ring))
  const warnings = [...loaded.warnings, ...notices.flat()].map((text) => `${loaded.name}: ${text}`)
  if (plane.widestGapDeg > COARSE_GAP_DEG + 0.5)
    warnings.push(
      `${loaded.name}: The horizontal plane has a gap of ${Math.round(plane.widestGapDeg)}°, which is interpolated.`,
    )
  warnings.push(...peakWarnings(peakDbfs), ...misnamedWarnings(output, 'WAV'))
  for (const text of warnings) warn(text)
  printResult(
    options,
    { output, ...ring, sampleRateHz, frames, bits, peakDbfs, trustedHz, warnings },
    [
      `${describeWritten(output, frames, sampleRateHz, peakDbfs)}, from ${ring.microphones} microphones at order ${order}.`,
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
    .requiredOption('-o, --output <file>', 'the WAV file to write', outputOption)
    .option('--hrtf <file>', HRTF_HELP)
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
  withLevelOptions(command).action(renderArray)
  withExamples(
    withJson(withStackOptions(command)),
    'auricle array ring.wav --hrtf mine.sofa -o headphones.wav',
    'auricle array eight.wav --microphones 8 --ring-radius 0.05 --sphere-radius 0.05 --limit 20 -o headphones.wav',
  )
}
