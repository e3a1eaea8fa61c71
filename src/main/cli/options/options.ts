import { type Command, Option } from 'commander'
import { type Reading, type ReadingKey, setReadingSchema } from '../../../shared/hrtf/reading'
import type { Project } from '../../../shared/project/project'
import { WrongCall } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { parseTypedNumber } from '../../../shared/typed-numbers'
import { listOf } from '../../../shared/words'
import { bundledSetPath } from '../../files/resources'
import { refuseToReplaceInput } from '../../files/disk/same-file'
import { type LoadedSource, loadSource, openSource } from '../../files/sets/source-file'
import { withRange, wrapped } from './help-text'

export interface StackOptions extends Readonly<Reading> {
  readonly stage?: readonly string[]
  readonly project?: string
  /** Where the command has one. */
  readonly output?: string
}

export interface JsonOptions {
  readonly json?: boolean
}

export interface Work {
  readonly loaded: LoadedSource
  readonly stack: Stage[]
  readonly project: Project | null
}

export const HRTF_HELP = "a SOFA or HeSuVi file (default: the project's source, or the bundled MIT KEMAR)"

const READING_FLAGS: Record<ReadingKey, [flag: string, help: string]> = {
  phaseSign: [
    '--phase-sign',
    'overrule what is assumed of a set of spectra; in standard, a delay is exp(-jwt)',
  ],
  speakerOrder: [
    '--speaker-order',
    "the same for a set in a WAV file; pairs is Impulcifer's FL FR FC BL BR SL SR",
  ],
  furtherPairs: ['--further-pairs', 'what such a file holds after those seven'],
}
const READING_KEYS = Object.keys(READING_FLAGS) as ReadingKey[]

let stagesText = ''

/** Commander cannot wait for its help, and a call that names no stage should not load them all. So this comes first. */
export async function prepareHelp(): Promise<void> {
  stagesText = (await import('./stages-help')).stagesHelp()
}

export function withStackOptions(command: Command): Command {
  command
    .option(
      '--stage <stage>',
      'add a stage, as type, type:key=value,key=value or JSON (repeatable)',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('--project <file>', "start from a project's source and stack")
  for (const key of READING_KEYS) {
    const [flag, help] = READING_FLAGS[key]
    const option = new Option(`${flag} <choice>`, help)
    command.addOption(option.choices(setReadingSchema.shape[key].unwrap().options))
  }
  return command.addHelpText('after', () => stagesText)
}

export function withJson(command: Command): Command {
  return command.option('--json', 'print the result as one JSON object')
}

/** Details that the manual leaves to `--help`. */
export function withNotes(command: Command, ...notes: string[]): Command {
  return command.addHelpText('after', () => `\n${notes.map((note) => wrapped(note)).join('\n\n')}`)
}

/** Ends the command's help. Each example is a whole command line. */
export function withExamples(command: Command, ...examples: string[]): Command {
  const heading = examples.length > 1 ? 'Examples' : 'Example'
  return command.addHelpText('after', `\n${heading}:\n${examples.map((line) => `  ${line}`).join('\n')}`)
}

/** The project's stages, then those of `--stage`. A wrong call is found before any file is read. */
export async function loadStack(options: StackOptions): Promise<Omit<Work, 'loaded'>> {
  const { stage: texts = [], project: path, output } = options
  if (texts.length === 0 && path === undefined) return { project: null, stack: [] }
  const { loadStages, stagePathsOf } = await import('../../files/stage-files')
  if (output) refuseToReplaceInput(output, ...stagePathsOf(texts))
  const added = await loadStages(texts, (named) => output && refuseToReplaceInput(output, named))
  const project =
    path === undefined ? null : (await import('../../files/project-file')).readProject(path).project
  return { project, stack: [...(project?.stack ?? []), ...added] }
}

/**
 * The named file, or else the project's source, or else the bundled set. A warning about a guess names its flag.
 * Every command reports these warnings, so those of a `--stage` that changes nothing are among them.
 */
export async function loadHrtf(
  hrtfPath: string | undefined,
  project: Project | null,
  options: StackOptions,
): Promise<LoadedSource> {
  const given = READING_KEYS.filter((key) => options[key] !== undefined)
  const reading: Reading = Object.fromEntries(given.map((key) => [key, options[key]]))
  const source = project?.source ?? { kind: 'bundled' }
  const loaded = await (hrtfPath === undefined
    ? loadSource(source.kind === 'file' ? { ...source, reading: { ...source.reading, ...reading } } : source)
    : openSource(hrtfPath, reading))
  const warnings = loaded.warnings.map((warning) => {
    const assumed = loaded.assumptions.find(({ text }) => text === warning)
    if (!assumed || reading[assumed.key] === assumed.value) return warning
    const others = assumed.choices.filter((choice) => choice !== assumed.value)
    return `${warning.slice(0, -1)}; to change that, use ${READING_FLAGS[assumed.key][0]} ${listOf(others, 'or')}.`
  })
  for (const key of given)
    if (!loaded.assumptions.some((assumed) => assumed.key === key && assumed.value === reading[key]))
      warnings.push(`${READING_FLAGS[key][0]} ${reading[key]} does not apply to this file, and is ignored.`)
  if (options.stage)
    warnings.push(...(await import('../../files/stage-files')).idleStageWarnings(options.stage))
  return { ...loaded, warnings }
}

/** The files that `loadWork` reads, which an output must not replace. */
export function workPathsOf(
  hrtfPath: string | undefined,
  options: StackOptions,
  project: Project | null,
): string[] {
  const source = project?.source.kind === 'file' ? project.source.path : undefined
  return [hrtfPath, options.project, source, bundledSetPath()].filter((path) => path !== undefined)
}

/** Prints nothing: the caller decides what to do with `loaded.warnings`. */
export async function loadWork(hrtfPath: string | undefined, options: StackOptions): Promise<Work> {
  const { project, stack } = await loadStack(options)
  return { loaded: await loadHrtf(hrtfPath, project, options), stack, project }
}

export function printResult(options: JsonOptions, json: object, text: string): void {
  process.stdout.write(`${options.json ? JSON.stringify(json, null, 2) : text.trimEnd()}\n`)
}

/** One line on standard error. A file's name or attributes cannot break the line or steer the terminal. */
export function printError(text: string): void {
  process.stderr.write(`${text.trim().replace(/\s*\p{Cc}+\s*/gu, ' ')}\n`)
}

export function warn(text: string): void {
  printError(`Warning: ${text}`)
}

/** A parser for an option's value: `.option('--gain <dB>', '…', numberOption('--gain', -60, 60))`. */
export function numberOption(name: string, min: number, max: number): (text: string) => number {
  return withRange(min, max, (text) => {
    const value = parseTypedNumber(text)
    if (value === undefined || value < min || value > max)
      throw new WrongCall(`${name} must be a number from ${min} to ${max}, not ${quote(value ?? text)}.`)
    return value
  })
}

export function wholeOption(name: string, min: number, max: number): (text: string) => number {
  return withRange(min, max, (text) => {
    const value = numberOption(name, min, max)(text)
    if (!Number.isInteger(value)) throw new WrongCall(`${name} must be a whole number, not ${value}.`)
    return value
  })
}

/** The parser of `--output`. An empty name usually comes from a shell variable that was not set. */
export function outputOption(path: string): string {
  if (path === '') throw new WrongCall('--output needs the name of a file.')
  return path
}
