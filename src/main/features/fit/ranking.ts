import { join } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import { RANKING_JOB_TITLE } from '../../../shared/ipc/predict-page'
import type { FitTrial } from '../../../shared/models/fit/data'
import { Refusal } from '../../../shared/refusal'
import { defaultStage, type Stage } from '../../../shared/stages/stack/stage-list'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'
import { flush, follow, until } from '../../state/follow'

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
export function rankingFeature({
  document,
  source,
  jobs,
  jobWorker,
  notices,
  dialogs,
}: Services): Feature<'rankFolder' | 'tryRankedSet', 'ranking'> {
  const trials = (): FitTrial[] => trialsOf(document.project.stack)
  const asked = shallowRef<{ folder: string; trials: FitTrial[] } | null>(null)
  follow(trials, () => (asked.value = null), 'visible')
  const ranking = derive({
    priority: 'background',
    inputs: () => asked.value,
    run: (inputs, ticket) =>
      jobs.run(
        RANKING_JOB_TITLE,
        () => jobWorker.calls.rankFolder(inputs.folder, inputs.trials, ticket),
        ticket,
      ),
  })
  notices.follow('error', () => ranking.problem)

  return {
    views: {
      ranking: () => ({
        answers: trials().length,
        busy: ranking.status === 'working',
        result: ranking.value,
      }),
    },
    intents: {
      async rankFolder(): Promise<void> {
        if (trials().length === 0)
          throw new Refusal("Ranking needs the fit's answers, so run and keep a fit first.")
        const folder = await dialogs.askFolderToOpen('Choose a folder of SOFA files')
        if (!folder || ranking.status === 'working') return
        // The same folder may hold other files by now.
        asked.value = null
        flush()
        asked.value = { folder, trials: trials() }
        await until(() => ranking.status !== 'working')
      },
      async tryRankedSet({ place }): Promise<void> {
        const ranked = ranking.value?.sets[place]
        if (ranked && asked.value) await source.open(join(asked.value.folder, ranked.file), stackForTrying)
      },
    },
  }
}
