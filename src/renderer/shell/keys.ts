import { useViews } from '../stores/views'
import { useLoopRegion } from '../transport/loop-region'
import { useTransport } from '../transport/transport'
import { useBlindWorkspace } from './blind'
import { onWindowEvent } from './window-events'

/** A number field is at rest until something is typed into it, and leaves these keys alone till then. */
const TAKES_TEXT =
  'textarea, input:not([type=range], [type=radio], [type=checkbox], [data-at-rest]), [role=menu], [role=menu] *, .file-dialog *'
const PRESSED_BY_SPACE = 'button, select, summary, [type=checkbox], [type=radio]:not(:checked)'

/**
 * Space plays and pauses, and letters work the monitor section. Space still presses a control that was reached
 * by keyboard, but not one that merely kept the focus after a click.
 */
export function useTransportKeys(): void {
  const transport = useTransport()
  const blind = useBlindWorkspace()
  const views = useViews()
  const loop = useLoopRegion()
  const letters: Partial<Record<string, (shifted: boolean) => void>> = {
    b: (shifted) =>
      shifted
        ? transport.hear(transport.heard === 'personal' ? 'original' : 'personal')
        : transport.hearNext(),
    d: () => transport.setMonitor({ dim: !transport.monitor.dim }),
    m: () => transport.setMonitor({ mono: !transport.monitor.mono }),
    i: () => loop.move('startSeconds', views.meters.positionSeconds),
    o: () => loop.move('endSeconds', views.meters.positionSeconds),
  }
  let navigatingByKeys = false
  onWindowEvent('pointerdown', () => (navigatingByKeys = false))

  onWindowEvent('keydown', (event) => {
    const { key, target } = event
    if (key === 'Tab' || key === 'F6') navigatingByKeys = true
    if (blind.value || event.ctrlKey || event.metaKey || event.altKey) return
    if (!(target instanceof Element) || target.matches(TAKES_TEXT)) return

    const plays = key === ' ' && !(navigatingByKeys && target.matches(PRESSED_BY_SPACE))
    const letter = letters[key.toLowerCase()]
    if (!plays && !letter) return
    event.preventDefault()
    event.stopPropagation()
    if (event.repeat) return
    if (plays) transport.togglePlay()
    else letter?.(event.shiftKey)
  })
}
