<script setup lang="ts">
/** The loop region, on a lane under the seek bar's track. The Section panel has the same ends as typed values. */
import { SHORTEST_LOOP_SECONDS } from '../../shared/project/project'
import { useLoopRegion, type LoopEnd } from './loop-region'
import { useTransport } from './transport'

const ENDS = { startSeconds: 'start', endSeconds: 'end' } as const
const transport = useTransport()
const { durationSeconds, region, isSet, move, clear } = useLoopRegion()

function grab(event: PointerEvent): void {
  if (event.button === 0) (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId)
}

function drag(end: LoopEnd, event: PointerEvent): void {
  const handle = event.currentTarget as HTMLElement
  const lane = handle.parentElement?.getBoundingClientRect()
  if (!lane || !handle.hasPointerCapture(event.pointerId)) return
  const seconds = Math.round((100 * durationSeconds.value * (event.clientX - lane.left)) / lane.width) / 100
  const { startSeconds, endSeconds } = region.value
  move(
    end,
    end === 'startSeconds'
      ? Math.min(seconds, endSeconds - SHORTEST_LOOP_SECONDS)
      : Math.max(seconds, startSeconds + SHORTEST_LOOP_SECONDS),
  )
}
</script>

<template>
  <div
    v-if="durationSeconds > 0"
    class="lane"
    :class="{ set: isSet, on: isSet && transport.loop.enabled }"
    :style="{ '--from': region.startSeconds / durationSeconds, '--to': region.endSeconds / durationSeconds }"
  >
    <div
      v-for="(name, end) in ENDS"
      :key="end"
      class="handle"
      :class="name"
      :title="`Loop ${name}: drag it, or press ${name === 'start' ? 'I' : 'O'} at the playhead. Double-click to clear.`"
      @pointerdown="grab"
      @pointermove="drag(end, $event)"
      @dblclick="clear"
    />
  </div>
</template>

<style scoped>
.lane {
  position: absolute;
  inset: 17px 6px auto;
  height: 10px;
  color: var(--text-dim);
  pointer-events: none;
}
.lane.on {
  color: var(--accent);
}
.set::before {
  position: absolute;
  inset: 5px calc(100% - var(--to) * 100%) 3px calc(var(--from) * 100%);
  background: currentColor;
  content: '';
}
.handle {
  position: absolute;
  width: 14px;
  height: 11px;
  padding: 0 3px 4px;
  background: linear-gradient(var(--slant), currentColor 50%, transparent 0) content-box;
  cursor: ew-resize;
  pointer-events: auto;
  touch-action: none;
}
.handle:hover {
  color: var(--text);
}
.start {
  --slant: to top right;
  left: calc(var(--from) * 100% - 3px);
}
.end {
  --slant: to top left;
  left: calc(var(--to) * 100% - 11px);
}
</style>
