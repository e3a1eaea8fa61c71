import { listOf } from '../../words'
import { PROFILE_SIZE } from './bands'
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

/**
 * A set that is judged as played, as it reaches the listener. The ideal observer wears diffuse-field headphones, which
 * add its own `toneGapDb`: without that, it would hear every equalised set as dull, and dullness as a direction. The
 * slope model's headphones add nothing.
 */
export function throughHeadphones(theory: Theory, played: PlaneLevels, ownGapDb: Float64Array): PlaneLevels {
  if (theory === 'slopes') return played
  return { ...played, levelsDb: played.levelsDb.map((db, at) => db + ownGapDb[at % PROFILE_SIZE]) }
}

const SOURCES: Record<Theory, string> = {
  slopes: 'the model of Baumgartner, Majdak and Laback (2014)',
  levels: 'an ideal observer adapted from Barumerli and colleagues (2023)',
}

/** What must be said beside the predictions of these theories. */
export function predictionCaveat(...theories: Theory[]): string {
  const sources = listOf(
    theories.map((theory) => SOURCES[theory]),
    'and',
  )
  return theories.length === 1
    ? `A prediction by ${sources}, not a listening result. It knows nothing of timbre, externalization or learning, and it rewards exaggerated contrast.`
    : `Predictions by ${sources}, not listening results. They know nothing of timbre, externalization or learning, and they reward exaggerated contrast.`
}
