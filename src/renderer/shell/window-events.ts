import { onScopeDispose } from 'vue'

/** Listens, ahead of every control, for as long as the calling component lives. */
export function onWindowEvent<Name extends keyof WindowEventMap>(
  name: Name,
  listener: (event: WindowEventMap[Name]) => void,
): void {
  window.addEventListener(name, listener, true)
  onScopeDispose(() => window.removeEventListener(name, listener, true))
}
