import { z } from 'zod'
import { type Protocol, protocolSchema } from '../listening/protocol'
import { testSessionIntentSchemas, type TestSessionView } from './test-session'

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
  ...testSessionIntentSchemas,
  /** With `keep`, the answers so far become a run. */
  endTest: z.object({ keep: z.boolean() }),
} as const
