import { setImmediate as takeTurns } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import { type Condition, stackOf, type TestSource } from '../../../shared/listening/protocol'
import type { Run, Trial } from '../../../shared/listening/run'
import { coverageProblemOf } from '../../../shared/listening/stimuli/coverage'
import { type ConditionPlan, conditionPlan } from '../../../shared/listening/stimuli/responses'
import { TrialRenderer } from '../../../shared/listening/stimuli/stimuli'
import type { ReportProgress } from '../../../shared/progress'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { withRegionCentres } from '../../../shared/quality/directions'
import { Grader } from '../../../shared/quality/grader'
import { Refusal } from '../../../shared/refusal'
import type { StereoSound } from '../../../shared/render/plan'
import { actsLast } from '../../../shared/stages/stack/order'
import { applyStack, withoutEnhancement } from '../../../shared/stages/stack/stack'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { loadProgrammeClips } from '../../files/programme/programme-clips'
import { prepareProgramme } from '../../files/programme/programmes'
import { openRoom } from '../../files/sets/room-file'
import { loadSource } from '../../files/sets/source-file'
import { testRecordings } from '../../files/test-recordings'
import { SourceSet } from '../../workers/source-set'
import { reporterFor, throwIfCancelled, type Ticket } from '../../workers/ticket'
import type { StoredTest } from './stored-test'

interface Heard {
  view: HrtfView
  stack: Stage[]
  set: SourceSet
}

interface Prepared {
  readonly renderer: TrialRenderer
  readonly conditions: Heard[]
}

/** Only a saving of time: every call brings the whole test, so a restarted worker loses nothing. */
let last: { key: string; prepared: Promise<Prepared> } | null = null

/** Conditions with the same source and stack share one view, and with it whatever is computed from that view. */
function conditionOpener(run: Run): (condition: Condition) => Promise<Heard> {
  const opened: { source: TestSource; set: SourceSet }[] = []
  return async (condition) => {
    const source = condition.source ?? run.source
    let set = opened.find((other) => isDeepStrictEqual(other.source, source))?.set
    if (!set) opened.push({ source, set: (set = new SourceSet((await loadSource(source)).set)) })
    // A test that has begun can always be finished.
    const problem = run.answers.length === 0 && coverageProblemOf(run.protocol, condition, set.original)
    if (problem) throw new Refusal(problem)
    const stack = stackOf(condition, withoutHeadphoneEq(run.stack), run.protocol)
    const view = applyStack(set.whole(stack).view, stack.filter(actsLast))
    return { view, stack, set }
  }
}

/** A test has its own sets, so that nothing done to the project meanwhile reaches it. */
async function prepare(
  { run, programme, loudspeakers }: StoredTest,
  report: ReportProgress,
): Promise<Prepared> {
  const { protocol } = run
  const open = conditionOpener(run)
  const conditions: Heard[] = []
  const plans: ConditionPlan[] = []
  for (const condition of protocol.conditions) {
    report(conditions.length / (protocol.conditions.length + 1))
    const heard = await open(condition)
    conditions.push(heard)
    const { renderer } = condition
    const room = await openRoom(renderer.kind === 'room' ? renderer.room : null)
    plans.push(conditionPlan(heard.view, renderer, room?.measured))
    await takeTurns()
  }
  const almost = (): void => report(1 - 1 / (protocol.conditions.length + 1))
  almost()
  const playsProgramme = protocol.stimuli.some(({ kind }) => kind === 'programme')
  const copy = playsProgramme ? await prepareProgramme(programme, almost) : null
  try {
    const recordings = testRecordings(copy?.playable ?? programme, loudspeakers, copy?.describe)
    return { renderer: new TrialRenderer(protocol, plans, recordings), conditions }
  } finally {
    copy?.discard()
  }
}

function prepared(test: StoredTest, report: ReportProgress = (): void => undefined): Promise<Prepared> {
  const key = `${test.run.id} ${test.run.seed}`
  if (last?.key === key) return last.prepared
  const entry = (last = { key, prepared: prepare(test, report) })
  entry.prepared.catch(() => last === entry && (last = null))
  return entry.prepared
}

export const testCalls = {
  async prepareTest(test: StoredTest, ticket: Ticket): Promise<void> {
    await prepared(test, reporterFor(ticket))
  },

  renderTrial: async (test: StoredTest, trial: Trial): Promise<StereoSound> =>
    (await prepared(test)).renderer.render(trial),

  /** Grades the direct conditions that enhance, and every step of a series of cue gains. */
  async gradeTest(test: StoredTest, ticket: Ticket): Promise<(number | null)[]> {
    const { run, quality } = test
    const { conditions } = await prepared(test)
    const grader = new Grader(loadProgrammeClips())
    const grades: (number | null)[] = []
    for (const [index, { view, stack, set }] of conditions.entries()) {
      const { renderer, cueGainDb } = run.protocol.conditions[index]
      const enhances = !isDeepStrictEqual(withoutEnhancement(stack), stack)
      const directions = quality.directions && withRegionCentres(quality.directions, stack)
      const settings = { ...quality, directions }
      let odg: number | null = null
      if (renderer.kind === 'direct' && (enhances || cueGainDb !== undefined))
        for ({ odg } of grader.grade({ reference: set.reference(stack), test: view, stack, settings })) {
          await takeTurns()
          throwIfCancelled(ticket)
        }
      grades.push(odg)
    }
    return grades
  },

  forgetTest(): void {
    last = null
  },
}
