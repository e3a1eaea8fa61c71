import { shallowRef } from '@vue/reactivity'
import { RANKING_JOB_TITLE, type RankingView } from '../../../shared/ipc/predict-page'
import type { FitTrial } from '../../../shared/models/fit/data'
import { beatsGuessing } from '../../../shared/models/listener/ranking'
import { Refusal } from '../../../shared/refusal'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'
import { flush, follow, until } from '../../state/follow'
import type { ListedSet } from '../sets/library'
import type { Matches } from '../sets/set-list'

const NO_HEIGHTS = 'A HeSuVi file has no directions above the ears.'

export interface Ranking {
  readonly matches: () => Matches | null
  readonly view: () => RankingView
  requireAnswers(): void
  rank(sets: readonly ListedSet[]): Promise<void>
}

/** Ranks the set browser's list by the fit's answers. A ranking goes when those answers change. */
export function deriveRanking({ document, jobs, jobWorker, notices }: Services): Ranking {
  const trials = (): FitTrial[] =>
    document.project.stack.flatMap((stage) => (stage.type === 'fit' ? stage.trials : []))
  const asked = shallowRef<{ sets: readonly ListedSet[]; trials: FitTrial[] } | null>(null)
  follow(trials, () => (asked.value = null), 'visible')
  const ranking = derive({
    priority: 'background',
    inputs: () => asked.value,
    async run(inputs, ticket) {
      const sofas = inputs.sets.filter(({ format }) => format === 'SOFA')
      const paths = sofas.map(({ path }) => path)
      const results = await jobs.run(
        RANKING_JOB_TITLE,
        () => jobWorker.calls.rankSets(paths, inputs.trials, ticket),
        ticket,
      )
      const matches = new Map<string, number | string>(inputs.sets.map(({ id }) => [id, NO_HEIGHTS]))
      for (const [at, result] of results.entries())
        matches.set(
          sofas[at].id,
          typeof result === 'string' ? result : Math.exp(result / inputs.trials.length),
        )
      const evidences = results.filter((result) => typeof result === 'number')
      const ranked = evidences.length
      return {
        matches,
        result: { ranked, unranked: matches.size - ranked, beatsGuessing: beatsGuessing(evidences) },
      }
    },
  })
  notices.follow('error', () => ranking.problem)

  return {
    matches: () => ranking.value?.matches ?? null,
    view: () => ({
      answers: trials().length,
      busy: ranking.status === 'working',
      result: ranking.value?.result ?? null,
    }),
    requireAnswers(): void {
      if (trials().length === 0)
        throw new Refusal("Ranking needs the fit's answers, so run and keep a fit first.")
    },
    async rank(sets): Promise<void> {
      if (sets.length === 0)
        throw new Refusal("The set browser's folders hold no sets to rank, so add one that does.")
      if (ranking.status === 'working') return
      // The same files may hold other sets by now.
      asked.value = null
      flush()
      asked.value = { sets, trials: trials() }
      await until(() => ranking.status !== 'working')
    },
  }
}
