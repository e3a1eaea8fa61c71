import { computed, type ComputedRef } from 'vue'
import { SHORTEST_LOOP_SECONDS } from '../../shared/project/project'
import { useViews } from '../stores/views'
import { useTransport } from './transport'

export type LoopEnd = 'startSeconds' | 'endSeconds'

interface LoopRegionControls {
  /** 0 where there can be no region: live input, or a page's own sound. */
  durationSeconds: ComputedRef<number>
  /** The whole programme while no region is set. */
  region: ComputedRef<Record<LoopEnd, number>>
  isSet: ComputedRef<boolean>
  /** Switches the loop on. An end that passes the other one sends that to the programme's edge. */
  move: (end: LoopEnd, seconds: number) => void
  clear: () => void
}

export function useLoopRegion(): LoopRegionControls {
  const views = useViews()
  const transport = useTransport()
  const durationSeconds = computed(() => {
    const { programme } = views.transport
    return programme && programme.id !== 'activity' && programme.durationSeconds > SHORTEST_LOOP_SECONDS
      ? programme.durationSeconds
      : 0
  })
  const region = computed(() => {
    const { startSeconds = 0, endSeconds = Infinity } = transport.loop.region ?? {}
    return {
      startSeconds: Math.min(startSeconds, durationSeconds.value),
      endSeconds: Math.min(endSeconds, durationSeconds.value),
    }
  })

  function move(end: LoopEnd, seconds: number): void {
    const last = durationSeconds.value
    if (last === 0) return
    let { startSeconds, endSeconds } = region.value
    if (end === 'startSeconds') {
      startSeconds = Math.max(0, Math.min(seconds, last - SHORTEST_LOOP_SECONDS))
      if (endSeconds <= startSeconds) endSeconds = last
      endSeconds = Math.max(endSeconds, startSeconds + SHORTEST_LOOP_SECONDS)
    } else {
      endSeconds = Math.min(last, Math.max(seconds, SHORTEST_LOOP_SECONDS))
      if (endSeconds <= startSeconds) startSeconds = 0
      startSeconds = Math.min(startSeconds, endSeconds - SHORTEST_LOOP_SECONDS)
    }
    transport.setLoop({ enabled: true, region: { startSeconds, endSeconds } })
  }

  return {
    durationSeconds,
    region,
    isSet: computed(() => durationSeconds.value > 0 && transport.loop.region !== null),
    move,
    clear: () => transport.setLoop({ region: null }),
  }
}
