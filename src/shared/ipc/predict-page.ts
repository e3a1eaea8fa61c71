import { z } from 'zod'
import type { Prediction } from '../models/listener/prediction'

export const RANKING_JOB_TITLE = 'Ranking sets'

export const predictIntentSchemas = {
  /** Asks for a SOFA file whose owner the model plays. */
  chooseListener: z.undefined(),
  dropListener: z.undefined(),
  predictAsPlayed: z.object({ asPlayed: z.boolean() }),
  /** Asks for a folder, and ranks its SOFA files by the fit's answers. */
  rankFolder: z.undefined(),
  /** `place` counts from 0 in the ranking. */
  tryRankedSet: z.object({ place: z.int().nonnegative() }),
} as const

export interface Predictions {
  source: Prediction
  stack: Prediction
  own: Prediction
}

export interface PredictionView {
  listener: string
  asPlayed: boolean
  /** While `busy`, `figures` are the last ones shown, or null. */
  busy: boolean
  figures: Predictions | null
  reason: string | null
}

export interface RankedSet {
  file: string
  /** Finds the set that is the project's source. */
  sha256: string
  /** See `evidenceFor`. */
  evidence: number
  warnings: string[]
}

export interface Ranking {
  folder: string
  answers: number
  /** Best first. */
  sets: RankedSet[]
  beatsGuessing: boolean
  skipped: { file: string; reason: string }[]
}

export interface RankingView {
  /** How many the project's fit holds. */
  answers: number
  busy: boolean
  result: Ranking | null
}
