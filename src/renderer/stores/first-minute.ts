import { defineStore } from 'pinia'
import { computed, ref, watch, type Ref } from 'vue'
import { useViews } from './views'

function remembered(key: string): Ref<boolean> {
  const flag = ref(localStorage.getItem(key) !== null)
  watch(flag, (on) => (on ? localStorage.setItem(key, 'true') : localStorage.removeItem(key)))
  return flag
}

/** A newcomer is pointed at Play, at Original and back at Personal, and is then offered the ways on. */
export const useFirstMinute = defineStore('first-minute', () => {
  const views = useViews()
  const hasListened = remembered('firstListenDone')
  const offersWaysOn = remembered('offersWaysOn')

  /** The control to point at. */
  const hint = computed((): 'play' | 'original' | 'personal' | null => {
    // Whoever has a fit is no newcomer, and the hint would cover the foot of their stack.
    if (hasListened.value || views.document.project.stack.some(({ type }) => type === 'fit')) return null
    if (views.transport.playing) return views.transport.heard === 'personal' ? 'original' : 'personal'
    return views.transport.canPlay ? 'play' : null
  })

  function endHints(): void {
    hasListened.value = true
    offersWaysOn.value = true
  }

  watch(hint, (now, before) => before === 'personal' && now === 'original' && endHints())
  return { hint, offersWaysOn, endHints }
})
