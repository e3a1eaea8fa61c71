import { setImmediate as takeTurns } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import { type Condition, stackOf, type TestSource } from '../../../shared/listening/protocol'
import type { Run, Trial } from '../../../shared/listening/run'
import { headphoneCheck, TrialRenderer } from '../../../shared/listening/stimuli/stimuli'
import { type ResponseAt, responsesOf } from '../../../shared/listening/stimuli/responses'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import type { ProjectProgramme, QualitySettings } from '../../../shared/project/project'
import { Grader } from '../../../shared/quality/grader'
import { Refusal } from '../../../shared/refusal'
import type { StereoSound } from '../../../shared/render/stimulus-voice'
import { applyStack, withoutEnhancement } from '../../../shared/stages/stack/stack'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { loadProgrammeClips } from '../../files/programme-clips'
import { loadSource } from '../../files/source-file'
import { testRecordings } from '../../files/test-recordings'
import { reporterFor, throwIfCancelled, type Ticket } from '../../workers/ticket'
import { openRoom } from '../../files/room-file'
import { type Personal, SourceSet } from '../../workers/source-set'

interface Heard {
  view: HrtfView
  stack: Stage[]
  bench: SourceSet
}

/** The test under way. It has its own sets, so that nothing done to the project meanwhile reaches it. */
let current: { renderer: TrialRenderer; conditions: Heard[]; run: Run } | null = null

function prepared(): NonNullable<typeof current> {
  if (!current) throw new Refusal('The sounds of this test were lost with a background task.')
  return current
}

/** Conditions with the same source and base share one view, and with it whatever is computed from that view. */
function conditionOpener(run: Run): (condition: Condition) => Promise<Heard> {
  const opened: {
    source: TestSource
    bench: SourceSet
    bases: Partial<Record<Condition['base'], Personal>>
  }[] = []
  return async (condition) => {
    const source = condition.source ?? run.source
    let known = opened.find((other) => isDeepStrictEqual(other.source, source))
    if (!known)
      opened.push((known = { source, bench: new SourceSet((await loadSource(source)).set), bases: {} }))
    const { bench, bases } = known
    const base = (bases[condition.base] ??= bench.personal(
      withoutHeadphoneEq(stackOf({ ...condition, stages: [] }, run.stack)),
    ))
    const view = condition.stages.length > 0 ? applyStack(base.view, condition.stages) : base.view
    return { view, stack: [...base.stack, ...condition.stages], bench }
  }
}

export const testCalls = {
  headphoneCheck,

  async prepareTest(run: Run, programme: ProjectProgramme, ticket: Ticket): Promise<void> {
    const { protocol } = run
    const [report, open] = [reporterFor(ticket), conditionOpener(run)]
    const conditions: Heard[] = []
    const responses: ResponseAt[] = []
    for (const condition of protocol.conditions) {
      report(conditions.length / (protocol.conditions.length + 1))
      const heard = await open(condition)
      conditions.push(heard)
      const { renderer } = condition
      const room = await openRoom(renderer.kind === 'room' ? renderer.room : null)
      responses.push(responsesOf(heard.view, renderer, room?.measured))
      await takeTurns()
    }
    throwIfCancelled(ticket)
    current = { renderer: new TrialRenderer(protocol, responses, testRecordings(programme)), conditions, run }
  },

  renderTrial: (trial: Trial): StereoSound => prepared().renderer.render(trial),

  /** Grades the direct conditions that enhance, and every step of a series of cue gains. */
  async gradeTest(settings: QualitySettings, ticket: Ticket): Promise<(number | null)[]> {
    const { conditions, run } = prepared()
    const grader = new Grader(loadProgrammeClips())
    const grades: (number | null)[] = []
    for (const [index, { view, stack, bench }] of conditions.entries()) {
      const { renderer, cueGainDb } = run.protocol.conditions[index]
      const enhances = !isDeepStrictEqual(withoutEnhancement(stack), stack)
      let odg: number | null = null
      if (renderer.kind === 'direct' && (enhances || cueGainDb !== undefined))
        for ({ odg } of grader.grade({ reference: bench.reference(stack), test: view, stack, settings })) {
          await takeTurns()
          throwIfCancelled(ticket)
        }
      grades.push(odg)
    }
    return grades
  },

  forgetTest(): void {
    current = null
  },
}
