import { z } from 'zod'
import type { Direction } from '../hrtf/direction'
import { type AnswerKind, type Protocol, protocolSchema } from '../listening/protocol'
import { responseSchema } from '../listening/run'

const nothing = z.undefined()
const runId = z.object({ id: z.string().max(64) })

/** The test that is being set up. */
export interface TestSetupView {
  protocol: Protocol
  trials: number
  estimatedSeconds: number
  /** Why it cannot start as it stands. */
  problem: string | null
}

/** In this order, but a test that is resumed after a restart goes from the checks to `paused`. */
export type TestStep =
  'preparing' | 'headphones' | 'level' | 'practice' | 'ready' | 'trial' | 'paused' | 'ending'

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
  /** `main` is the trial or the check. */
  sounding: 'main' | 'A' | 'B' | 'X' | null
  /** Null is no limit. */
  replaysLeft: number | null
  /** Only where the question is how well a sound comes from this direction. */
  intended: Direction | null
  /** To be shown: a failed headphone check, why the test paused, or that it was recovered. */
  message: string | null
}

export interface TestView {
  setup: TestSetupView | null
  session: TestSessionView | null
  /** The id of the run that has just joined the `runs` view, until another test is chosen or started. */
  finishedRunId: string | null
}

export const testIntentSchemas = {
  /** An id from `PROTOCOLS`. Null closes the set-up. */
  chooseTest: z.object({ id: z.string().max(120).nullable() }),
  /** The whole of the set-up. It may name only files that were added by the two intents below. */
  editTest: z.object({ protocol: protocolSchema }),
  /** Makes a finished run's protocol the set-up. */
  reuseTest: runId,
  /** Asks for SOFA files and adds each as a condition. In ABX one replaces B. */
  addTestSofa: nothing,
  /** Asks for a WAV file and adds it as a stimulus. */
  addTestSound: nothing,
  startTest: z.object({ listener: z.string().max(120) }),
  /** Runs a finished test again with a new order, and adds the answers to that run. */
  addTrials: runId,
  /** Plays the check, or the trial again. Trials but ABX play once by themselves. */
  playTest: z.object({ sound: z.enum(['main', 'A', 'B', 'X']) }),
  /** The side on which the headphone check was heard. Both sides are asked, in random order. */
  answerHeadphones: z.object({ side: z.enum(['left', 'right']) }),
  /** Leaves `level` and `ready`, skips `headphones` and the rest of `practice`, and resumes from `paused`. */
  continueTest: nothing,
  /** To the set-up step before this one. */
  backInTest: nothing,
  answerTest: z.object({ turn: z.int(), response: responseSchema }),
  pauseTest: nothing,
  /** With `keep`, the answers so far become a run. */
  endTest: z.object({ keep: z.boolean() }),
} as const
