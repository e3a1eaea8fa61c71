import { z } from 'zod'
import { STAGE_FILES } from '../../src/main/files/stage-files'
import { exportSettingsSchema } from '../../src/shared/export/targets'
import { STAGES } from '../../src/shared/stages/stack/stage-list'

type Schema = z.core.JSONSchema.JSONSchema

function schemaOf(schema: z.ZodType): Schema {
  return z.toJSONSchema(schema, { io: 'input' })
}

function commentOf({ description, minimum, maximum, default: usual }: Schema): string {
  if (description === undefined) return ''
  const range = minimum !== undefined && `From ${minimum} to ${maximum}`
  const byDefault = usual !== undefined && typeof usual !== 'object' && `Default: ${String(usual)}`
  return `/** ${[description, range, byDefault].filter(Boolean).join('. ')}. */\n`
}

function fieldsOf({ properties = {}, required = [], additionalProperties }: Schema): string[] {
  const fields = Object.entries(properties as Record<string, Schema>).map(
    ([name, field]) =>
      `${commentOf(field)}readonly ${name}${required.includes(name) ? '' : '?'}: ${typeOf(field)}`,
  )
  return additionalProperties === false ? fields : [...fields, 'readonly [key: string]: unknown']
}

function typeOf(schema: Schema): string {
  const alternatives = schema.anyOf ?? schema.oneOf
  if (alternatives) return alternatives.map(typeOf).join(' | ')
  if ('const' in schema || schema.enum)
    return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(' | ')
  if (schema.type === 'object') return `{${fieldsOf(schema).join('\n')}}`
  if (schema.type === 'array') {
    // A tuple is typed as a list, since `[1, 2]` in a variable widens to one.
    const items = (schema.prefixItems ?? [schema.items]) as Schema[]
    return `readonly (${[...new Set(items.map(typeOf))].join(' | ')})[]`
  }
  if (schema.type === undefined) throw new Error(`No type is known for ${JSON.stringify(schema)}.`)
  return schema.type === 'integer' ? 'number' : schema.type
}

/** The declarations that follow from the schemas of the stages and of an export. */
export function libraryTypes(): string {
  const stages = STAGES.map(({ type, purpose, parameters }) => {
    const { properties = {}, ...schema } = schemaOf(z.strictObject(parameters))
    const file = STAGE_FILES[type]
    const others = Object.entries(properties).filter(([name]) => name !== file?.key)
    const fields = fieldsOf({ ...schema, properties: Object.fromEntries(others) })
    if (file) {
      const data = properties[file.key] as Schema | undefined
      fields.push(
        `/** ${file.help}. */\nreadonly ${file.key}?: string | FileUrl${data ? ` | ${typeOf(data)}` : ''}`,
      )
    }
    return `/** ${purpose} */\n'${type}': ${fields.length > 0 ? `{\n${fields.join('\n')}}` : 'Record<never, never>'}`
  })
  const { target, grid } = exportSettingsSchema.shape
  return `// Written by "npm run generate" from the schemas. Do not edit it.

/** A \`URL\`. */
export interface FileUrl {
  readonly href: string
  readonly protocol: string
}

export type ExportTarget = ${typeOf(schemaOf(target))}

export type ExportGrid = ${typeOf(schemaOf(grid))}

/** Each stage's parameters, by its type. */
export interface StageParameters {
${stages.join('\n')}
}
`
}
