import { isDeepStrictEqual } from 'node:util'
import type { Direction } from '../../../shared/hrtf/direction'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import { hearingSound } from '../../../shared/listening/fit-hearing'
import { burstsThrough } from '../../../shared/listening/fit-sounds'
import { type FitSummary, type SourceCues, summarizeFit } from '../../../shared/listening/fit-summary'
import { conditionPlan, responsesAt } from '../../../shared/listening/stimuli/responses'
import { TEST_RATE_HZ } from '../../../shared/listening/stimuli/signals'
import type { Consistency, FitResult, FitTrial, Probe } from '../../../shared/models/fit/data'
import { FitSession } from '../../../shared/models/fit/session'
import { probePair } from '../../../shared/models/fit/shaping/probe'
import { commonPartOf, planeLevelsOf, toneGapDb } from '../../../shared/models/listener/dtf'
import { mapSets, type SetName, type StereoSound } from '../../../shared/render/plan'
import {
  designFilters,
  type LoudspeakerFilters,
  type LoudspeakerFormat,
} from '../../../shared/render/renderers/loudspeakers/filters'
import { checkFitSource } from '../../../shared/stages/fit'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, type Ticket } from '../../workers/ticket'

export type FitSound =
  | { tonesHz: number[] }
  | ({ noiseSeed: number } & ({ probe: Probe } | { stack: Stage[]; directions: Direction[] }))

interface Known {
  trials: FitTrial[]
  highestHz: number | undefined
}

/** Only a saving of time: every call brings all that it needs, so a restarted worker loses nothing. */
let last: { seed: number; highestHz: number | undefined; session: FitSession } | null = null

function sessionAt({ seed, trials, highestHz }: Known & { seed: number }): FitSession {
  const session = last?.seed === seed && last.highestHz === highestHz ? last.session : null
  if (session?.trials.length === trials.length - 1) session.answer(trials[trials.length - 1].answerDeg)
  if (session && isDeepStrictEqual(session.trials, trials)) return session
  last = { seed, highestHz, session: new FitSession({ seed, trials, highestHz }) }
  return last.session
}

const surveyed = new WeakMap<HrtfView, SourceCues>()

function cuesOf(view: HrtfView): SourceCues {
  const known = surveyed.get(view)
  if (known) return known
  const common = commonPartOf(view, 'The source')
  const [plane, toneDb] = [planeLevelsOf(view, { common }), toneGapDb(view, common)]
  const levelsDb = plane.levelsDb.map((db, at) => db - toneDb[at % toneDb.length])
  const cues = { plane: { ...plane, levelsDb }, highestHz: view.sampleRateHz / 2 }
  surveyed.set(view, cues)
  return cues
}

export const fitCalls = {
  /** Refuses a source that cannot be fitted, or that cannot serve these stages. */
  checkFittable(stages: Stage[]): void {
    checkFitSource(sourceSet().original, 'The source')
    sourceSet().whole(stages)
  },

  nextProbe(known: Known & { seed: number }): { probe: Probe; consistency: Consistency } {
    const session = sessionAt(known)
    return { probe: session.next(), consistency: session.consistency() }
  },

  fitEstimate(known: Known, ticket: Ticket): { result: FitResult; summary: FitSummary } {
    const result = new FitSession(known).result(reporterFor(ticket))
    return { result, summary: summarizeFit(result, cuesOf(sourceSet().original)) }
  },

  /** Exact, where the filter worker would give a draft. Each is matched to the monitor's loudness. */
  fitFilters: (
    stacks: Record<SetName, Stage[]>,
    format: LoudspeakerFormat,
  ): Record<SetName, LoudspeakerFilters> =>
    mapSets((set) => designFilters(sourceSet().whole(stacks[set]).view, format)),

  renderFitSound(sound: FitSound): StereoSound {
    if ('tonesHz' in sound) return hearingSound(sound.tonesHz)
    if ('probe' in sound) return burstsThrough([probePair(sound.probe, TEST_RATE_HZ)], sound.noiseSeed)
    const plan = conditionPlan(sourceSet().whole(sound.stack).view, { kind: 'direct' })
    return burstsThrough(responsesAt(plan, sound.directions), sound.noiseSeed)
  },
}
