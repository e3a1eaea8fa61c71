/** What every function of the library does with its caller's arguments, and with its own errors. */
import { fileURLToPath } from 'node:url'
import type { z } from 'zod'
import type { ReportProgress } from '../../shared/progress'
import { asMemoryRefusal, messageOf, Refusal, WrongCall } from '../../shared/refusal'
import { describeProblem, isRecord, quote } from '../../shared/stages/stack/schema-problem'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { checkSampleRate } from '../files/disk/file-errors'
import { idleStageWarnings, loadStages, stagePathsOf } from '../files/stage-files'
import type * as Api from './api'

export interface Call {
  /** Throws once the caller has aborted. */
  readonly report: ReportProgress
  readonly warn: (warnings: readonly string[]) => void
}

/** The code that the library shares with the command line names a remedy by its flag. */
const OPTION_NAMES: Readonly<Record<string, string>> = {
  gain: 'gainDb',
  peak: 'peakDbfs',
  'as-heard': 'asHeard',
}
const FLAG = /(?<=^|\s)--(gain|peak|as-heard|bits|layout|map|stream|grid|target)\b/g

function withOptionNames(text: string): string {
  return text.replace(FLAG, (_, flag: string) => OPTION_NAMES[flag] ?? flag)
}

export async function call<Result>(
  given: Api.Options | undefined,
  work: (call: Call) => Promise<Result>,
): Promise<Result> {
  const { signal, onProgress, onWarning } = given ?? {}
  let done = -1
  const stopIfAborted = (): void => {
    if (signal?.aborted) throw signal.reason
  }
  const advance = (fraction: number): void => {
    if (fraction > done) onProgress?.((done = fraction))
  }
  function report(fraction: number): void {
    stopIfAborted()
    advance(fraction)
    stopIfAborted()
  }
  try {
    report(0)
    const result = await work({
      report,
      warn: (texts) => texts.forEach((text) => onWarning?.(withOptionNames(text))),
    })
    advance(1)
    return result
  } catch (error) {
    stopIfAborted()
    if (error instanceof Refusal) error.message = withOptionNames(error.message)
    throw asMemoryRefusal(error)
  }
}

export function parsed<Value>(schema: z.ZodType<Value>, input: unknown, name = 'options'): Value {
  const result = schema.safeParse(input)
  if (result.success) return result.data
  const [issue] = result.error.issues
  throw new WrongCall(`${describeProblem({ ...issue, path: [name, ...issue.path] }, { [name]: input })}.`)
}

function isUrl(value: unknown): value is { href: string } {
  return isRecord(value) && typeof value.href === 'string'
}

export function pathOf(given: unknown): string {
  const path = isUrl(given) ? given.href : given
  if (typeof path !== 'string' || path === '' || path.includes('\0'))
    throw new WrongCall(`A file is named by a path or a file URL, not by ${quote(given)}.`)
  if (!isUrl(given) && !/^(file|https?):\/\//i.test(path)) return path
  if (!/^file:/i.test(path)) throw new WrongCall(`${path} is not a file URL; download it first.`)
  try {
    return fileURLToPath(path)
  } catch (error) {
    throw new WrongCall(`${path} names no file on this machine (${messageOf(error)}).`)
  }
}

function textOf(stage: Api.Stage): string {
  if (typeof stage === 'string') return stage
  if (!isRecord(stage)) throw new WrongCall(`A stage must be text or an object, not ${quote(stage)}.`)
  const paths = ['file', 'model'].filter(
    (key) => isUrl(stage[key]) || (stage[key] && typeof stage[key] === 'string'),
  )
  return JSON.stringify({ ...stage, ...Object.fromEntries(paths.map((key) => [key, pathOf(stage[key])])) })
}

/** `beforeReading` gets each file that a stage names. */
export async function stackOf(
  stages: readonly Api.Stage[],
  { warn }: Call,
  beforeReading?: (path: string) => void,
): Promise<Stage[]> {
  if (!Array.isArray(stages)) throw new WrongCall('The stages must be an array.')
  const texts = stages.map(textOf)
  if (beforeReading) stagePathsOf(texts).forEach((path) => beforeReading(path))
  const stack = await loadStages(texts, beforeReading)
  warn(idleStageWarnings(texts))
  return stack
}

/** A caller may build a set of its own, which no reader has checked. */
export function checked(set: Api.HrtfSet): Api.HrtfSet {
  if (!isRecord(set)) throw new WrongCall(`A set must be an object such as readSet gives, not ${quote(set)}.`)
  const { positions, taps, responses, sampleRateHz } = set
  if (!responses?.length || responses.length !== 2 * taps * positions?.length)
    throw new WrongCall('A set needs two responses of `taps` samples for each of its positions.')
  if (!responses.every(Number.isFinite)) throw new WrongCall('The set has a sample that is not a number.')
  checkSampleRate('The set', sampleRateHz)
  return set
}
