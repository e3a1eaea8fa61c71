import { existsSync, mkdirSync, statSync } from 'node:fs'
import { basename, extname, join, resolve } from 'node:path'
import type { Command } from 'commander'
import { type ExportSettings, extensionOf } from '../../shared/hrtf/export-targets'
import { Refusal, WrongCall } from '../../shared/refusal'
import { directionsOf, parseLayout } from '../../shared/render/layouts'
import { arrange, STANDARD_SETUP } from '../../shared/render/loudspeaker-setup'
import { ffmpegCommand } from '../files/export/companions'
import { type ExportOptions, type ExportSummary, exportSet } from '../files/export/export-set'
import { asFileRefusal } from '../files/file-errors'
import { bundledSetPath } from '../files/resources'
import { refuseToReplaceInput } from '../files/same-file'
import { stageAsGiven } from '../files/export/stage-summary'
import { type ExportFlags, settingsAsAsked, withExportOptions } from './export-options'
import {
  type JsonOptions,
  loadHrtf,
  loadStack,
  printError,
  printResult,
  type StackOptions,
  warn,
  withExamples,
  withJson,
  withStackOptions,
  type Work,
} from './options'
import { roomAsAsked, type RoomOptions, roomPathsOf, withRoomOptions } from './room-options'
import { withHeldSignals } from './signals'

interface Options extends ExportFlags, RoomOptions, StackOptions, JsonOptions {
  readonly output: string
  readonly layout?: string
}

interface Written extends Omit<ExportSummary, 'notices'> {
  readonly input: string
  readonly output: string
  readonly warnings: string[]
  /** For FFmpeg's headphone filter, how to use the file. */
  readonly command?: string
}

type Plan = Omit<Work, 'loaded'> & Pick<ExportOptions, 'baked'> & { readonly settings: ExportSettings }

async function planOf(options: Options): Promise<Plan> {
  const settings = settingsAsAsked(options)
  if (options.layout !== undefined && extensionOf(settings.target) !== 'sofa')
    throw new WrongCall('--layout is for SOFA files; the WAV formats always hold the loudspeakers of 7.0.')
  const work = { ...(await loadStack(options)), settings }
  const room = await roomAsAsked(options, work.project, null)
  if (!room && options.layout !== undefined)
    throw new WrongCall('--layout places the loudspeakers of a room, so it needs --room.')
  if (!room) return work
  const setup = work.project?.loudspeakers ?? STANDARD_SETUP
  const layout = parseLayout(options.layout ?? setup.layout ?? '7.0')
  const directions = directionsOf(arrange(layout, { ...STANDARD_SETUP, places: setup.places }))
  return { ...work, baked: { room, directions } }
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory()
}

function refuseToReplace(outputs: readonly string[], inputs: readonly string[], { project }: Options): void {
  for (const output of outputs) refuseToReplaceInput(output, ...inputs, ...(project ? [project] : []))
}

function outputIn(folder: string, input: string, { settings }: Plan): string {
  return join(folder, `${basename(input, extname(input))}.${extensionOf(settings.target)}`)
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true })
  } catch (error) {
    throw asFileRefusal(error, folder, 'write')
  }
}

function sourcePathOf({ project }: Plan): string {
  return project?.source.kind === 'file' ? project.source.path : bundledSetPath()
}

function describe({ output, directions, taps, sampleRateHz, companion }: Written): string {
  const files = companion ? `${output} and ${companion}` : output
  return `Wrote ${files}: ${directions} directions, ${taps} taps at ${sampleRateHz} Hz.`
}

/** `folder` is made only once there is a set to put in it. */
async function write(
  input: string | undefined,
  output: string,
  plan: Plan,
  options: Options,
  folder?: string,
): Promise<Written> {
  refuseToReplaceInput(output, ...roomPathsOf(plan.baked?.room))
  const loaded = await loadHrtf(input, plan.project)
  if (folder !== undefined) makeFolder(folder)
  const { notices, ...summary } = await withHeldSignals((beforeWrite) =>
    exportSet(output, loaded.set, plan.stack, plan.settings, {
      withCompanion: options.target !== undefined,
      baked: plan.baked,
      beforeWrite,
    }),
  )
  const warnings = [...loaded.warnings, ...notices]
  for (const warning of warnings) warn(`${loaded.name}: ${warning}`)
  const command =
    plan.settings.target === 'ffmpeg'
      ? ffmpegCommand(output, summary.sampleRateHz, 'IN.wav', 'OUT.wav')
      : undefined
  return { input: input ?? sourcePathOf(plan), output, ...summary, warnings, command }
}

function stagesOf({ stack }: Plan): string[] {
  return stack.filter(({ enabled }) => enabled).map((stage) => stageAsGiven(stage))
}

async function personalizeOne(input: string | undefined, plan: Plan, options: Options): Promise<void> {
  const source = input ?? sourcePathOf(plan)
  const folder = /[/\\]$/.test(options.output) || isFolder(options.output) ? options.output : undefined
  const output = folder === undefined ? options.output : outputIn(folder, source, plan)
  refuseToReplace([output], [source], options)
  const written = await write(input, output, plan, options, folder)
  const lines = [describe(written), ...written.remarks, ...(written.command ? [written.command] : [])]
  printResult(options, { ...written, stages: stagesOf(plan) }, lines.join('\n'))
}

async function personalizeMany(inputs: readonly string[], plan: Plan, options: Options): Promise<void> {
  const folder = options.output
  if (existsSync(folder) && !isFolder(folder))
    throw new WrongCall(`With several inputs the output is a folder, but ${folder} is a file.`)
  const outputs = inputs.map((input) => outputIn(folder, input, plan))
  // Some file systems take names that differ only in case for one.
  const keys = outputs.map((output) => resolve(output).toLowerCase())
  const clash = keys.findIndex((key, index) => keys.indexOf(key) !== index)
  if (clash >= 0)
    throw new WrongCall(
      `${inputs[keys.indexOf(keys[clash])]} and ${inputs[clash]} would both be written to ${outputs[clash]}; rename one.`,
    )
  refuseToReplace(outputs, inputs, options)

  const written: Written[] = []
  const failed: { input: string; error: string }[] = []
  for (const [index, input] of inputs.entries()) {
    const count = `[${index + 1}/${inputs.length}]`
    try {
      const result = await write(input, outputs[index], plan, options, folder)
      written.push(result)
      printError(`${count} ${describe(result)}`)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      failed.push({ input, error: error.message })
      printError(`${count} ${error.message}`)
    }
  }
  const text = `Wrote ${written.length} of ${inputs.length} sets to ${folder}.`
  printResult(options, { output: folder, stages: stagesOf(plan), written, failed }, text)
  if (failed.length > 0) process.exitCode = 1
}

export function register(program: Command): void {
  const command = program
    .command('personalize')
    .summary('apply stages to a set and export it')
    .description('Apply a stack of stages and export the result. With no stage, only convert.')
    .argument('[hrtf...]', "SOFA or HeSuVi files (default: the project's source, or the bundled MIT KEMAR)")
    .requiredOption('-o, --output <path>', 'the file to write; a folder when there are several inputs')
    .option('--layout <layout>', "with --room, the loudspeakers to export (default: the project's, or 7.0)")
    .action(async (inputs: string[], options: Options) => {
      if (options.output === '') throw new WrongCall('--output needs the name of a file or folder.')
      const plan = await planOf(options)
      await (inputs.length > 1
        ? personalizeMany(inputs, plan, options)
        : personalizeOne(inputs[0], plan, options))
    })
  withExamples(
    withJson(withStackOptions(withRoomOptions(withExportOptions(command), 'off'))),
    'auricle personalize --stage diffuse-field --stage bass --stage cues:gainDb=7 -o mine.sofa',
    'auricle personalize a.sofa b.sofa --project mine.auricle --rate 48000 -o personal',
    'auricle personalize --project mine.auricle --target pipewire -o mine.wav',
  )
}
