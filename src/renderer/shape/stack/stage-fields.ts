import { z } from 'zod'
import type { NumberSpec } from '../../../shared/stages/stack/stage'
import {
  definitionOf,
  numberSpecsOf,
  type Stage,
  type StageType,
} from '../../../shared/stages/stack/stage-list'
import { formatQuantity } from '../../controls/quantity'
import { capitalize } from '../../../shared/words'

/** One row of a stage's form. `name` is the parameter's. */
export type Field = { name: string; label: string } & (
  { kind: 'number'; spec: NumberSpec } | { kind: 'choice'; choices: string[] } | { kind: 'switch' }
)

/** The parameters that a plain control can edit. Any other needs an editor of the stage's own. */
export function fieldsOf(type: StageType): Field[] {
  const specs = numberSpecsOf(type)
  return Object.entries(definitionOf(type).parameters).flatMap(([name, schema]): Field[] => {
    const spec = specs[name]
    if (spec) return [{ kind: 'number', name, label: spec.label, spec }]
    const inner = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? schema.unwrap() : schema
    const label = String(z.globalRegistry.get(inner)?.label ?? capitalize(name))
    if (inner instanceof z.ZodEnum)
      return [{ kind: 'choice', name, label, choices: inner.options.map(String) }]
    return inner instanceof z.ZodBoolean ? [{ kind: 'switch', name, label }] : []
  })
}

export function parameterOf(stage: Stage, name: string): unknown {
  return (stage as Record<string, unknown>)[name]
}

/** The first number that is set, to stand beside a closed stage's title. */
export function firstValueOf(stage: Stage): string {
  for (const [name, spec] of Object.entries(numberSpecsOf(stage.type))) {
    const value = parameterOf(stage, name)
    if (typeof value === 'number') return `${spec.label} ${formatQuantity(value, spec)}`
  }
  return ''
}
