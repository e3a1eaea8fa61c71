import { z } from 'zod'
import type { CheckScore } from '../listening/fit-check'
import type { FitSummary } from '../listening/fit-summary'
import { type Consistency, highestHzSchema, MAX_FIT_TRIALS } from '../models/fit/data'
import { headSize } from '../stages/head-size'

const nothing = z.undefined()

/** Null leaves the stack's head size as it is. */
export const fitHeadSchema = z.strictObject(headSize.parameters).nullable()
export type FitHead = z.output<typeof fitHeadSchema>

/** In this order. `working` comes between them whenever the job worker is needed. */
export type FitStep =
  'working' | 'eq' | 'headphones' | 'level' | 'hearing' | 'head' | 'ready' | 'trial' | 'paused' | 'result'

export const PRACTICE_TRIALS = 4

const sideSchema = z.enum(['before', 'after'])
export type FitSide = z.output<typeof sideSchema>

export interface FitOutcomeView {
  accepted: boolean
  changes: string[]
  summary: FitSummary
  /** The estimated headphone correction, if the answers gave one. */
  correction: { gainsDb: readonly number[]; enabled: boolean } | null
  /** The project's enhancing stages, and whether Before, After and Keep have them on. */
  enhancement: { titles: string[]; enabled: boolean }
  /** The check that Keep stores. */
  check: CheckScore | null
  /** Without `isOfThis`, it compared other sounds than the present Before and After. */
  otherChecks: (CheckScore & { isOfThis: boolean })[]
}

export interface FitMusicView {
  name: string
  /** Null while it is stopped. */
  heard: FitSide | null
  preparing: boolean
}

/** A fit under way. Nothing here depends on the present probe, or on a check trial's set or target. */
export interface FitSessionView {
  step: FitStep
  /** Whether `ready`, `trial` and `paused` belong to the blind check. */
  checking: boolean
  /** While it is `running`, `trial`, `paused`, `done` and `total` belong to the practice. */
  practice: 'offered' | 'running' | null
  done: number
  total: number
  /** Of the fit, without the check. */
  answers: number
  /** The fit's bursts that were heard inside the head. */
  skipped: number
  /** Goes back with the answer, so that a double click cannot answer the next trial. */
  turn: number
  canAnswer: boolean
  canGoBack: boolean
  canTakeBack: boolean
  sounding: boolean
  /** `tonesHz` is what the device can play, falling. `unheard` says that all of it went by with no press. */
  hearing: { highestHz: number | null; tonesHz: number[]; unheard: boolean }
  head: FitHead
  /** Null during a trial, where its change would grade each answer. */
  consistency: Consistency | null
  /** Null until there is a result. */
  outcome: FitOutcomeView | null
  message: string | null
}

export interface FitView {
  session: FitSessionView | null
  /** A fit that was left or interrupted. */
  waiting: { answers: number; hasResult: boolean } | null
  /** Null but at the result. */
  music: FitMusicView | null
}

const trials = z.int().min(0).max(MAX_FIT_TRIALS)

export const fitIntentSchemas = {
  /** With `adding`, it goes on from the answers of the stack's fit stage. */
  startFit: z.object({ trials, adding: z.boolean() }),
  resumeFit: nothing,
  /** Plays the step's sound, or the trial again. */
  playFit: nothing,
  answerFitHeadphones: z.object({ side: z.enum(['left', 'right']) }),
  /** The beeps that are playing were heard. */
  markFitHearing: nothing,
  /** Null counts every band as heard. */
  setFitHearing: z.object({ highestHz: highestHzSchema.nullable() }),
  setFitHead: z.object({ head: fitHeadSchema }),
  continueFit: nothing,
  /** To the set-up step before this one. */
  backInFit: nothing,
  practiseFit: nothing,
  /** Null is "inside my head". */
  answerFit: z.object({ turn: z.int(), polarDeg: z.number().min(-360).max(360).nullable() }),
  takeBackFitAnswer: z.object({ turn: z.int() }),
  pauseFit: nothing,
  /** Goes to the result with the answers so far, or ends the practice. */
  finishFit: nothing,
  addFitTrials: z.object({ trials }),
  checkFit: nothing,
  chooseForFit: z.object({ enhanced: z.boolean(), corrected: z.boolean() }).partial(),
  /** Plays music at the result. Null stops it. */
  hearFit: z.object({ side: sideSchema.nullable() }),
  /** `later` keeps the answers on disk and leaves the project alone. */
  endFit: z.object({ how: z.enum(['keep', 'discard', 'later']) }),
} as const
