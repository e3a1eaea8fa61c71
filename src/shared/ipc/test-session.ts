import { z } from 'zod'
import type { Direction } from '../hrtf/direction'
import type { AnswerKind } from '../listening/protocol'
import { responseSchema } from '../listening/run'

const nothing = z.undefined()

/**
 * In this order, but a test that is resumed after a restart goes from the checks to `paused`.
 * In `answered` every trial has its answer, and the last can still be taken back.
 */
export type TestStep =
  'preparing' | 'headphones' | 'level' | 'practice' | 'ready' | 'trial' | 'paused' | 'answered' | 'ending'

/** A test under way. Nothing here depends on a trial's condition, hidden target or X. */
export interface TestSessionView {
  step: TestStep
  title: string
  question: string
  listener: string
  answer: AnswerKind
  /** The protocol's positions, for the answer kinds `choice` and `elevation`. Otherwise empty. */
  choices: Direction[]
  /** Answers given and wanted: of practice during `practice`, otherwise of the test. */
  done: number
  total: number
  secondsLeft: number
  /** Goes back with the answer, so that a double click cannot answer the next trial. */
  turn: number
  /** False until the trial has begun to sound: in ABX, until X has. In `headphones`, until the check has. */
  canAnswer: boolean
  canGoBack: boolean
  canTakeBack: boolean
  /** `main` is the trial or the check. */
  sounding: 'main' | 'A' | 'B' | 'X' | null
  /** Null is no limit. */
  replaysLeft: number | null
  /** Only where the question is how well a sound comes from this direction. */
  intended: Direction | null
  /** To be shown: a failed headphone check, why the test paused, or that it was recovered. */
  message: string | null
}

export const testSessionIntentSchemas = {
  /** Plays the check, or the trial again. Trials but ABX play once by themselves. `none` stops ABX's loop. */
  playTest: z.object({ sound: z.enum(['main', 'A', 'B', 'X', 'none']) }),
  /** The side on which the headphone check was heard. Both sides are asked, in random order. */
  answerHeadphones: z.object({ side: z.enum(['left', 'right']) }),
  /** Leaves `level` and `ready`, skips `headphones` and the rest of `practice`, resumes from `paused`, and scores from `answered`. */
  continueTest: nothing,
  /** To the set-up step before this one. */
  backInTest: nothing,
  answerTest: z.object({ turn: z.int(), response: responseSchema }),
  /** Undoes the last answer. Its trial is asked again later. */
  takeBackTestAnswer: z.object({ turn: z.int() }),
  pauseTest: nothing,
} as const
