import { z } from 'zod'
import { type Protocol, protocolSchema } from '../listening/protocol'
import { testSessionIntentSchemas, type TestSessionView } from './test-session'

const nothing = z.undefined()
const runId = z.object({ id: z.string().max(64) })

const faultIndex = z.int().nonnegative()

/** A file that a test cannot play as it stands. */
export interface FileFaultView {
  name: string
  state: 'missing' | 'changed' | 'unreadable'
  text: string
}

export interface TestChoiceView {
  id: string
  title: string
  summary: string
  estimatedSeconds: number
  /** An `own` test came from a file or a run, and has no built-in set-up. */
  origin: 'built-in' | 'edited' | 'own'
}

/** Nothing here tells the order or an answer. */
export interface LeftTestView {
  id: string
  title: string
  listener: string
  /** ISO 8601, of its start. */
  date: string
  done: number
  total: number
  /** As found by the last attempt to resume it. */
  faults: FileFaultView[]
}

/** The test that is being set up. */
export interface TestSetupView {
  protocol: Protocol
  trials: number
  estimatedSeconds: number
  /** Why it cannot start as it stands. */
  problem: string | null
  faults: FileFaultView[]
  /** The title of the set-up that `undoTestReplacement` brings back. */
  replaced: string | null
}

export interface TestView {
  choices: TestChoiceView[]
  setup: TestSetupView | null
  /** Counts the set-ups that were opened from files. */
  setupsOpened: number
  /** The names of the set browser's starred sets. */
  favourites: string[]
  left: LeftTestView[]
  session: TestSessionView | null
  /** The id of the run that has just joined the `runs` view, until another test is chosen or started. */
  finishedRunId: string | null
}

export const testIntentSchemas = {
  /** An id from `choices`, which comes as it was last set up. Null closes the set-up. */
  chooseTest: z.object({ id: z.string().max(120).nullable() }),
  /** The whole of the set-up. It may name only the files that it has already, and the project's room. */
  editTest: z.object({ protocol: protocolSchema }),
  /** Goes back to the built-in set-up. A test that has none leaves the list. */
  restoreTest: nothing,
  /** Brings back the edits that `restoreTest`, `reuseTest` or an opened file has just replaced. */
  undoTestReplacement: nothing,
  openTestSetup: nothing,
  saveTestSetup: nothing,
  /** Asks where the file of one of the set-up's `faults` is. */
  locateTestFile: z.object({ index: faultIndex }),
  /** Takes a changed file as it is now. */
  acceptTestFile: z.object({ index: faultIndex }),
  /** Makes a finished run's protocol the set-up. */
  reuseTest: runId,
  /** Asks for SOFA files and adds each as a condition. In ABX one replaces B. */
  addTestSofa: nothing,
  /** Adds one of `favourites` in the same way. */
  addTestFavourite: z.object({ index: z.number().int().min(0) }),
  /** Sets up a test whose conditions are the `favourites`. */
  testFavourites: nothing,
  /** Asks for a WAV file and adds it as a stimulus. */
  addTestSound: nothing,
  startTest: z.object({ listener: z.string().max(120) }),
  /** Runs a finished test again with a new order, and adds the answers to that run. */
  addTrials: runId,
  ...testSessionIntentSchemas,
  /** With `keep`, the answers so far become a run. */
  endTest: z.object({ keep: z.boolean() }),
  /** Puts the test under way in the project, unscored. */
  leaveTest: nothing,
  /** These four take an id from `left`. */
  resumeLeftTest: runId,
  finishLeftTest: runId,
  discardLeftTest: runId,
  locateLeftTestFile: runId.extend({ index: faultIndex }),
} as const
