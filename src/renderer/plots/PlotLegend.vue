<script setup lang="ts">
import { DASHES_PX, type LineChart } from './chart'
import { formatReading } from './format'
import { valueNear } from './scale'

/** With `atX`, the legend is also the readout of every series there. */
defineProps<{ chart: LineChart; atX: number | null }>()
</script>

<template>
  <ul class="legend">
    <li v-if="atX !== null" class="value">{{ formatReading(atX, chart.x) }}</li>
    <li v-for="(series, index) in chart.series" :key="index" :title="series.name">
      <svg width="14" height="8" aria-hidden="true">
        <path
          d="M0 4H14"
          :style="{ stroke: `var(${series.colour})` }"
          :stroke-width="series.widthPx"
          :stroke-dasharray="DASHES_PX[series.line].join(' ')"
        />
      </svg>
      <span v-if="atX === null" class="name">{{ series.name }}</span>
      <span v-else class="value"
        >{{ series.tag?.text }} {{ formatReading(valueNear(series, atX), chart.y) }}</span
      >
    </li>
  </ul>
</template>

<style scoped>
.legend {
  display: flex;
  justify-content: flex-end;
  flex-wrap: wrap;
  gap: 0 10px;
  max-height: 28px;
  overflow: hidden;
  line-height: 14px;
  min-width: 0;
  padding: 0;
  color: var(--text-dim);
  font-size: 11px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
li {
  display: flex;
  align-items: center;
  gap: 4px;
  min-width: 0;
}
svg {
  flex: none;
}
.name {
  overflow: hidden;
  text-overflow: ellipsis;
}
.value {
  color: var(--text);
}
</style>
