import { WrongCall } from '../../refusal'
import { parseTypedNumber } from '../../typed-numbers'
import { listOf } from '../../words'
import { describeProblem, isRecord, quote } from './schema-problem'
import {
  defaultStage,
  definitionOf,
  numberSpecsOf,
  type Stage,
  STAGE_TYPES,
  stageSchema,
  type StageType,
} from './stage-list'

function checkType(type: unknown): StageType {
  const known = STAGE_TYPES.find((name) => name === type)
  if (known) return known
  const cause = type === undefined ? 'A stage needs a "type"' : `There is no stage ${quote(type)}`
  throw new WrongCall(`${cause}; the stages are ${listOf(STAGE_TYPES, 'and')}.`)
}

/** Fills in the defaults, or throws a `WrongCall` that names the first fault. */
export function checkStage(input: unknown): Stage {
  if (!isRecord(input)) throw new WrongCall(`A stage must be an object with a "type", not ${quote(input)}.`)
  const type = checkType(input.type)
  const names = Object.keys(definitionOf(type).parameters)
  const unknown = Object.keys(input).find((key) => !['type', 'enabled', ...names].includes(key))
  if (unknown !== undefined)
    throw new WrongCall(
      `The ${type} stage has no parameter ${quote(unknown)}; it takes ${listOf(names, 'and') || 'none'}.`,
    )

  const result = stageSchema.safeParse(input)
  if (result.success) return result.data
  const [issue] = result.error.issues
  const name = String(issue.path[0])
  const spec = numberSpecsOf(type)[name]
  const problem = spec
    ? `${name} must be a ${issue.code === 'invalid_type' && issue.expected === 'int' ? 'whole ' : ''}number from ${spec.min} to ${spec.max}, not ${quote(input[name])}`
    : describeProblem(issue, input)
  throw new WrongCall(`In the ${type} stage, ${problem}.`)
}

function parseValue(text: string): unknown {
  const word = /^[a-z-]{1,20}$/i.test(text) ? text.toLowerCase() : text
  return word === 'true' ? true : word === 'false' ? false : (parseTypedNumber(text) ?? word)
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    throw new WrongCall(
      `The stage is not valid JSON; write it like {"type":"cues","gainDb":10}, quoted for your shell.`,
    )
  }
}

const PATH_SETTING = /^\s*(file|model)\s*=/i

/** The stage's own spelling of a key that was typed in any letter case. */
function keyOf(typed: string, type: StageType): string | undefined {
  const keys = ['enabled', 'file', 'model', ...Object.keys(definitionOf(type).parameters)]
  return keys.find((key) => key.toLowerCase() === typed.trim().toLowerCase())
}

/** A path may hold commas, so it runs on until the next of the stage's own keys. A number may hold one. */
function settingsOf(text: string, type: StageType): string[] {
  const settings: string[] = []
  for (const part of text.split(',')) {
    const startsSetting = part.includes('=') && keyOf(part.split('=')[0], type) !== undefined
    const last = settings.at(-1) ?? ''
    const isFraction =
      /^\d+\s*$/.test(part) && parseTypedNumber(`${last.split('=')[1]},${part}`) !== undefined
    if (isFraction || (!startsSetting && PATH_SETTING.test(last))) settings[settings.length - 1] += `,${part}`
    else settings.push(part)
  }
  return settings
}

/** Reads `type`, `type:key=value,key=value` or a JSON object. */
export function parseStage(text: string): Stage {
  return checkStage(splitStage(text))
}

/** What `parseStage` reads, before its parameters are checked. */
export function splitStage(text: string): unknown {
  if (/^\s*[{[]/.test(text)) return parseJson(text)
  const [head, ...rest] = text.split(':')
  const type = checkType(head.trim().toLowerCase())
  const values = new Map<string, unknown>([['type', type]])
  for (const setting of settingsOf(rest.join(':'), type)) {
    if (setting.trim() === '') continue
    const equals = setting.indexOf('=')
    if (equals < 0)
      throw new WrongCall(
        `In the ${type} stage, ${quote(setting)} is not key=value; commas separate settings, and decimals take a point.`,
      )
    const typed = setting.slice(0, equals).trim()
    const key = keyOf(typed, type) ?? typed
    if (values.has(key)) throw new WrongCall(`In the ${type} stage, ${quote(key)} is given twice.`)
    const value = setting.slice(equals + 1).trim()
    values.set(key, PATH_SETTING.test(setting) ? value.replace(/^"(.*)"$/, '$1') : parseValue(value))
  }
  return Object.fromEntries(values)
}

function fitsShortForm(value: unknown): boolean {
  if (typeof value === 'string') return /^[\w./-]+$/.test(value) && parseValue(value) === value
  return typeof value === 'number' || typeof value === 'boolean'
}

/** Without what a fit records of its listener, such as their answers and their hearing. The sound is the same. */
export function withoutRecords(stage: Stage): Stage {
  return stage.type === 'fit'
    ? { ...stage, trials: [], highestHz: undefined, findings: undefined, blindCheck: undefined }
    : stage
}

/**
 * Text that `parseStage` reads back to an equal stage, less a fit's records, which stay in the project.
 * Simple values are always written, so the text is a
 * record by itself. Lists, objects and a fit's target are written, as JSON, only where they differ from the default.
 * So is the diffuse field's `ears`, which keeps the text that scripts have read from `--json`.
 */
export function formatStage(stage: Stage): string {
  const defaults: Record<string, unknown> = defaultStage(stage.type)
  const isDefault = (key: string, value: unknown): boolean =>
    JSON.stringify(value) === JSON.stringify(defaults[key])
  const isQuiet = (key: string): boolean =>
    key === 'enabled' || key === 'target' || (stage.type === 'diffuse-field' && key === 'ears')
  const settings = Object.entries(withoutRecords(stage)).filter(
    ([key, value]) =>
      key !== 'type' &&
      value !== undefined &&
      !((isQuiet(key) || typeof value === 'object') && isDefault(key, value)),
  )
  if (!settings.every(([, value]) => fitsShortForm(value)))
    return JSON.stringify({ type: stage.type, ...Object.fromEntries(settings) })
  const list = settings.map(([key, value]) => `${key}=${String(value)}`).join(',')
  return list ? `${stage.type}:${list}` : stage.type
}
