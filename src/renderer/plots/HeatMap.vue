<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { HeatChart, Point } from './chart'
import { paletteOf } from './figures'
import { formatNumber, formatReading } from './format'
import PlotlyCanvas from './PlotlyCanvas.vue'
import { nearestIndexOf } from './scale'
import './plots.css'

const props = defineProps<{ chart: HeatChart }>()
const emit = defineEmits<{ pick: [point: Point] }>()
const hovered = shallowRef<Point | null>(null)

const gradient = computed(
  () => `linear-gradient(to right, ${paletteOf(props.chart.palette, 'var(--panel)').join()})`,
)

const readout = computed(() => {
  if (!hovered.value) return null
  const { x, y, z, xValues, yValues, rows } = props.chart
  const value = rows[nearestIndexOf(yValues, hovered.value.y)][nearestIndexOf(xValues, hovered.value.x)]
  return [formatReading(hovered.value.y, y), formatReading(hovered.value.x, x), formatReading(value, z)]
})
</script>

<template>
  <div class="plot">
    <div class="plot-bar">
      <slot />
      <span v-if="readout" class="key readout">{{ readout.join(' · ') }}</span>
      <span v-else class="key" :title="chart.z.label">
        {{ formatNumber(chart.z.range[0], 0) }}
        <span class="ramp" :style="{ background: gradient }" />
        {{ formatReading(chart.z.range[1], { ...chart.z, decimals: 0 }) }}
      </span>
    </div>
    <PlotlyCanvas :chart @hover="hovered = $event" @pick="emit('pick', $event)" />
  </div>
</template>

<style scoped>
.key {
  display: flex;
  align-items: center;
  gap: 5px;
  min-width: 0;
  color: var(--text-dim);
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
.readout {
  color: var(--text);
}
.ramp {
  width: 96px;
  min-width: 16px;
  height: 7px;
  border-radius: 2px;
}
</style>
