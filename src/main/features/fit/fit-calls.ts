import { isDeepStrictEqual } from 'node:util'
import type { Direction } from '../../../shared/hrtf/direction'
import { burstsThrough } from '../../../shared/listening/fit-sounds'
import { conditionPlan, responsesAt } from '../../../shared/listening/stimuli/responses'
import { TEST_RATE_HZ } from '../../../shared/listening/stimuli/signals'
import type { Consistency, FitResult, FitTrial, Probe } from '../../../shared/models/fit/data'
import { FitSession } from '../../../shared/models/fit/session'
import { probePair } from '../../../shared/models/fit/shaping-probe'
import type { StereoSound } from '../../../shared/render/plan'
import { checkFitSource } from '../../../shared/stages/fit'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, type Ticket } from '../../workers/ticket'

export type FitSound = { noiseSeed: number } & (
  { probe: Probe } | { stack: Stage[]; directions: Direction[] }
)

/** Only a saving of time: every call brings all that it needs, so a restarted worker loses nothing. */
let last: { seed: number; session: FitSession } | null = null

function sessionAt(seed: number, trials: FitTrial[]): FitSession {
  const session = last?.seed === seed ? last.session : null
  if (session?.trials.length === trials.length - 1) session.answer(trials[trials.length - 1].answerDeg)
  if (session && isDeepStrictEqual(session.trials, trials)) return session
  last = { seed, session: new FitSession({ seed, trials }) }
  return last.session
}

export const fitCalls = {
  /** Refuses a source that cannot be fitted, or that cannot serve these stages. */
  checkFittable(stages: Stage[]): void {
    checkFitSource(sourceSet().original, 'The source')
    sourceSet().whole(stages)
  },

  nextProbe(seed: number, trials: FitTrial[]): { probe: Probe; consistency: Consistency } {
    const session = sessionAt(seed, trials)
    return { probe: session.next(), consistency: session.consistency() }
  },

  fitResult: (trials: FitTrial[], ticket: Ticket): FitResult =>
    new FitSession({ trials }).result(reporterFor(ticket)),

  renderFitSound(sound: FitSound): StereoSound {
    if ('probe' in sound) return burstsThrough([probePair(sound.probe, TEST_RATE_HZ)], sound.noiseSeed)
    const plan = conditionPlan(sourceSet().whole(sound.stack).view, { kind: 'direct' })
    return burstsThrough(responsesAt(plan, sound.directions), sound.noiseSeed)
  },
}
