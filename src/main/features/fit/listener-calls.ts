import { basename } from 'node:path'
import { setImmediate as takeTurns } from 'node:timers/promises'
import { type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import type { Predictions } from '../../../shared/ipc/predict-page'
import {
  type CommonPart,
  type PlaneLevels,
  planeLevelsOf,
  surveyCommonPart,
  toneGapDb,
} from '../../../shared/models/listener/dtf'
import { planeOf } from '../../../shared/models/listener/interaural'
import { predict } from '../../../shared/models/listener/prediction'
import { evidenceFor, type PointedTrial } from '../../../shared/models/listener/ranking'
import { listenerUnder, type Theory, throughHeadphones } from '../../../shared/models/listener/theories'
import { Refusal } from '../../../shared/refusal'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { openSource } from '../../files/sets/source-file'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, runInTurns, throwIfCancelled, type Ticket } from '../../workers/ticket'

const STRETCH_MS = 100
const surveys = new WeakMap<HrtfView, CommonPart>()

/** All that the models know of the person whom they play. */
export interface OwnEars {
  readonly template: PlaneLevels
  /** From `toneGapDb`. */
  readonly gapDb: Float64Array
}

async function surveyOf(view: HrtfView, name: string, ticket: Ticket): Promise<CommonPart> {
  // A grid that cannot serve is refused before the long part.
  planeOf(view.positions, 0, name)
  const common = surveys.get(view) ?? (await runInTurns(surveyCommonPart(view, name), ticket, STRETCH_MS))
  surveys.set(view, common)
  return common
}

async function medianPlaneOf(
  view: HrtfView,
  name: string,
  ticket: Ticket,
  asPlayed = false,
): Promise<PlaneLevels> {
  return planeLevelsOf(view, { common: await surveyOf(view, name, ticket), asPlayed, name })
}

async function ownEarsOf(view: HrtfView, name: string, ticket: Ticket): Promise<OwnEars> {
  const common = await surveyOf(view, name, ticket)
  return { template: planeLevelsOf(view, { common }), gapDb: toneGapDb(view, common) }
}

/** The job worker's calls that use the listener models. */
export const listenerCalls = {
  async readListener(
    path: string,
    ticket: Ticket,
  ): Promise<{ name: string; ears: OwnEars; warnings: string[] }> {
    const { name, set, warnings } = await openSource(path)
    return { name, warnings, ears: await ownEarsOf(viewOf(set), basename(path), ticket) }
  },

  async predictStack(
    { template, gapDb }: OwnEars,
    stack: Stage[],
    asPlayed: boolean,
    ticket: Ticket,
  ): Promise<Record<Theory, Predictions>> {
    throwIfCancelled(ticket)
    const set = sourceSet()
    const source = await medianPlaneOf(set.original, 'The source', ticket, asPlayed)
    const personal = await medianPlaneOf(set.personal(stack).view, 'The personal set', ticket, asPlayed)
    function under(theory: Theory): Predictions {
      const listener = listenerUnder(theory, template)
      const heard = (levels: PlaneLevels): PlaneLevels =>
        asPlayed ? throughHeadphones(theory, levels, gapDb) : levels
      return {
        source: predict(listener, heard(source)),
        stack: predict(listener, heard(personal)),
        own: predict(listener, template),
      }
    }
    return { slopes: under('slopes'), levels: under('levels') }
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
        const { template, gapDb } = await ownEarsOf(viewOf(set), path, ticket)
        results.push(evidenceFor(template, gapDb, trials))
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        results.push(error.message)
      }
      await takeTurns()
    }
    return results
  },
}
