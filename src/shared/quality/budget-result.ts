import { type Direction, describeDirection } from '../hrtf/direction'
import type { CascadeName } from '../stages/design/cue-cascades'
import { definitionOf, type Stage } from '../stages/stack/stage-list'
import type { CascadeStrengths } from '../stages/stack/strength'
import { formatOdg, type Readout } from './readout'

export interface BudgetPoint {
  readonly strength: number
  readonly odg: number | null
}

/** The headline against one strength, in rising order. While a cascade moves, all else is held. */
export interface BudgetCurve {
  readonly scaled: 'all' | CascadeName
  readonly points: readonly BudgetPoint[]
}

/** The lowest loudspeaker, and its lowest clip with that cell's grade. */
export interface Costliest extends Direction {
  readonly clip: string
  readonly odg: number
}

export interface BudgetSetting {
  /** Of all enhance stages together. 1 is the stack as given. */
  readonly strength: number
  /** If the cascades were scaled on their own: what each takes in place of `strength`. */
  readonly cascades: CascadeStrengths | null
  /** The whole stack, base and tone stages included. */
  readonly stack: readonly Stage[]
  readonly readout: Readout
}

/** What the search found. Plain data. */
export interface Budget {
  readonly limitOdg: number
  /** Null if no setting will do. */
  readonly setting: BudgetSetting | null
  readonly curves: readonly BudgetCurve[]
  /** At the setting found. Where that is none or strength 0, in the stack as given. */
  readonly costliest: Costliest | null
}

export function costliestOf({ odg, loudspeakers, cells }: Readout): Costliest | null {
  const lowest = loudspeakers.find((loudspeaker) => loudspeaker.odg === odg)
  let worst: Costliest | null = null
  for (const { clip, azimuthDeg, elevationDeg, odg } of cells)
    if (azimuthDeg === lowest?.azimuthDeg && elevationDeg === lowest.elevationDeg && odg !== null)
      if (!worst || odg < worst.odg) worst = { clip, azimuthDeg, elevationDeg, odg }
  return worst
}

/** One sentence on the outcome. */
export function describeBudget({ limitOdg, setting, curves }: Budget): string {
  const limit = formatOdg(limitOdg)
  if (!setting)
    return `No setting keeps the grade above ${limit}: even strength 0 gives ${formatOdg(curves[0].points[0].odg)}, so choose a lower limit.`
  const grade = formatOdg(setting.readout.odg)
  if (setting.strength === 1) return `The stack as given stays above ${limit}, at ${grade}.`
  if (setting.cascades) {
    const each = Object.entries(setting.cascades).map(([name, value]) => `${name} ${value.toFixed(2)}`)
    if (
      setting.stack.some(({ type, enabled }) => enabled && type !== 'cues' && definitionOf(type).atStrength)
    )
      each.push(`other stages ${setting.strength.toFixed(2)}`)
    return `Strengths of ${each.join(', ')} stay above ${limit}, at ${grade}.`
  }
  return setting.strength === 0
    ? `No setting but strength 0, which turns the enhancement off, stays above ${limit}.`
    : `Strength ${setting.strength.toFixed(2)} is the strongest that stays above ${limit}, at ${grade}.`
}

export function describeCostliest(costliest: Costliest): string {
  return `The loudspeaker that costs the most is ${describeDirection(costliest)}, and its worst clip is ${costliest.clip} (${formatOdg(costliest.odg)}).`
}
