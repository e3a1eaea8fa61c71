import { onScopeDispose, shallowRef, watch, type Ref } from 'vue'

const LONGEST_WAIT_MS = 50

/** Follows `read`, but while `waits` it changes together with `leader`, so that one frame draws both. */
export function useInStep<Value>(
  read: () => Value,
  leader: () => unknown,
  waits: () => boolean,
): Readonly<Ref<Value>> {
  const shown = shallowRef(read())
  let timer: ReturnType<typeof setTimeout> | undefined
  function catchUp(): void {
    clearTimeout(timer)
    timer = undefined
    shown.value = read()
  }
  watch(leader, catchUp)
  watch(read, () => (waits() ? (timer ??= setTimeout(catchUp, LONGEST_WAIT_MS)) : catchUp()), {
    flush: 'sync',
  })
  onScopeDispose(() => clearTimeout(timer))
  return shown
}
