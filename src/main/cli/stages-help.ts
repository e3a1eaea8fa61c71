import { z } from 'zod'
import {
  defaultStage,
  definitionOf,
  numberSpecsOf,
  STAGES,
  type StageType,
} from '../../shared/stages/stack/stage-list'
import { STAGE_FILES } from '../files/stage-files'

const NAME_COLUMNS = 16

/** What a parameter may be. Undefined for one that only JSON can hold. */
function valuesOf(type: StageType, name: string): string | undefined {
  const [file, numbers] = [STAGE_FILES[type], numberSpecsOf(type)]
  if (name === file?.key) return `a path: ${file.filter.name}`
  if (name in numbers) return `${numbers[name].min} to ${numbers[name].max}`
  const schema = definitionOf(type).parameters[name]
  const inner = schema instanceof z.ZodDefault ? schema.unwrap() : schema
  return inner instanceof z.ZodEnum ? inner.options.join(', ') : undefined
}

export function stagesHelp(): string {
  const lines = STAGES.flatMap(({ type, title, purpose, parameters }) => {
    const defaults: Record<string, unknown> = defaultStage(type)
    const names = new Set([...Object.keys(parameters), ...[STAGE_FILES[type]?.key ?? []].flat()])
    const rows = [...names].flatMap((name) => {
      const [values, usual] = [valuesOf(type, name), defaults[name]]
      const ending = typeof usual === 'number' || typeof usual === 'string' ? ` (${usual})` : ''
      return values ? [`      ${name.padEnd(NAME_COLUMNS)} ${values}${ending}`] : []
    })
    const alias = title.toLowerCase().replaceAll(' ', '-') === type ? '' : ` (${title} in the window)`
    return [`  ${type}${alias}`, `    ${purpose}`, ...rows]
  })
  return `\nStages, with each parameter's values and default:\n${lines.join('\n')}`
}
