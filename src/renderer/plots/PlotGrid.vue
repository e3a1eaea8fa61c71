<script setup lang="ts">
import { computed } from 'vue'
import type { Axis } from './chart'
import { unitSuffix } from './format'
import { crisp, type PlotArea } from './plot-area'
import { ticksOf } from './scale'

const props = defineProps<{ x: Axis; y: Axis; area: PlotArea }>()
const xTicks = computed(() => ticksOf(props.x, props.area.right - props.area.left, 48))
const yTicks = computed(() => ticksOf(props.y, props.area.bottom - props.area.top, 34))
const lastLabelled = computed(() => xTicks.value.findLast(({ text }) => text))
</script>

<template>
  <g>
    <g v-for="tick in xTicks" :key="tick.value">
      <path
        :class="{ faint: !tick.text }"
        :d="`M${crisp(area.x.toPx(tick.value))} ${area.top}V${area.bottom}`"
      />
      <text v-if="tick.text" :x="area.x.toPx(tick.value)" :y="area.bottom + 15" text-anchor="middle">
        {{ tick.text }}{{ tick === lastLabelled ? unitSuffix(x.unit) : '' }}
      </text>
    </g>
    <g v-for="tick in yTicks" :key="tick.value">
      <path :d="`M${area.left} ${crisp(area.y.toPx(tick.value))}H${area.right}`" />
      <text :x="area.left - 6" :y="area.y.toPx(tick.value) + 3.5" text-anchor="end">
        {{ tick.text }}{{ tick === yTicks.at(-1) ? unitSuffix(y.unit) : '' }}
      </text>
    </g>
  </g>
</template>

<style scoped>
text {
  fill: var(--text-dim);
  font-size: 10px;
  font-variant-numeric: tabular-nums;
}
path {
  stroke: var(--grid);
}
.faint {
  stroke-opacity: 0.45;
}
</style>
