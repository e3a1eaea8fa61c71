/** One simulated listener's fit. The session gets their answers and their hearing limit, and nothing else. */
import { join } from 'node:path'
import { exportSofa } from '../../src/main/files/export/export-set'
import { readSofa } from '../../src/main/files/sofa/reader'
import { mean } from '../../src/shared/dsp/averages'
import { seededRandom } from '../../src/shared/dsp/random'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { type HrtfSet, type HrtfView, viewOf } from '../../src/shared/hrtf/hrtf-set'
import type { FitPrior } from '../../src/shared/models/fit/prior'
import { FitSession } from '../../src/shared/models/fit/session'
import { probePair } from '../../src/shared/models/fit/shaping/probe'
import { PROFILE_SIZE, profileOf } from '../../src/shared/models/listener/bands'
import {
  commonPartOf,
  levelsAtAngles,
  type PlaneLevels,
  profilesAt,
  toneGapDb,
} from '../../src/shared/models/listener/dtf'
import { planeOf, toInteraural } from '../../src/shared/models/listener/interaural'
import { errorsOf, predict, type Prediction } from '../../src/shared/models/listener/prediction'
import { fitStageOf } from '../../src/shared/stages/fit'
import {
  type Ears,
  GUESSERS,
  type KindName,
  KINDS,
  LOUDSPEAKERS,
  SimulatedListener,
} from './simulated-listeners'

export const GUARD_TRIALS = 120

export type Task = { seed: number; prior?: FitPrior } & (
  { kind: KindName; ears: Ears; judgedAt: number[] } | { guesser: string }
)

export interface Score extends Prediction {
  /** Front/back confusions at `LOUDSPEAKERS`. */
  readonly loudspeakerPercent: number
}

export interface Outcome {
  /** By `own`, `source` or a number of trials. */
  readonly scores: Record<string, Score>
  /** At `GUARD_TRIALS`. */
  readonly accepted: boolean
}

/** Band levels in the median plane, and at each loudspeaker. */
interface Levels {
  readonly median: PlaneLevels
  readonly loudspeakersDb: Float64Array[]
}

function levelsOf(view: HrtfView, profilesOf: (indices: readonly number[]) => Float64Array): Levels {
  const { indices, polarDeg } = planeOf(view.positions)
  return {
    median: { lateralDeg: 0, polarDeg, levelsDb: profilesOf(indices) },
    loudspeakersDb: LOUDSPEAKERS.map((direction) => profilesOf([nearestIndex(view.positions, direction)])),
  }
}

const POLARS_DEG = LOUDSPEAKERS.map((direction) => toInteraural(direction).polarDeg)

function scoreOf({ judges }: SimulatedListener, { median, loudspeakersDb }: Levels): Score {
  const reversed = judges.map(
    (judge, at) => errorsOf([POLARS_DEG[at]], [judge.probabilities(loudspeakersDb[at])]).frontBackPercent,
  )
  return { ...predict(judges[0], median), loudspeakerPercent: mean(reversed) }
}

export class FitRunner {
  /** The source with its mean power flattened. */
  private readonly baseline: Levels
  private readonly bestGuesses = new Map<FitPrior | undefined, Levels>()

  constructor(
    private readonly source: HrtfSet,
    private readonly folder: string,
  ) {
    const view = viewOf(source)
    const common = commonPartOf(view)
    const toneDb = toneGapDb(view, common)
    this.baseline = levelsOf(view, (indices) =>
      profilesAt(view, indices, common).map((db, at) => db - toneDb[at % PROFILE_SIZE]),
    )
  }

  async run(task: Task): Promise<Outcome> {
    const { seed, prior } = task
    const random = seededRandom(-seed)
    if ('guesser' in task) {
      const session = new FitSession({ seed, prior })
      while (session.trials.length < GUARD_TRIALS) session.answer(GUESSERS[task.guesser](random))
      return { scores: {}, accepted: session.consistency().verdict === 'consistent' }
    }
    const { planes } = task.ears
    const listener = new SimulatedListener(task.ears, KINDS[task.kind], random)
    const heard = ({ median, loudspeakersDb }: Levels): Score =>
      scoreOf(listener, {
        median: { ...median, levelsDb: listener.heard(median.levelsDb) },
        loudspeakersDb: loudspeakersDb.map((levelsDb) => listener.heard(levelsDb)),
      })
    const session = new FitSession({ seed, prior, highestHz: listener.highestHz })
    if (!this.bestGuesses.has(prior)) this.bestGuesses.set(prior, await this.exported(session))
    const scores: Outcome['scores'] = {
      own: scoreOf(listener, {
        median: planes[0],
        loudspeakersDb: planes.map((plane, at) => levelsAtAngles(plane, [POLARS_DEG[at]])),
      }),
      source: heard(this.baseline),
      0: heard(this.bestGuesses.get(prior)!),
    }
    const { sampleRateHz } = this.source
    let accepted = false
    for (const trials of task.judgedAt) {
      while (session.trials.length < trials)
        session.answer(
          listener.answer(profileOf(probePair(session.next(), sampleRateHz), sampleRateHz), random),
        )
      if (trials === GUARD_TRIALS) accepted = session.consistency().verdict === 'consistent'
      scores[trials] = heard(await this.exported(session))
    }
    return { scores, accepted }
  }

  /** As played from the SOFA file, with nothing equalised for it. */
  private async exported(session: FitSession): Promise<Levels> {
    const path = join(this.folder, 'fitted.sofa')
    await exportSofa(path, this.source, [fitStageOf(session.trials, session.result())])
    const view = viewOf((await readSofa(path)).set)
    return levelsOf(view, (indices) => profilesAt(view, indices, null))
  }
}
