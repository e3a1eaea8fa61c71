import { z } from 'zod'
import type { Prediction } from '../models/listener/prediction'
import type { Theory } from '../models/listener/theories'

export const RANKING_JOB_TITLE = 'Ranking sets'

export const predictIntentSchemas = {
  /** Asks for a SOFA file whose owner the model plays. */
  chooseListener: z.undefined(),
  dropListener: z.undefined(),
  predictAsPlayed: z.object({ asPlayed: z.boolean() }),
  /** Orders the set browser's list by the fit's answers. With no folder in it, asks for one. */
  rankSets: z.undefined(),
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
  figures: Record<Theory, Predictions> | null
  reason: string | null
}

export interface RankingView {
  /** How many the project's fit holds. */
  answers: number
  busy: boolean
  /** Each set's own figure is in its entry of the browser's list. */
  result: { ranked: number; unranked: number; beatsGuessing: boolean } | null
}
