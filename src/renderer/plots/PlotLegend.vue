<script setup lang="ts">
import { computed } from 'vue'
import { DASHES_PX, type LineChart } from './chart'
import { formatReading } from './format'
import { valueNear } from './scale'
import { steady } from './steady'

/** With `atX`, the legend is also the readout of every series there. */
const props = defineProps<{ chart: LineChart; atX: number | null }>()

const heading = computed(() => (props.atX === null ? null : formatReading(props.atX, props.chart.x)))
const entries = steady(() =>
  props.chart.series.map((series) => {
    const { name, colour, widthPx, line, tag } = series
    const reading = props.atX === null ? null : formatReading(valueNear(series, props.atX), props.chart.y)
    return { name, colour, widthPx, line, letter: tag?.text, reading }
  }),
)
</script>

<template>
  <ul v-memo="[heading, entries]" class="legend">
    <li v-if="heading" class="value">{{ heading }}</li>
    <li
      v-for="({ name, colour, widthPx, line, letter, reading }, index) in entries"
      :key="index"
      :title="name"
    >
      <svg width="14" height="8" aria-hidden="true">
        <path
          d="M0 4H14"
          :style="{ stroke: `var(${colour})` }"
          :stroke-width="widthPx"
          :stroke-dasharray="DASHES_PX[line].join(' ')"
        />
      </svg>
      <span v-if="reading === null" class="name">{{ name }}</span>
      <span v-else class="value">{{ letter }} {{ reading }}</span>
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
