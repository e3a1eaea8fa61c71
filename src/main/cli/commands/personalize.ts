import { existsSync, mkdirSync, statSync } from 'node:fs'
import { basename, extname, join } from 'node:path'
import type { Command } from 'commander'
import {
  hasHeadphoneCorrection,
  HEADPHONE_CORRECTION_REMARK,
} from '../../../shared/export/headphone-correction'
import { exportSetupOf } from '../../../shared/export/loudspeakers'
import { type ExportSettings, extensionOf, TARGETS } from '../../../shared/export/targets'
import { asMemoryRefusal, Refusal, WrongCall } from '../../../shared/refusal'
import { STANDARD_SETUP } from '../../../shared/render/loudspeaker-setup'
import { heardRoomOf } from '../../../shared/render/room/settings'
import { type ExportOptions, exportSet, type ExportSummary } from '../../files/export/export-set'
import { stageAsGiven } from '../../files/export/stage-summary'
import { asFileRefusal } from '../../files/disk/file-errors'
import { programmeLayoutOf } from '../../files/programme/programmes'
import { bundledSetPath } from '../../files/resources'
import { foldedPath, refuseToReplaceInput } from '../../files/disk/same-file'
import {
  type CorrectionFlag,
  type ExportFlags,
  settingsAsAsked,
  stackAsAsked,
  withCorrectionOption,
  withExportOptions,
} from '../options/export-options'
import { Interrupted, interruptibly } from '../interruptibly'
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
} from '../options/options'
import { roomAsAsked, type RoomOptions, roomPathsOf, withRoomOptions } from '../options/room-options'
import { expandWildcards } from '../options/wildcards'

interface Options extends CorrectionFlag, ExportFlags, RoomOptions, StackOptions, JsonOptions {
  readonly output: string
}

interface Written extends Omit<ExportSummary, 'notices' | 'command'> {
  readonly input: string
  readonly output: string
  readonly warnings: string[]
  readonly command?: string
}

type Plan = Omit<Work, 'loaded'> &
  Pick<ExportOptions, 'loudspeakers' | 'room'> & {
    readonly settings: ExportSettings
    readonly warnings: string[]
  }

async function planOf(options: Options): Promise<Plan> {
  const settings = settingsAsAsked(options)
  const { target } = settings
  const { format } = TARGETS[target]
  const { project, stack } = await loadStack(options)
  const heardRoom = project && heardRoomOf(project.room)
  const room = await roomAsAsked(options, project, format === 'matrix' ? heardRoom : null)
  if (!room && options.layout !== undefined && format === 'sofa' && target !== 'libmysofa')
    throw new WrongCall('--layout places the loudspeakers of a room, so it needs --room.')
  const stored = project?.loudspeakers ?? STANDARD_SETUP
  const layout = options.layout ?? stored.layout
  const programmeLayout =
    project && layout === null && !(format === 'sofa' && room) ? programmeLayoutOf(project) : undefined
  const warnings = [
    heardRoom &&
      !room &&
      options.room === undefined &&
      format !== 'sofa' &&
      "The project's room is on, and is left out: add --room project to export it.",
    project &&
      layout === null &&
      !programmeLayout &&
      format === 'matrix' &&
      "The layout of the project's programme cannot be read, so the export is for 7.1: name another with --layout.",
  ].filter((warning) => typeof warning === 'string')
  const loudspeakers = exportSetupOf(target, { ...stored, layout }, programmeLayout)
  return { project, stack: stackAsAsked(stack, options), settings, room, loudspeakers, warnings }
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
  refuseToReplaceInput(output, ...roomPathsOf(plan.room))
  const loaded = await loadHrtf(input, plan.project, options)
  if (folder !== undefined) makeFolder(folder)
  const { stack, settings, room, loudspeakers } = plan
  const withCompanion = options.target !== undefined
  const { notices, command, ...summary } = await interruptibly(
    (report) => exportSet(output, loaded.set, stack, settings, { withCompanion, loudspeakers, room, report }),
    'export',
  )
  const warnings = [...loaded.warnings, ...notices, ...plan.warnings]
  for (const warning of warnings) warn(`${loaded.name}: ${warning}`)
  return { input: input ?? sourcePathOf(plan), output, ...summary, warnings, command: command ?? undefined }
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
  const keys = outputs.map(foldedPath)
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
    } catch (thrown) {
      const error = asMemoryRefusal(thrown)
      if (!(error instanceof Refusal) || error instanceof Interrupted) throw error
      failed.push({ input, error: error.message })
      printError(`${count} ${error.message}`)
    }
  }
  const lines = [`Wrote ${written.length} of ${inputs.length} sets to ${folder}.`]
  if (written.length > 0 && hasHeadphoneCorrection(plan.stack)) lines.push(HEADPHONE_CORRECTION_REMARK)
  printResult(options, { output: folder, stages: stagesOf(plan), written, failed }, lines.join('\n'))
  if (failed.length > 0) process.exitCode = 1
}

export function register(program: Command): void {
  const command = program
    .command('personalize')
    .summary('apply stages to a set and export it')
    .description('Apply a stack of stages and export the result. With no stage, only convert.')
    .argument('[hrtf...]', "SOFA or HeSuVi files (default: the project's source, or the bundled MIT KEMAR)")
    .requiredOption('-o, --output <path>', 'the file to write; a folder when there are several inputs')
    .option(
      '--layout <layout>',
      "the loudspeakers of a convolver, of sofalizer's command or of a SOFA file's room (default: the project's, or 7.1)",
    )
    .action(async (paths: string[], options: Options) => {
      const inputs = expandWildcards(paths)
      if (options.output === '') throw new WrongCall('--output needs the name of a file or folder.')
      const plan = await planOf(options)
      await (inputs.length > 1
        ? personalizeMany(inputs, plan, options)
        : personalizeOne(inputs[0], plan, options))
    })
  withExamples(
    withJson(
      withStackOptions(
        withRoomOptions(
          withCorrectionOption(withExportOptions(command)),
          "off, but the project's for convolver and equalizer-apo",
        ),
      ),
    ),
    'auricle personalize --stage diffuse-field --stage bass --stage cues:gainDb=7 -o mine.sofa',
    'auricle personalize a.sofa b.sofa --project mine.auricle --rate 48000 -o personal',
    'auricle personalize --project mine.auricle --target pipewire -o mine.wav',
    'auricle personalize --project mine.auricle --target convolver --layout 7.1.4 -o mine.wav',
  )
}
