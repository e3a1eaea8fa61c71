<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef } from 'vue'
import { keyGestures } from '../../controls/gesture'
import type { Range } from '../../plots/chart'
import type { PlotArea } from '../../plots/plot-area'
import { clamp, scaleOf } from '../../plots/scale'
import { plotDragged } from '../../stores/pace'
import { newGesture } from '../../stores/send'
import type { FilterPoint, Handle } from './filter-plot'

/** `chosen` is the id of the handle whose settings are open elsewhere. */
const props = defineProps<{ area: PlotArea; handles: Handle[]; rangeDb: Range; chosen: string | null }>()
const emit = defineEmits<{
  move: [id: string, to: FilterPoint, gesture: string]
  widen: [id: string, steps: number, gesture: string]
  reset: [id: string]
  remove: [id: string]
  choose: [id: string]
}>()

/** A click that slips by less than this is not an edit. */
const SLIP_PX = 3
const FINE = 0.2
const TIP_WIDTH_PX = 250
const HALO_PX = 13

const root = useTemplateRef('root')
const gain = computed(() => scaleOf({ range: props.rangeDb }, props.area.bottom, props.area.top))
const hovered = ref<string | null>(null)
const focused = ref<string | null>(null)

const placed = computed(() =>
  props.handles.map((handle) => ({
    handle,
    id: handle.id,
    x: clamp(props.area.x.toPx(handle.frequencyHz), [props.area.left, props.area.right]),
    y: gain.value.toPx(clamp(handle.gainDb, props.rangeDb)),
  })),
)
/** A handle that would cover the chosen one gives way. Drawing that one last would cost it the focus. */
const covering = computed(() => {
  const chosen = placed.value.find(({ id }) => id === props.chosen)
  return placed.value.filter(
    (each) => chosen && each !== chosen && Math.hypot(each.x - chosen.x, each.y - chosen.y) < HALO_PX,
  )
})
const active = computed(() => placed.value.find(({ id }) => id === (hovered.value ?? focused.value)))
const tip = computed(() => {
  if (!active.value) return null
  const { left, right, top, bottom } = props.area
  const { x, y, handle } = active.value
  const above = handle.gainDb >= 0 ? y - 40 > top : y + 40 > bottom
  return `translate(${clamp(x, [left + TIP_WIDTH_PX / 2, right - TIP_WIDTH_PX / 2])} ${y + (above ? -26 : 26)})`
})
const band = computed(() => {
  if (!active.value?.handle.octaves) return null
  const { frequencyHz, octaves } = active.value.handle
  const { x, left, right, top, bottom } = props.area
  const [from, to] = [-0.5, 0.5].map((side) =>
    clamp(x.toPx(frequencyHz * 2 ** (side * octaves)), [left, right]),
  )
  return { x: from, width: to - from, y: top, height: bottom - top }
})

let drag: {
  start: Handle
  gesture: string
  last: PointerEvent
  dx: number
  dy: number
  moved: boolean
} | null = null
const runGesture = keyGestures()

/** A run of wheel turns or key presses on one handle is one step of undo. */
function gestureOfRun(id: string): string {
  return drag?.gesture ?? `${runGesture()}-${id}`
}

function press(handle: Handle, event: PointerEvent): void {
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  drag = { start: handle, gesture: newGesture(), last: event, dx: 0, dy: 0, moved: false }
}

function move(event: PointerEvent): void {
  // A handle that vanishes in mid-drag, as by an undo, never hears of the release.
  if (event.buttons === 0) release()
  if (!drag) return
  const speed = event.shiftKey ? FINE : 1
  drag.dx += (event.clientX - drag.last.clientX) * speed
  drag.dy += (event.clientY - drag.last.clientY) * speed
  drag.last = event
  drag.moved ||= Math.hypot(drag.dx, drag.dy) >= SLIP_PX * speed
  if (!drag.moved) return
  plotDragged()
  const { start, dx, dy, gesture } = drag
  const { x } = props.area
  const frequencyHz = dx === 0 ? start.frequencyHz : x.fromPx(x.toPx(start.frequencyHz) + dx)
  const gainDb = dy === 0 ? start.gainDb : gain.value.fromPx(gain.value.toPx(start.gainDb) + dy)
  emit('move', start.id, { frequencyHz, gainDb }, gesture)
}

function focus(id: string): void {
  focused.value = id
  emit('choose', id)
}

function release(): void {
  drag = null
}

function wheel(id: string, event: WheelEvent): void {
  // With Shift held, most systems report the wheel as horizontal.
  const steps = clamp(-(event.deltaY || event.deltaX) / 100, [-2, 2]) * (event.shiftKey ? FINE : 1)
  emit('widen', id, steps, gestureOfRun(id))
}

async function remove(handle: Handle): Promise<void> {
  if (drag) return
  const place = props.handles.indexOf(handle)
  emit('remove', handle.id)
  await nextTick()
  const left = root.value?.querySelectorAll<SVGGElement>('.handle')
  left?.[Math.min(place, left.length - 1)]?.focus()
}

function key(handle: Handle, event: KeyboardEvent): void {
  const { id, frequencyHz, gainDb } = handle
  const size = event.shiftKey ? FINE : 1
  const widen = (steps: number): void => emit('widen', id, steps * size, gestureOfRun(id))
  const nudge = (semitones: number, db: number): void =>
    emit(
      'move',
      id,
      { frequencyHz: frequencyHz * 2 ** ((semitones * size) / 12), gainDb: gainDb + db * size },
      gestureOfRun(id),
    )
  const actions: Partial<Record<string, () => unknown>> = {
    ArrowLeft: () => nudge(-1, 0),
    ArrowRight: () => nudge(1, 0),
    ArrowUp: () => nudge(0, 0.5),
    ArrowDown: () => nudge(0, -0.5),
    PageUp: () => widen(1),
    PageDown: () => widen(-1),
    Home: () => emit('reset', id),
    Delete: () => remove(handle),
    Backspace: () => remove(handle),
  }
  const action = actions[event.key]
  if (!action || event.ctrlKey || event.metaKey) return
  event.preventDefault()
  event.stopPropagation()
  action()
}
</script>

<template>
  <g ref="root">
    <rect v-if="band" class="band" v-bind="band" />
    <g
      v-for="{ handle, id, x, y } in placed"
      :key="id"
      :class="[
        'handle',
        {
          active: id === active?.id,
          minor: handle.minor,
          chosen: id === chosen,
          covering: covering.some((each) => each.id === id),
        },
      ]"
      :style="handle.colour && { '--handle': `var(${handle.colour})` }"
      :transform="`translate(${x} ${y})`"
      tabindex="0"
      role="slider"
      :aria-label="`${handle.name} filter`"
      :aria-valuenow="handle.gainDb"
      :aria-valuemin="rangeDb[0]"
      :aria-valuemax="rangeDb[1]"
      :aria-valuetext="handle.text"
      @pointerdown.left="press(handle, $event)"
      @pointermove="move"
      @lostpointercapture="release"
      @pointerenter="hovered = id"
      @pointerleave="hovered = null"
      @focus="focus(id)"
      @blur="focused = null"
      @wheel.prevent="wheel(id, $event)"
      @dblclick.stop="emit('reset', id)"
      @keydown="key(handle, $event)"
    >
      <circle class="halo" :r="HALO_PX" />
      <circle class="knob" r="8.5" />
      <text y="3">{{ handle.badge }}</text>
    </g>
    <g v-if="active && tip" class="tip" :transform="tip">
      <rect :x="-TIP_WIDTH_PX / 2" y="-10" :width="TIP_WIDTH_PX" height="20" rx="4" />
      <text y="3.5">{{ active.handle.name }} · {{ active.handle.text }}</text>
    </g>
  </g>
</template>

<style scoped>
text {
  text-anchor: middle;
  font-variant-numeric: tabular-nums;
}
.band {
  fill: var(--accent);
  fill-opacity: 0.07;
  pointer-events: none;
}
.handle,
.handle:focus-visible {
  outline: none;
  cursor: grab;
  touch-action: none;
}
.handle:active {
  cursor: grabbing;
}
.halo {
  fill: var(--handle, var(--accent));
  fill-opacity: 0;
}
.knob {
  fill: var(--panel);
  stroke: var(--handle, var(--accent));
  stroke-width: 1.5;
}
.handle text {
  fill: var(--handle, var(--accent));
  font-size: 8.5px;
  font-weight: 700;
}
.minor:not(.active) {
  opacity: 0.55;
}
.handle.covering:not(.active) {
  opacity: 0.3;
  pointer-events: none;
}
.active .halo {
  fill-opacity: 0.22;
}
.chosen .knob,
.active .knob {
  fill: var(--handle, var(--accent));
}
.chosen text,
.active text {
  fill: var(--on-accent);
}
.handle:focus-visible .halo {
  stroke: var(--text);
}
.tip {
  pointer-events: none;
}
.tip rect {
  fill: var(--raised);
  stroke: var(--track);
}
.tip text {
  fill: var(--text);
  font-size: 10.5px;
}
</style>
