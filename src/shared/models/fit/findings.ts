/** What the answers say about the listener, besides their ears. */
import { mean } from '../../dsp/averages'
import { FIT_BANDS, type Findings, type Habit, HABITS } from './data'
import type { Hypothesis } from './perception'
import type { ConePrior } from './prior'
import type { Traits } from './traits'

/** A habit is named if this share of the plausible listeners have it. */
const SURE_SHARE = 0.85

const HAS_HABIT: Record<Habit, (traits: Traits) => boolean> = {
  'front-as-back': ({ frontAsBack }) => frontAsBack > 0.2,
  'back-as-front': ({ backAsFront }) => backAsFront > 0.2,
  horizon: ({ horizon }) => horizon > 0.6,
  ahead: ({ ahead }) => ahead > 0.3,
  behind: ({ ahead }) => ahead < -0.3,
  above: ({ above }) => above > 0.3,
  below: ({ above }) => above < -0.3,
}

const rounded = (value: number, steps: number): number => Math.round(value * steps) / steps + 0

/** `listeners` are draws from the posterior. */
export function findingsOf(
  listeners: readonly Hypothesis[],
  { mean: meanDb, components }: ConePrior,
): Findings {
  const meanOf = (read: (listener: Hypothesis) => number): number => mean(listeners.map(read))
  const percentOf = (name: 'levelShare' | 'frontAsBack' | 'backAsFront'): number =>
    Math.round(100 * meanOf(({ traits }) => traits[name]))
  const after = meanDb.map(
    (_, at) => meanOf(({ coneDb }) => coneDb[at] ** 2) - meanOf(({ coneDb }) => coneDb[at]) ** 2,
  )
  const before = meanDb.map((_, at) => components.reduce((sum, component) => sum + component[at] ** 2, 0))
  const spreadDb = (variances: Float64Array): number =>
    rounded(Math.sqrt(Math.max(0, mean([...variances]))), 100)
  return {
    habits: HABITS.filter((habit) => meanOf(({ traits }) => Number(HAS_HABIT[habit](traits))) >= SURE_SHARE),
    levelPercent: percentOf('levelShare'),
    frontAsBackPercent: percentOf('frontAsBack'),
    backAsFrontPercent: percentOf('backAsFront'),
    uncertaintyDb: { before: spreadDb(before), after: spreadDb(after) },
  }
}

/** The gain for each band that undoes the headphones' estimated unevenness. */
export function headphoneCorrectionOf(listeners: readonly Hypothesis[]): number[] {
  return Array.from({ length: FIT_BANDS }, (_, band) =>
    rounded(-mean(listeners.map(({ traits }) => traits.headphonesDb[band])), 100),
  )
}
