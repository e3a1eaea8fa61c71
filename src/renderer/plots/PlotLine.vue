<script setup lang="ts">
import { computed } from 'vue'
import { DASHES_PX, type Series } from './chart'
import { pathOf, type Scale } from './scale'
import { steady } from './steady'

/** With `filled`, the area between the line and zero is shaded. */
const props = defineProps<{ series: Series; x: Scale; y: Scale; filled?: boolean }>()

const points = steady(() => ({ x: props.series.x, y: props.series.y }))
const path = computed(() => pathOf(points.value, props.x, props.y))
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
