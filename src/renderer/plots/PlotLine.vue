<script setup lang="ts">
import { computed } from 'vue'
import { DASHES_PX, type Series } from './chart'
import { pathOf, type Scale } from './scale'
import { steady } from './steady'

/** With `filled`, the area between the line and zero is shaded. */
const props = defineProps<{ series: Series; x: Scale; y: Scale; filled?: boolean }>()

const points = steady(
  () => [props.series.x, props.series.y],
  (a, b) => a.every((values, i) => sameValues(values, b[i])),
)
const path = computed(() => pathOf({ x: points.value[0], y: points.value[1] }, props.x, props.y))

function sameValues(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first.length !== second.length) return false
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false
  return true
}
</script>

<template>
  <g :style="{ color: `var(${series.colour})` }">
    <path v-if="filled" class="fill" :d="`${path}V${y.toPx(0)}H${x.toPx(series.x[0])}Z`" />
    <path
      class="line"
      :data-series="series.name"
      :d="path"
      :stroke-width="series.widthPx"
      :stroke-opacity="series.opacity"
      :stroke-dasharray="DASHES_PX[series.line].join(' ')"
    />
  </g>
</template>

<style scoped>
path {
  pointer-events: none;
}
.fill {
  fill: currentColor;
  fill-opacity: 0.14;
}
.line {
  fill: none;
  stroke: currentColor;
  stroke-linejoin: bevel;
}
</style>
