<script setup lang="ts">
/** A circle round the head to point on. Angles run anticlockwise from the right of the screen. */
import { RADIANS_PER_DEGREE } from '../../shared/hrtf/direction'
import type { Viewpoint } from './head-projection'
import HeadGlyph from './HeadGlyph.vue'

const MARK_PLACES = [
  [48, 0],
  [0, -45],
  [-47, 0],
  [0, 45],
] as const

defineProps<{
  label: string
  viewpoint: Viewpoint
  /** At 0°, 90°, 180° and 270°. */
  marks: readonly string[]
  angleDeg: number | null
  /** Draws only the right half. */
  half?: boolean
}>()
/** In whole degrees, from −180 to 180. `reach` is 0 at the centre and 1 on the circle. `release` ends a click or a drag. */
const emit = defineEmits<{ point: [angleDeg: number, reach: number]; release: [] }>()

function point(event: PointerEvent): void {
  const dial = event.currentTarget as SVGSVGElement
  if (event.type === 'pointerdown') dial.setPointerCapture(event.pointerId)
  else if (!dial.hasPointerCapture(event.pointerId)) return
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(dial.getScreenCTM()?.inverse())
  emit('point', Math.round(Math.atan2(-y, x) / RADIANS_PER_DEGREE) + 0, Math.hypot(x, y) / 40)
}
</script>

<template>
  <svg
    :viewBox="half ? '-16 -50 70 100' : '-54 -50 108 100'"
    :style="{ aspectRatio: half ? 0.7 : 1.08 }"
    role="img"
    :aria-label="label"
    @pointerdown.left="point"
    @pointermove="point"
    @pointerup.left="emit('release')"
  >
    <path v-if="half" class="disc" d="M0-40A40 40 0 0 1 0 40Z" />
    <circle v-else class="disc" r="40" />
    <path
      v-for="tick in half ? 13 : 24"
      :key="tick"
      class="tick"
      :d="tick % 3 === 1 ? 'M14 0H40' : 'M38 0H40'"
      :transform="`rotate(${tick * 15 - 105})`"
    />
    <g v-if="angleDeg !== null" class="marker" :transform="`rotate(${-angleDeg})`">
      <path d="M0 0H40" />
      <circle cx="40" r="2.2" />
    </g>
    <HeadGlyph :viewpoint transform="scale(0.2)" />
    <text v-for="([x, y], at) in MARK_PLACES" :key="at" :x :y>{{ marks[at] }}</text>
  </svg>
</template>

<style scoped>
svg {
  height: 100%;
  cursor: crosshair;
  touch-action: none;
}
.disc,
path {
  vector-effect: non-scaling-stroke;
}
.disc {
  fill: var(--field);
  stroke: var(--track);
}
.tick {
  stroke: var(--border);
}
.marker {
  fill: var(--accent);
  stroke: var(--accent);
  stroke-width: 0;
}
.marker path {
  stroke-width: 1.5;
}
text {
  fill: var(--text-dim);
  font-size: 3px;
  text-anchor: middle;
  dominant-baseline: central;
}
</style>
