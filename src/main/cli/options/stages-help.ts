import { z } from 'zod'
import { STAGES } from '../../../shared/stages/stack/stage-list'
import { STAGE_FILES } from '../../files/stage-files'
import { wrapped } from './help-text'

const NAME_COLUMNS = 22

function unwrapped(schema: z.core.$ZodType): z.core.$ZodType {
  const isWrapper =
    schema instanceof z.ZodDefault || schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault
  return isWrapper ? unwrapped(schema.unwrap()) : schema
}

/** What a parameter may be, and its default. */
function valuesOf(schema: z.core.$ZodType): string {
  const inner = unwrapped(schema)
  if (inner instanceof z.ZodObject) return 'A JSON object'
  if (inner instanceof z.ZodArray) return `A JSON list of up to ${z.toJSONSchema(inner).maxItems}`
  const usual = schema instanceof z.ZodDefault ? ` (${String(schema.def.defaultValue)})` : ''
  if (inner instanceof z.ZodNumber) return `${inner.minValue} to ${inner.maxValue}${usual}`
  return `${inner instanceof z.ZodEnum ? inner.options.join(', ') : 'true, false'}${usual}`
}

function row(name: string, values: string, meaning: string): string {
  return `${`    ${name}`.padEnd(NAME_COLUMNS)}${wrapped(`${values}. ${meaning}.`, NAME_COLUMNS)}`
}

/** A parameter without a description is data that Auricle writes. The keys of a list or an object stand once, below it. */
function rowsOf(parameters: z.ZodRawShape, indent = ''): string[] {
  const objectOf = (schema?: z.core.$ZodType): unknown => {
    const inner = schema && unwrapped(schema)
    return inner instanceof z.ZodArray ? inner.element : inner
  }
  return Object.entries(parameters).flatMap(([name, schema], at, all) => {
    const meaning = z.globalRegistry.get(schema)?.description
    if (meaning === undefined) return []
    const object = objectOf(schema)
    const hasKeys = object instanceof z.ZodObject && object !== objectOf(all.at(at + 1)?.[1])
    return [
      row(indent + name, valuesOf(schema), meaning),
      ...(hasKeys ? rowsOf(object.shape, `${indent} `) : []),
    ]
  })
}

export function stagesHelp(): string {
  const lines = STAGES.flatMap(({ type, title, purpose, parameters }) => {
    const file = STAGE_FILES[type]
    const alias = title.toLowerCase().replaceAll(' ', '-') === type ? '' : ` (${title} in the window)`
    const rows = [...rowsOf(parameters), ...(file ? [row(file.key, 'A path', file.help)] : [])]
    return [`  ${type}${alias}`, `    ${wrapped(purpose, 4)}`, ...rows]
  })
  return [
    "\nStages, with each parameter's values and default. enabled=false bypasses one.",
    `Lists need JSON: '{"type":"eq","filters":[{"frequencyHz":3000,"gainDb":-2}]}'`,
    ...lines,
  ].join('\n')
}
