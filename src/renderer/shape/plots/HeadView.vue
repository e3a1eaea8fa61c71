<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import { useSize } from '../../plots/use-size'
import { pointOnDisc, turnedByKey } from '../../head/head-input'
import { dotsOf, project, snap, unproject, type Viewpoint } from '../../head/head-projection'
import HeadDisc from '../../head/HeadDisc.vue'
import HeadGlyph from '../../head/HeadGlyph.vue'
import RegionEditor from './RegionEditor.vue'

const props = defineProps<{
  viewpoint: Viewpoint
  direction: Direction
  measured: readonly Direction[]
  loudspeakers: readonly { label: string; direction: Direction }[]
}>()
const emit = defineEmits<{ pick: [direction: Direction] }>()

const VIEWS = {
  top: { name: 'Top', halves: ['upper half', 'lower half'], above: 'Front', left: 'L', right: 'R' },
  side: { name: 'Side', halves: ['right half', 'left half'], above: 'Up', left: '', right: '' },
} as const
const AHEAD: Direction = { azimuthDeg: 0, elevationDeg: 0 }

const frame = useTemplateRef('frame')
const size = useSize(frame)
const view = computed(() => VIEWS[props.viewpoint])
const radiusPx = computed(() => Math.max(10, Math.min(size.value.widthPx - 16, size.value.heightPx - 40) / 2))
const centre = computed(() => `translate(${size.value.widthPx / 2} ${size.value.heightPx / 2})`)
const marker = computed(() => project(props.viewpoint, props.direction))

/** A drag stays in the half where it began, even after it has touched the rim. */
const draggedHalf = ref<boolean | null>(null)
const farHalf = computed(() => draggedHalf.value ?? marker.value.depth < 0)
const dots = computed(() => dotsOf(props.viewpoint, props.measured, farHalf.value, radiusPx.value))
const dotPx = computed(() =>
  Math.min(
    dots.value.count < 40 ? 5 : 2.4,
    Math.max(0.8, (0.6 * radiusPx.value) / Math.sqrt(dots.value.count)),
  ),
)
const shownLoudspeakers = computed(() =>
  props.loudspeakers
    .map(({ label, direction }) => ({ label, ...project(props.viewpoint, direction) }))
    .filter(({ depth }) => (farHalf.value ? depth <= 0 : depth >= 0)),
)

const disc = computed(() => ({
  viewpoint: props.viewpoint,
  farHalf: farHalf.value,
  radiusPx: radiusPx.value,
}))

function pointed(event: PointerEvent, snaps: boolean): Direction {
  if (!frame.value) return props.direction
  const exact = unproject(props.viewpoint, pointOnDisc(event, frame.value, radiusPx.value), farHalf.value)
  const loudspeakers = props.loudspeakers.map(({ direction }) => direction)
  return snaps && !event.shiftKey ? snap(exact, loudspeakers, props.measured) : snap(exact, [], [])
}

function drag(event: PointerEvent): void {
  if (draggedHalf.value !== null) emit('pick', pointed(event, true))
}

function press(event: PointerEvent): void {
  frame.value?.setPointerCapture(event.pointerId)
  draggedHalf.value = farHalf.value
  drag(event)
}

function key(event: KeyboardEvent): void {
  const picked = event.key === 'Home' ? AHEAD : turnedByKey(props.direction, event)
  if (!picked || event.ctrlKey || event.metaKey) return
  event.preventDefault()
  event.stopPropagation()
  emit('pick', picked)
}
</script>

<template>
  <div
    ref="frame"
    class="head-view"
    tabindex="0"
    role="application"
    :aria-label="`${view.name} view: ${describeDirection(direction)}. Arrow keys turn the direction.`"
    @pointerdown.left="press"
    @pointermove="drag"
    @lostpointercapture="draggedHalf = null"
    @dblclick="emit('pick', AHEAD)"
    @keydown="key"
  >
    <svg aria-hidden="true">
      <g :transform="centre">
        <HeadDisc :radius-px />
        <path class="dots" :d="dots.path" :stroke-width="dotPx" />
        <HeadGlyph :viewpoint :transform="`scale(${radiusPx / 190})`" />
        <rect
          v-for="({ label, x, y }, index) in shownLoudspeakers"
          :key="index"
          class="loudspeaker"
          :data-loudspeaker="label"
          :x="x * radiusPx - 3.5"
          :y="y * radiusPx - 3.5"
          width="7"
          height="7"
          rx="1.5"
        />
        <text :y="-radiusPx - 9">{{ view.above }}</text>
        <text :x="radiusPx * 0.9" :y="radiusPx * -0.75">{{ view.right }}</text>
        <text :y="radiusPx + 16">{{ view.name }}, {{ view.halves[Number(farHalf)] }}</text>
        <text :x="radiusPx * -0.9" :y="radiusPx * -0.75">{{ view.left }}</text>
      </g>
    </svg>
    <svg class="moving" aria-hidden="true">
      <g :transform="centre">
        <RegionEditor :disc :pointed @hold="draggedHalf = farHalf" @pick="emit('pick', $event)" />
        <path class="ray" :d="`M0 0L${marker.x * radiusPx} ${marker.y * radiusPx}`" />
        <circle class="marker" :cx="marker.x * radiusPx" :cy="marker.y * radiusPx" r="6" />
      </g>
    </svg>
  </div>
</template>

<style scoped>
.head-view {
  position: relative;
  flex: 1;
  contain: strict;
  border-radius: var(--radius);
  outline-offset: -2px;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}
svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
/* In a layer of its own, so that thousands of dots are not painted again at each step of a drag. */
.moving {
  pointer-events: none;
  will-change: transform;
}
.dots {
  stroke: var(--text-dim);
  stroke-linecap: round;
  stroke-opacity: 0.6;
}
.loudspeaker {
  fill: var(--text);
  stroke: var(--panel);
}
.ray {
  stroke: var(--accent);
  stroke-opacity: 0.6;
}
.marker {
  fill: var(--accent);
  stroke: var(--panel);
  stroke-width: 2;
}
text {
  fill: var(--text-dim);
  font-size: 10px;
  text-anchor: middle;
}
</style>
