import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import { canPool } from '../../../shared/listening/pooling'
import type { Run } from '../../../shared/listening/run'
import type { Pair } from '../../../shared/listening/scoring/comparisons'
import { comparableIn, comparePair } from '../../../shared/listening/scoring/pair'
import { scoreRuns } from '../../../shared/listening/scoring/score'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

/** Which runs are on show, and their result. Several runs are pooled. */
export const useResults = defineStore('results', () => {
  const views = useViews()
  const picked = ref<string[]>([])
  const budgetOdg = computed({
    get: () => views.document.project.qualityLimitOdg,
    set: (limitOdg) => void send('setQualityLimit', { limitOdg }),
  })

  const runs = computed(() => views.runs)
  /** Oldest first. Until one is picked, the newest. */
  const chosen = computed(() => {
    const found = runs.value.filter(({ id }) => picked.value.includes(id))
    return found.length > 0 ? found.filter((run) => canPool(run, found[0])) : runs.value.slice(-1)
  })
  const ids = computed(() => chosen.value.map(({ id }) => id))
  const result = computed(() => (chosen.value.length > 0 ? scoreRuns(chosen.value, budgetOdg.value) : null))

  const newest = computed(() => chosen.value[chosen.value.length - 1])

  const comparable = computed(() => (chosen.value.length > 0 ? comparableIn(chosen.value) : []))
  const wanted = ref<readonly string[]>(['', ''])
  /** The two conditions that the user compares. Each is empty until it is one that these runs have. */
  const names = computed(() => wanted.value.map((name) => (comparable.value.includes(name) ? name : '')))
  const pair = computed((): Pair | undefined => {
    const [condition, reference] = names.value
    return condition && reference && comparable.value.length > 2 ? [condition, reference] : undefined
  })
  const pairResult = computed(
    () => pair.value && result.value && comparePair(chosen.value, pair.value, result.value.comparisons),
  )

  /** Picking what the other side has exchanges the two. */
  function pick(side: number, name: string): void {
    const before = names.value
    wanted.value = before.map((other, at) =>
      at === side ? name : name && other === name ? before[side] : other,
    )
  }

  function hasProjectChanged(run: Run): boolean {
    const [then, now] = [run, views.document.project].map(({ source, stack }) =>
      JSON.stringify([source.kind === 'file' && source.sha256, stack]),
    )
    return then !== now
  }

  function show(id: string): void {
    picked.value = [id]
  }

  function togglePooled(id: string): void {
    picked.value = ids.value.includes(id) ? ids.value.filter((other) => other !== id) : [...ids.value, id]
  }

  watch(
    () => views.test.finishedRunId,
    (id) => id && show(id),
    { immediate: true },
  )

  return {
    runs,
    chosen,
    newest,
    ids,
    result,
    budgetOdg,
    comparable,
    names,
    pair,
    pairResult,
    pick,
    hasProjectChanged,
    show,
    togglePooled,
  }
})
