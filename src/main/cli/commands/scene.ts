import { join, resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import { LIMITS } from '../../../shared/limits'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { designFormat, formatAtRate, type SceneFormat } from '../../../shared/render/renderers/scene/format'
import {
  DEFAULT_FORMAT,
  type FormatSettings,
  MAX_CHANNELS,
  PRESETS,
  SPATIAL_WEIGHTS,
} from '../../../shared/render/renderers/scene/settings'
import { GainLearner, listenerFormat } from '../../../shared/render/renderers/scene/shared-gains'
import { StackEvaluator } from '../../../shared/stages/stack/stack'
import { countOf } from '../../../shared/words'
import { startTempFile } from '../../files/disk/atomic-write'
import { misnamedWarnings } from '../../files/disk/misnamed'
import { foldedPath, refuseToReplaceInput } from '../../files/disk/same-file'
import { readScene } from '../../files/lab/scene-file'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import { renderSceneToFile } from '../../files/lab/scene-to-file'
import { sofaNamesIn } from '../../files/sofa/folder'
import { readSofa } from '../../files/sofa/reader'
import { stagePathsOf } from '../../files/stage-files'
import {
  bitsOf,
  type LevelOptions,
  peakWarnings,
  withLevelOptions,
  describeWritten,
} from '../options/audio-output'
import { interruptibly } from '../interruptibly'
import {
  HRTF_HELP,
  type JsonOptions,
  loadHrtf,
  loadStack,
  numberOption,
  printError,
  printResult,
  type StackOptions,
  warn,
  wholeOption,
  withExamples,
  withJson,
  withStackOptions,
  workPathsOf,
} from '../options/options'

interface Options extends LevelOptions, StackOptions, JsonOptions, Partial<FormatSettings> {
  readonly output: string
  readonly hrtf?: string
  readonly preset?: number
  readonly gainsFrom?: string
  readonly encoded?: string
  readonly filters?: string
  readonly rate?: number
}

/** Null for direct convolution. */
function settingsOf(options: Options): FormatSettings | null {
  const base = options.preset === undefined ? null : PRESETS[options.preset - 1].settings
  if (!base && (options.channels === undefined || options.preset !== undefined)) {
    const keys = [
      'channels',
      'warping',
      'weight',
      'ratio',
      'focus',
      'gainsFrom',
      'encoded',
      'filters',
    ] as const
    const stray = keys.find((key) => options[key] !== undefined)?.replace('From', '-from')
    if (stray)
      throw new WrongCall(
        `--${stray} does not apply to direct convolution; ${options.preset ? 'choose another --preset' : 'add --channels or --preset'}.`,
      )
    return null
  }
  const usual = base ?? DEFAULT_FORMAT
  const {
    channels = usual.channels,
    warping = usual.warping,
    weight = usual.weight,
    ratio = usual.ratio,
    focus = usual.focus,
  } = options
  if (weight === 'none' && (options.ratio ?? options.focus) !== undefined)
    throw new WrongCall('--ratio and --focus shape a spatial weight, so add --weight.')
  if ((options.encoded ?? options.filters) !== undefined && 2 * channels > LIMITS.audioChannels)
    throw new WrongCall(
      `--encoded and --filters write at most ${LIMITS.audioChannels / 2} channels for each ear, not ${channels}.`,
    )
  return { channels, warping, weight, ratio, focus }
}

async function learnedFormat(folder: string, view: HrtfView, settings: FormatSettings): Promise<SceneFormat> {
  const learner = new GainLearner(settings)
  const names = sofaNamesIn(folder)
  for (const [index, name] of names.entries()) {
    try {
      learner.add(viewOf((await readSofa(join(folder, name))).set))
      if (process.stderr.isTTY) printError(`[${index + 1}/${names.length}] ${name}`)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      warn(`Skipped ${name}: ${error.message}`)
    }
  }
  if (learner.subjects === 0)
    throw new Refusal(`No SOFA file in ${folder} can be learned from, so nothing was written.`)
  return listenerFormat(learner.finish(), view)
}

function checkOutputs(options: Options, inputs: readonly string[]): void {
  const outputs = [options.output, options.encoded, options.filters].filter((path) => path !== undefined)
  if (outputs.includes('')) throw new WrongCall('An output needs the name of a file.')
  const keys = outputs.map((path) => (process.platform === 'linux' ? resolve(path) : foldedPath(path)))
  if (new Set(keys).size < outputs.length)
    throw new WrongCall('--output, --encoded and --filters must name different files.')
  for (const output of outputs) {
    refuseToReplaceInput(output, ...stagePathsOf(options.stage ?? []), ...inputs)
    // An output that cannot be written is found before the long part.
    startTempFile(output).discard()
  }
}

async function renderScene(path: string, options: Options): Promise<void> {
  const settings = settingsOf(options)
  const { project, stack } = await loadStack(options)
  const scene = readScene(path)
  const { sources } = scene
  if (sources.length === 0) throw new Refusal(`${path} has no sources, so there is nothing to render.`)
  const { output, encoded, filters, hrtf, gainsFrom } = options
  const subjects = gainsFrom === undefined ? [] : sofaNamesIn(gainsFrom).map((name) => join(gainsFrom, name))
  checkOutputs(options, [
    path,
    ...workPathsOf(hrtf, options, project),
    ...subjects,
    ...sources.map(({ file }) => file),
  ])

  const sounds = openSceneSounds(sources, options.rate)
  const { sampleRateHz } = sounds
  const loaded = await loadHrtf(hrtf, project, options)
  const { view, notices } = new StackEvaluator(viewOf(loaded.set)).apply(stack)
  const format =
    settings &&
    (gainsFrom === undefined
      ? designFormat(view, settings, sampleRateHz)
      : formatAtRate(await learnedFormat(gainsFrom, view, settings), sampleRateHz))
  const bits = bitsOf(options)
  const job = { scene, sounds, view, format, gainDb: options.gain, bits, output, encoded, filters }
  const summary = await interruptibly((report) => renderSceneToFile(job, report))
  sounds.close()

  const { frames, peakDbfs, encodedLatencyFrames } = summary
  const warnings = [
    ...[...loaded.warnings, ...notices.flat()].map((text) => `${loaded.name}: ${text}`),
    ...sounds.warnings,
  ]
  warnings.push(
    ...peakWarnings(peakDbfs),
    ...[output, encoded, filters].flatMap((file) => (file ? misnamedWarnings(file, 'WAV') : [])),
  )
  for (const text of warnings) warn(text)
  const method = settings
    ? `through ${settings.channels} of the format's channels for each ear`
    : 'by direct convolution'
  const lines = [
    `${describeWritten(output, frames, sampleRateHz, peakDbfs)}, from ${countOf(sources.length, 'source')} ${method}.`,
    encoded &&
      `Wrote ${encoded}: the encoded channels, the left ear's first. They decode ${encodedLatencyFrames} frames later than ${output}.`,
    filters && `Wrote ${filters}: one filter for each encoded channel.`,
  ]
  printResult(
    options,
    {
      output,
      encoded,
      filters,
      sources: sources.length,
      channels: settings?.channels ?? null,
      format: settings,
      sampleRateHz,
      bits,
      ...summary,
      warnings,
    },
    lines.filter(Boolean).join('\n'),
  )
}

export function register(program: Command): void {
  const command = program
    .command('scene')
    .summary('render many still or moving sources for headphones')
    .description(
      'Render a scene file to a binaural WAV file, by direct convolution or through the weighted multi-channel format.',
    )
    .argument('<scene>', 'a JSON file: {"sources": [{"file": "a.wav", "azimuthDeg": 30, "elevationDeg": 0}]}')
    .requiredOption('-o, --output <file>', 'the WAV file to write')
    .option('--hrtf <file>', HRTF_HELP)
    .option(
      '--channels <n>',
      "the format's channels for each ear (default: direct convolution)",
      wholeOption('--channels', 1, MAX_CHANNELS),
    )
    .option(
      '--preset <condition>',
      PRESETS.map(({ condition, title }) => `${condition}: ${title}`).join('; '),
      wholeOption('--preset', 1, PRESETS.length),
    )
    .option(
      '--warping <coefficient>',
      'favour low frequencies; 0 does not (default: 0.76)',
      numberOption('--warping', 0, 0.95),
    )
    .addOption(new Option('--weight <shape>', 'the directions to favour').choices(SPATIAL_WEIGHTS))
    .option(
      '--ratio <ratio>',
      'favoured over rejected weight (default: 64)',
      numberOption('--ratio', 1, 10_000),
    )
    .option('--focus <focus>', 'how narrow the weight is (default: 0)', numberOption('--focus', 0, 0.99))
    .option(
      '--gains-from <folder>',
      'learn gains and delays from these SOFA files, so that the encoding suits any listener',
    )
    .option('--encoded <file>', 'also write the encoded channels')
    .option('--filters <file>', 'also write their decoding filters')
    .option(
      '--rate <Hz>',
      'sample rate (default: the highest among the sources)',
      wholeOption('--rate', LIMITS.minSampleRateHz, LIMITS.maxSampleRateHz),
    )
  withLevelOptions(command).action(renderScene)
  withExamples(
    withJson(withStackOptions(command)),
    'auricle scene street.json --hrtf mine.sofa -o street.wav',
    'auricle scene street.json --channels 4 --encoded channels.wav --filters filters.wav -o street.wav',
  )
}
