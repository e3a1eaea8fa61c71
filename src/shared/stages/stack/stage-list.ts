import { z } from 'zod'
import { bands } from '../bands'
import { bass } from '../bass'
import { contrast } from '../contrast'
import { cues } from '../cues'
import { diffuseField } from '../diffuse-field'
import { elevation } from '../elevation'
import { eq } from '../eq'
import { fit } from '../fit'
import { headphones } from '../headphones'
import { earSize } from '../ear-size'
import { headSize } from '../head-size'
import { mirror } from '../mirror'
import type { NumberSpec, StageDefinition } from './stage'
import { symmetry } from '../symmetry'

/** Every stage, in the order in which menus and help list them. */
export const STAGES = [
  cues,
  eq,
  contrast,
  elevation,
  bands,
  fit,
  headSize,
  earSize,
  symmetry,
  mirror,
  diffuseField,
  bass,
  headphones,
] as const

type Definition = (typeof STAGES)[number]
type SchemaOf<D> = D extends {
  type: infer Type extends string
  parameters: infer Shape extends z.ZodRawShape
}
  ? z.ZodObject<Shape & { type: z.ZodLiteral<Type>; enabled: z.ZodDefault<z.ZodBoolean> }, z.core.$strict>
  : never
type StageSchema = SchemaOf<Definition>

const schemas = STAGES.map(({ type, parameters }) =>
  z.strictObject({ type: z.literal(type), enabled: z.boolean().default(true), ...parameters }),
) as unknown as [StageSchema, ...StageSchema[]]

export const stageSchema = z.discriminatedUnion('type', schemas)

export type Stage = z.output<typeof stageSchema>
export type StageType = Stage['type']
export type StageOf<Type extends StageType> = Extract<Stage, { type: Type }>

export const STAGE_TYPES: readonly StageType[] = STAGES.map(({ type }) => type)

export function definitionOf(type: StageType): StageDefinition<StageType, z.ZodRawShape> {
  return STAGES[STAGE_TYPES.indexOf(type)] as StageDefinition<StageType, z.ZodRawShape>
}

export function defaultStage<Type extends StageType>(type: Type): StageOf<Type> {
  return stageSchema.parse({ type }) as StageOf<Type>
}

/** The label, unit and range of each `numberParameter`, by its name. */
export function numberSpecsOf(type: StageType): Record<string, NumberSpec> {
  const specs: Record<string, NumberSpec> = {}
  for (const [name, schema] of Object.entries(definitionOf(type).parameters)) {
    const inner = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? schema.unwrap() : schema
    if (inner instanceof z.ZodNumber && inner.meta()) specs[name] = inner.meta() as unknown as NumberSpec
  }
  return specs
}
