import { z } from 'zod'
import type { HrirPair, HrtfView, SetMarks } from '../../hrtf/hrtf-set'
import type { Insight } from './insight'

/** The quality readout grades what `enhance` stages do. The other roles are part of its reference. */
export type StageRole = 'base' | 'enhance' | 'tone'

export interface PreparedStage {
  /** The length of every response that `evaluate` returns. */
  readonly taps: number
  /** Set if the stage has chosen its length for accuracy. Otherwise the stack drops a tail that has died away. */
  readonly keepsTail?: true
  /** The delay that this stage adds to every response. */
  readonly addedDelayFrames: number
  /** What the user should know, such as a section skipped at this sample rate. Whole sentences. */
  readonly notices: readonly string[]
  /** Added to the input's marks, for the stages that follow. */
  readonly marks?: SetMarks
  evaluate(index: number): HrirPair
  /** Plots of how the stage works at this direction, for its editor. */
  explain?(index: number): Insight[]
}

/** For settings at which a stage does nothing. */
export function unchanged(input: HrtfView): PreparedStage {
  return { taps: input.taps, addedDelayFrames: 0, notices: [], evaluate: (index) => input.pair(index) }
}

/** One way to reshape a set. Its schema serves the project file, the command line, IPC and the window's form. */
export interface StageDefinition<Type extends string, Shape extends z.ZodRawShape> {
  readonly type: Type
  readonly role: StageRole
  readonly title: string
  /** One sentence on when to use it. */
  readonly purpose: string
  readonly parameters: Shape
  /** Set if preparing reads the whole set, which it must then do through `surveyed`. */
  readonly surveys?: true
  /**
   * Runs once for these parameters and this input. Throws a `Refusal` if the set cannot serve the stage.
   * `surveyed` is `input`, except in a draft, where it is the input as it was before the edit.
   */
  prepare(parameters: z.output<z.ZodObject<Shape>>, input: HrtfView, surveyed: HrtfView): PreparedStage
  /**
   * The parameters that change at a strength from 0 to 1: dB gains and exponents are multiplied (`timesStrength`),
   * and a shift of direction never is. The quality budget leaves a stage without this method as it is.
   */
  atStrength?(
    parameters: z.output<z.ZodObject<Shape>>,
    strength: number,
  ): Partial<z.output<z.ZodObject<Shape>>>
}

/** The product as a person would write it: 7 × 0.57 is 3.99, not 3.9899999999999998. */
export function timesStrength(value: number, strength: number): number {
  return strength === 1 ? value : Number((value * strength).toPrecision(12))
}

export function defineStage<const Type extends string, Shape extends z.ZodRawShape>(
  definition: StageDefinition<Type, Shape>,
): StageDefinition<Type, Shape> {
  return definition
}

/** How a number is limited, named and shown. It travels as the schema's metadata. */
export interface NumberSpec {
  readonly label: string
  readonly unit: string
  readonly min: number
  readonly max: number
  readonly step: number
  readonly logarithmic?: boolean
}

export function numberParameter(spec: NumberSpec): z.ZodNumber {
  return z
    .number()
    .min(spec.min)
    .max(spec.max)
    .meta({ ...spec })
}
