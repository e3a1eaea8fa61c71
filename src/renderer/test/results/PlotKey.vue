<script setup lang="ts">
/** A click shows one series alone, and a second click shows all again. */
import type { LineChart } from '../../plots/chart'
import { SYMBOL_PATHS } from './charts'

defineProps<{ chart: LineChart }>()
const alone = defineModel<string | null>({ required: true })
</script>

<template>
  <div class="keys">
    <button
      v-for="(series, index) in chart.series"
      :key="index"
      class="key dim small"
      :class="{ hidden: series.points && alone !== null && alone !== series.name }"
      :disabled="!series.points"
      :aria-pressed="alone === series.name"
      :title="series.points && `Show only ${series.name}`"
      @click="alone = alone === series.name ? null : series.name"
    >
      <svg width="12" height="10" aria-hidden="true" :style="{ color: `var(${series.colour})` }">
        <path v-if="series.points" :d="`M6 5${SYMBOL_PATHS[series.points.symbol]}`" fill="currentColor" />
        <path v-else d="M0 5.5h12" stroke="currentColor" stroke-dasharray="5 2" />
      </svg>
      <span class="ellipsis">{{ series.name }}</span>
    </button>
  </div>
</template>

<style scoped>
.keys {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 10px;
}
.key {
  display: flex;
  align-items: center;
  gap: 4px;
  max-width: 180px;
  opacity: 1;
}
.key svg {
  flex: none;
}
.key:hover:enabled {
  color: var(--text);
}
.key.hidden {
  opacity: 0.4;
}
</style>
