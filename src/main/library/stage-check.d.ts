// Refuses a stage at compile time only where it is sure to be refused when it runs. A `string`, an `unknown`, a type
// parameter or a union with one right member may be right, so it passes. Each check gives 0, or its message.
import type { FileUrl, StageParameters } from './generated.js'

type Primitive = string | number | boolean | null

/** Of alternatives, one must be right. */
type UnlessOneFits<Faults> = 0 extends Faults ? 0 : Faults
/** Of parts, all must be. Beside a fault, the right ones become 1: `never` would hide a type parameter's constraint. */
type UnlessAllFit<Faults> = [Faults] extends [0] ? 0 : Faults extends 0 ? 1 : Faults
/** False for `string` and for a pattern. */
type IsLiteral<Text extends string> = NonNullable<unknown> extends Record<Text, 1> ? false : true
type Exists<Values> = Values extends unknown ? true : never

type ValueFault<Value, Wanted, Name extends string> = Value extends undefined | FileUrl
  ? 0
  : Value extends Primitive
    ? true extends Exists<Value & Extract<Wanted, Primitive>>
      ? 0
      : `${Name} cannot have this value`
    : Value extends readonly (infer Item)[]
      ? Wanted extends readonly (infer WantedItem)[]
        ? UnlessAllFit<Item extends object ? UnlessOneFits<ValueFault<Item, WantedItem, Name>> : 0>
        : `${Name} cannot be a list`
      : Wanted extends object
        ? FieldFaults<Value, Wanted>
        : 0

type UnknownKey<Value, Name extends string> = Value extends Primitive | object
  ? `There is no parameter ${Name}`
  : 0

type FieldFaults<Given, Wanted> = UnlessAllFit<
  {
    [Key in keyof Given & string]: IsLiteral<Key> extends false
      ? 0
      : UnlessOneFits<
          Key extends keyof Wanted
            ? ValueFault<Given[Key], Exclude<Wanted[Key], undefined>, Key>
            : UnknownKey<Given[Key], Key>
        >
  }[keyof Given & string]
>

type TypeFault<Type, Given> = Type extends keyof StageParameters
  ? FieldFaults<Given, StageParameters[Type] & { type: string; enabled: boolean }>
  : Type extends string
    ? IsLiteral<Type> extends true
      ? `There is no stage ${Type}`
      : 0
    : 0

type StageFault<Given> = Given extends { readonly type: infer Type }
  ? UnlessOneFits<TypeFault<Type, Given>>
  : 0

/**
 * The list, if it has no fault. Every array's `slice` takes a number, and none takes a message. The check stands as a
 * parameter because only there does TypeScript judge a caller's own type parameter by its constraint.
 */
export type Checked<Given extends readonly unknown[]> = (Given | readonly Given[number][]) & {
  readonly slice: (fault: StageFault<Given[number]>) => unknown
}
