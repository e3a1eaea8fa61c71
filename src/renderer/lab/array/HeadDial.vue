<script setup lang="ts">
/** The ring and the sources from above, and a head that is turned by dragging. The slider beside it serves the keyboard. */
import { computed } from 'vue'
import HeadGlyph from '../../head/HeadGlyph.vue'
import { azimuthOfPointDeg, polarPoint } from '../../plots/polar'

const props = defineProps<{
  yawDeg: number
  microphones: number
  sources: readonly { name: string; azimuthDeg: number }[]
}>()
const emit = defineEmits<{ turn: [yawDeg: number] }>()

const RING = 48
const RIM = 84
const MOST_NAMED = 8
const LONGEST_NAME = 10

const capsules = computed(() =>
  Array.from({ length: props.microphones }, (_, index) =>
    polarPoint((360 * index) / props.microphones, RING),
  ),
)
const marks = computed(() =>
  props.sources.map(({ name, azimuthDeg }) => {
    const label = polarPoint(azimuthDeg, RIM + 11)
    const anchor = Math.abs(label.x) < 20 ? 'middle' : label.x < 0 ? 'end' : 'start'
    const text = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name
    return { name, text, label, anchor, dot: polarPoint(azimuthDeg, RIM) }
  }),
)

function turn({ currentTarget, clientX, clientY, pointerId }: PointerEvent): void {
  const dial = currentTarget as Element
  if (!dial.hasPointerCapture(pointerId)) return
  const { x, y, width, height } = dial.getBoundingClientRect()
  emit('turn', Math.round(azimuthOfPointDeg({ x: clientX - x - width / 2, y: clientY - y - height / 2 })))
}

function grab(event: PointerEvent): void {
  if (event.button !== 0) return
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  turn(event)
}
</script>

<template>
  <svg
    class="head-dial"
    viewBox="-146 -104 292 208"
    role="img"
    aria-label="The head in the ring, from above"
    @pointerdown="grab"
    @pointermove="turn"
    @dblclick="emit('turn', 0)"
  >
    <circle class="grid" :r="RIM" />
    <path class="grid" :d="`M${-RIM} 0H${RIM}M0 ${-RIM}V${RIM}`" />
    <circle
      v-for="({ x, y }, index) in capsules"
      :key="index"
      :class="index === 0 ? 'source' : 'capsule'"
      :cx="x"
      :cy="y"
      :r="index === 0 ? 2.6 : 1.7"
    >
      <title>Channel {{ index + 1 }}</title>
    </circle>
    <g v-for="({ name, text, label, anchor, dot }, index) in marks" :key="index">
      <title>{{ name }}</title>
      <rect class="source" :x="dot.x - 3.5" :y="dot.y - 3.5" width="7" height="7" rx="1.5" />
      <text v-if="marks.length <= MOST_NAMED" :x="label.x" :y="label.y + 3.5" :text-anchor="anchor">
        {{ text }}
      </text>
    </g>
    <g :transform="`rotate(${-yawDeg})`">
      <path class="gaze" d="M0 0V-68" />
      <circle class="handle" cy="-68" r="6" />
      <HeadGlyph viewpoint="top" transform="scale(0.55)" />
    </g>
  </svg>
</template>

<style scoped>
.head-dial {
  flex: 1;
  width: 100%;
  min-height: 0;
  cursor: grab;
  touch-action: none;
}
.grid {
  fill: none;
  stroke: var(--border);
}
.capsule,
text {
  fill: var(--text-dim);
  font-size: 10.5px;
}
.source {
  fill: var(--text);
}
.gaze {
  stroke: var(--accent);
}
.handle {
  fill: var(--accent);
}
</style>
