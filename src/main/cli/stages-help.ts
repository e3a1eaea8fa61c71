import { z } from 'zod'
import { MOST_FILTERS, regionSchema, stageFilterSchema } from '../../shared/stages/design/eq-filters'
import { STAGES } from '../../shared/stages/stack/stage-list'
import { STAGE_FILES } from '../files/stage-files'

const NAME_COLUMNS = 16

/** What a parameter may be, and its default. Undefined for one that only JSON can hold. */
function valuesOf(schema: z.core.$ZodType | undefined): string | undefined {
  const inner = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? schema.unwrap() : schema
  const isPlain = inner instanceof z.ZodNumber || inner instanceof z.ZodBoolean || inner instanceof z.ZodEnum
  if (!isPlain) return undefined
  const usual = schema instanceof z.ZodDefault ? ` (${String(schema.def.defaultValue)})` : ''
  if (inner instanceof z.ZodNumber) return `${inner.minValue} to ${inner.maxValue}${usual}`
  return `${inner instanceof z.ZodEnum ? inner.options.join(', ') : 'true, false'}${usual}`
}

function row(name: string, values: string): string {
  return `      ${name.padEnd(NAME_COLUMNS)} ${values}`
}

function rowsOf(parameters: z.ZodRawShape, indent = ''): string[] {
  return Object.entries(parameters).flatMap(([name, schema]) => {
    const values = valuesOf(schema)
    return values ? row(indent + name, values) : []
  })
}

const EQ_ROWS = [
  row(
    'filters',
    `up to ${MOST_FILTERS}, as JSON: {"type":"eq","filters":[{"frequencyHz":3000,"gainDb":-2}]}`,
  ),
  ...rowsOf(stageFilterSchema.shape, ' '),
  row(' region', 'an object; without one, everywhere'),
  ...rowsOf(regionSchema.shape, '  '),
]

export function stagesHelp(): string {
  const lines = STAGES.flatMap(({ type, title, purpose, parameters }) => {
    const file = STAGE_FILES[type]
    const rows = [
      ...(type === 'eq' ? EQ_ROWS : rowsOf(parameters)),
      ...(file ? [row(file.key, `a path: ${file.filter.name}`)] : []),
    ]
    const alias = title.toLowerCase().replaceAll(' ', '-') === type ? '' : ` (${title} in the window)`
    return [`  ${type}${alias}`, `    ${purpose}`, ...rows]
  })
  return `\nStages, with each parameter's values and default:\n${lines.join('\n')}`
}
