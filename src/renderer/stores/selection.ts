import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { useViews } from './views'

/** What the user has picked in the window. It is no part of the project, and is not undone. */
export const useSelection = defineStore('selection', () => {
  const views = useViews()
  const picked = ref<number | null>(null)

  /** The selected stage: the last one until another is picked, and null in an empty stack. */
  const stageIndex = computed<number | null>({
    get() {
      const last = views.document.project.stack.length - 1
      return last < 0 ? null : Math.min(picked.value ?? last, last)
    },
    set: (index) => (picked.value = index),
  })

  /** The selected filter of an EQ stage. */
  const filterIndex = ref(0)

  /** Its place among these filters: the last if they are too few, and −1 if there is none. */
  function filterOf(filters: readonly unknown[]): number {
    return Math.min(filterIndex.value, filters.length - 1)
  }

  return { stageIndex, filterIndex, filterOf }
})
