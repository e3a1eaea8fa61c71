import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { RANKING_JOB_TITLE, type RankingView } from '../../../shared/ipc/predict-page'
import type { FitTrial } from '../../../shared/models/fit/data'
import { Refusal } from '../../../shared/refusal'
import { defaultStage, type Stage } from '../../../shared/stages/stack/stage-list'
import { cancel, newTicket } from '../../workers/ticket'
import { askFolderToOpen } from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'

function trialsOf(stack: readonly Stage[]): FitTrial[] {
  return stack.flatMap((stage) => (stage.type === 'fit' ? stage.trials : []))
}

/** A fit would make every set sound alike, and the ranking judged each set diffuse-field equalised. */
function stackForTrying(stack: Stage[]): Stage[] {
  const kept = stack.map((stage) => {
    if (stage.type === 'fit') return { ...stage, enabled: false }
    return stage.type === 'diffuse-field' ? { ...stage, enabled: true } : stage
  })
  return kept.some(({ type }) => type === 'diffuse-field') ? kept : [defaultStage('diffuse-field'), ...kept]
}

/** Ranks a folder of sets by the fit's answers. A ranking goes when those answers change. */
export function feedRanking(
  { board, document, jobs, jobWorker }: Services,
  source: SourceKeeper,
): Pick<IntentHandlers, 'rankFolder' | 'tryRankedSet'> {
  let trials: FitTrial[] = []
  let rankedFolder = ''
  let running = newTicket()
  const show = (change: Partial<RankingView>): void =>
    board.show('ranking', { ...board.all.ranking, ...change })

  document.onChange(({ stack }) => {
    if (document.project.stack === stack) return
    const now = trialsOf(document.project.stack)
    if (isDeepStrictEqual(now, trials)) return
    trials = now
    cancel(running)
    show({ answers: trials.length, result: null })
  })

  return {
    async rankFolder(): Promise<void> {
      if (trials.length === 0)
        throw new Refusal("Ranking needs the fit's answers, so run and keep a fit first.")
      const folder = await askFolderToOpen('Choose a folder of SOFA files')
      if (!folder || board.all.ranking.busy) return
      const asked = trials
      show({ busy: true })
      try {
        const result = await jobs.run(RANKING_JOB_TITLE, (ticket) =>
          jobWorker.calls.rankFolder(folder, asked, (running = ticket)),
        )
        if (asked !== trials) return
        rankedFolder = folder
        show({ result })
      } finally {
        show({ busy: false })
      }
    },
    async tryRankedSet({ place }): Promise<void> {
      const ranked = board.all.ranking.result?.sets[place]
      if (ranked) await source.open(join(rankedFolder, ranked.file), stackForTrying)
    },
  }
}
