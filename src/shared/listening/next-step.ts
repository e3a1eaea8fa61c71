import { mean } from '../dsp/averages'
import { type Run, stagesPlayed } from './run'
import { valuesOf } from './scoring/comparisons'
import { CONFUSIONS, type DirectionTrial, percentOf } from './scoring/directions'
import type { Comparison, NextStep } from './scoring/result'

/** Up to this share of confusions, no stack has much left to mend. */
const FEW_CONFUSIONS = 0.1
/** From this share on, with enough trials, Personal is too near guessing for more of them to be worth the time. */
const MANY_CONFUSIONS = 0.4
const ENOUGH_TRIALS = 20

function reshape(finding: string, hasFit: boolean): NextStep {
  return hasFit
    ? {
        sentence: `${finding} Four loudspeakers finds the cue gain that helps on each side.`,
        label: 'Set up Four loudspeakers',
        action: 'four-loudspeakers',
      }
    : {
        sentence: `${finding} A guided fit shapes the cues to your own ears.`,
        label: 'Go to Fit',
        action: 'fit',
      }
}

/** What to do after a test of front against back that gives no advice on cue gains. */
export function nextStepAfter(
  runs: readonly Run[],
  located: ReadonlyMap<string, readonly DirectionTrial[]>,
  comparisons: readonly Comparison[],
): NextStep {
  const newest = runs[runs.length - 1]
  const { conditions } = newest.protocol
  const more: NextStep = runs.some(({ listener }) => listener !== newest.listener)
    ? {
        sentence: 'More listeners can show a smaller difference.',
        label: 'Next listener',
        action: 'next-listener',
      }
    : {
        sentence: 'More trials can show a smaller difference.',
        label: 'Add more trials',
        action: 'more-trials',
      }
  const outside = (finding: string): NextStep => ({
    sentence: `${finding} Next, hear whether sounds leave the head.`,
    label: 'Set up Outside the head',
    action: 'outside-the-head',
  })

  const [personal, original] = (['present', 'none'] as const).map((base) =>
    conditions.find((each) => each.base === base && !each.source && each.stages.length === 0),
  )
  const names = [personal?.name, original?.name]
  const comparison = comparisons.find(
    (each) => names.includes(each.condition) && names.includes(each.reference),
  )
  if (!personal || !original || !comparison)
    return comparisons.length > 0 && comparisons.every(({ verdict }) => verdict !== 'undecided')
      ? outside('Front against back is settled for these conditions.')
      : more

  const stages = stagesPlayed(personal, newest.stack)
  const hasFit = stages.some((stage) => stage.type === 'fit' && stage.accepted && stage.trials.length > 0)
  if (stages.length === 0)
    return reshape('The stack was empty, so both conditions played the same set.', false)
  if (comparison.verdict !== 'undecided')
    return (comparison.verdict === 'better') === (comparison.condition === personal.name)
      ? { sentence: 'The stack helped. Export it to use it elsewhere.', label: 'Export…', action: 'export' }
      : reshape('The stack made it harder.', hasFit)

  const trials = located.get(personal.name) ?? []
  const confusions = valuesOf(trials, CONFUSIONS)
  if (confusions.length < ENOUGH_TRIALS) return more
  const share = `${Math.round(percentOf(trials, CONFUSIONS).value ?? 0)}%`
  const before = valuesOf(located.get(original.name) ?? [], CONFUSIONS)
  if (Math.max(mean(confusions), mean(before)) <= FEW_CONFUSIONS)
    return outside('Front and back are clear with the stack and without it.')
  return mean(confusions) >= MANY_CONFUSIONS
    ? reshape(`With the stack, front and back were still confused in ${share} of the trials.`, hasFit)
    : more
}
