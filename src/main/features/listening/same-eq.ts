/** Keeps a run's record of its headphone EQ true: all its answers are heard through the same one. */
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { type PlayedEq, playedWith, type Run } from '../../../shared/listening/run'
import { type HeardEq, heardEqOf } from '../../../shared/project/heard-eq'
import { Refusal } from '../../../shared/refusal'
import type { Services } from '../../shell/services'
import { until } from '../../state/follow'
import { heardEqIn } from '../monitor/headphone-eq'

const filtersOf = (eq: PlayedEq): string | null => ('checksum' in eq ? eq.checksum : null)
const inWords = (eq: PlayedEq): string => ('name' in eq ? `the headphone EQ ${eq.name}` : 'no headphone EQ')

/** Waits for the source, which may have an EQ baked in. */
export async function settledEq(services: Services): Promise<HeardEq> {
  await until(() => services.source.view.status !== 'loading')
  return heardEqIn(services)
}

/** Null for an old run whose stack does not tell. */
function recordedEq(run: Run): PlayedEq | null {
  const staged = heardEqOf(run.stack, null, false)
  return run.headphoneEq ?? (staged.eq && playedWith(run, staged).headphoneEq)
}

/** Whether the run's record would stay true with this EQ. */
export function suits(run: Run, heard: HeardEq): boolean {
  const recorded = recordedEq(run)
  return !recorded || filtersOf(recorded) === filtersOf(playedWith(run, heard).headphoneEq)
}

/**
 * Offers to switch the monitor to the run's EQ, from among the machine's and the one that a left test carries.
 * False if the user declines. Refuses if it cannot be had.
 */
export async function useSameEq(services: Services, run: Run, carried: HeadphoneEq | null): Promise<boolean> {
  const { settings, headphoneEqs, dialogs } = services
  const [heard, recorded] = [await settledEq(services), recordedEq(run)]
  if (!recorded || suits(run, heard)) return true
  const difference = `The answers so far were heard with ${inWords(recorded)}`
  if (heard.from === 'stack')
    throw new Refusal(`${difference}, but the stack's Headphones stage has another, so bypass it first.`)
  if (heard.from === 'source')
    throw new Refusal(`${difference}, but the source has one baked in, so open the run's source first.`)
  const eq = [...settings.values.headphoneEqs, carried].find((each) =>
    suits(run, { from: 'monitor', eq: each }),
  )
  if (eq === undefined)
    throw new Refusal(`${difference}, which this computer does not have as it was then, so load it first.`)
  const action = eq ? 'Switch to it' : 'Switch the EQ off'
  if (!(await dialogs.confirm(`${difference}, and the rest must be too. ${action}?`, action))) return false
  if (eq) await headphoneEqs.add(eq)
  else if (heard.eq) await headphoneEqs.choose(heard.eq.name, false)
  return true
}
