import { z } from 'zod'
import type { CheckScore } from '../listening/fit-check'
import { type Consistency, MAX_FIT_TRIALS } from '../models/fit/data'
import { headSize } from '../stages/head-size'

const nothing = z.undefined()

/** Null leaves the stack's head size as it is. */
export const fitHeadSchema = z.strictObject(headSize.parameters).nullable()
export type FitHead = z.output<typeof fitHeadSchema>

/** In this order. `working` comes between them whenever the job worker is needed. */
export type FitStep =
  'working' | 'eq' | 'headphones' | 'level' | 'head' | 'ready' | 'trial' | 'paused' | 'result'

/** A fit under way. Nothing here depends on the present probe, or on a check trial's set or target. */
export interface FitSessionView {
  step: FitStep
  /** Whether `ready`, `trial` and `paused` belong to the blind check. */
  checking: boolean
  done: number
  total: number
  /** Of the fit, without the check. */
  answers: number
  /** Goes back with the answer, so that a double click cannot answer the next trial. */
  turn: number
  canAnswer: boolean
  canGoBack: boolean
  sounding: boolean
  head: FitHead
  /** Null during a trial, where its change would grade each answer. */
  consistency: Consistency | null
  /** Null until there is a result. */
  outcome: { accepted: boolean; check: CheckScore | null; changes: string[] } | null
  message: string | null
}

export interface FitView {
  session: FitSessionView | null
  /** A fit that was left or interrupted. */
  waiting: { answers: number } | null
}

const trials = z.int().min(0).max(MAX_FIT_TRIALS)

export const fitIntentSchemas = {
  /** With `adding`, it goes on from the answers of the stack's fit stage. */
  startFit: z.object({ trials, adding: z.boolean() }),
  resumeFit: nothing,
  /** Plays the step's sound, or the trial again. */
  playFit: nothing,
  answerFitHeadphones: z.object({ side: z.enum(['left', 'right']) }),
  setFitHead: z.object({ head: fitHeadSchema }),
  continueFit: nothing,
  /** To the set-up step before this one. */
  backInFit: nothing,
  answerFit: z.object({ turn: z.int(), polarDeg: z.number().min(-360).max(360) }),
  pauseFit: nothing,
  /** Goes to the result with the answers so far. */
  finishFit: nothing,
  addFitTrials: z.object({ trials }),
  checkFit: nothing,
  /** `later` keeps the answers on disk and leaves the project alone. */
  endFit: z.object({ how: z.enum(['keep', 'discard', 'later']) }),
} as const
