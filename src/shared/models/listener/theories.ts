import type { PlaneLevels } from './dtf'
import { IdealObserver } from './ideal-observer'
import { type Listener, type ListenerTraits, ModelListener } from './listener'

/** What a listener compares: the rising slopes between bands, or the bands' levels. */
export const THEORIES = ['slopes', 'levels'] as const
export type Theory = (typeof THEORIES)[number]

/** The owner of `template` under either theory. Of the traits, the ideal observer has only `highestHz`. */
export function listenerUnder(
  theory: Theory,
  template: PlaneLevels,
  traits: Partial<ListenerTraits> = {},
): Listener {
  return theory === 'slopes'
    ? new ModelListener(template, traits)
    : new IdealObserver(template, traits.highestHz)
}
