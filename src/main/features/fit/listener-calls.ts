import { basename } from 'node:path'
import { setImmediate as takeTurns } from 'node:timers/promises'
import { type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import type { Predictions } from '../../../shared/ipc/predict-page'
import {
  type CommonPart,
  type PlaneLevels,
  planeLevelsOf,
  surveyCommonPart,
} from '../../../shared/models/listener/dtf'
import { planeOf } from '../../../shared/models/listener/interaural'
import { ModelListener } from '../../../shared/models/listener/listener'
import { predict } from '../../../shared/models/listener/prediction'
import { evidenceFor, type PointedTrial } from '../../../shared/models/listener/ranking'
import { Refusal } from '../../../shared/refusal'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { openSource } from '../../files/source-file'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, runInTurns, throwIfCancelled, type Ticket } from '../../workers/ticket'

const STRETCH_MS = 100
const surveys = new WeakMap<HrtfView, CommonPart>()

async function medianPlaneOf(
  view: HrtfView,
  name: string,
  ticket: Ticket,
  asPlayed = false,
): Promise<PlaneLevels> {
  // A grid that cannot serve is refused before the long part.
  planeOf(view.positions, 0, name)
  const common = surveys.get(view) ?? (await runInTurns(surveyCommonPart(view, name), ticket, STRETCH_MS))
  surveys.set(view, common)
  return planeLevelsOf(view, { common, asPlayed, name })
}

/** The job worker's calls that use the listener model. */
export const listenerCalls = {
  async readListener(
    path: string,
    ticket: Ticket,
  ): Promise<{ name: string; template: PlaneLevels; warnings: string[] }> {
    const { name, set, warnings } = await openSource(path)
    return { name, warnings, template: await medianPlaneOf(viewOf(set), basename(path), ticket) }
  },

  async predictStack(
    template: PlaneLevels,
    stack: Stage[],
    asPlayed: boolean,
    ticket: Ticket,
  ): Promise<Predictions> {
    throwIfCancelled(ticket)
    const set = sourceSet()
    const listener = new ModelListener(template)
    const source = await medianPlaneOf(set.original, 'The source', ticket, asPlayed)
    const personal = await medianPlaneOf(set.personal(stack).view, 'The personal set', ticket, asPlayed)
    return {
      source: predict(listener, source),
      stack: predict(listener, personal),
      own: predict(listener, template),
    }
  },

  /** For each file, its `evidenceFor` or the reason that it has none. Holds one set in memory at a time. */
  async rankSets(
    paths: readonly string[],
    trials: readonly PointedTrial[],
    ticket: Ticket,
  ): Promise<(number | string)[]> {
    const report = reporterFor(ticket)
    const results: (number | string)[] = []
    for (const path of paths) {
      report(results.length / paths.length)
      try {
        const { set } = await openSource(path)
        results.push(evidenceFor(await medianPlaneOf(viewOf(set), path, ticket), trials))
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        results.push(error.message)
      }
      await takeTurns()
    }
    return results
  },
}
