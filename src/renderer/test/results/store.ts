import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import { canPool } from '../../../shared/listening/pooling'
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

  return { runs, chosen, ids, result, budgetOdg, show, togglePooled }
})
