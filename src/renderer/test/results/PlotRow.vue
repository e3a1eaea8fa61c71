<script setup lang="ts">
/** One wide plot, or several square ones of the same series under one key. */
import { computed, ref } from 'vue'
import type { ResultPlot } from '../../../shared/listening/scoring/result'
import { chartOf } from './charts'
import PlotKey from './PlotKey.vue'
import PointPlot from './PointPlot.vue'

const props = defineProps<{ plots: readonly ResultPlot[] }>()
const charts = computed(() => props.plots.map(chartOf))
const alone = ref<string | null>(null)
</script>

<template>
  <div v-if="plots[0].kind === 'scatter'" class="squares">
    <PointPlot v-for="chart in charts" :key="chart.title" :chart :alone square />
    <PlotKey v-model="alone" class="shared" :chart="charts[0]" />
  </div>
  <PointPlot v-else :chart="charts[0]" :alone :square="false" :tall="'perfect' in plots[0]">
    <PlotKey v-model="alone" :chart="charts[0]" />
  </PointPlot>
</template>

<style scoped>
.squares {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 6px 8px;
}
.shared {
  grid-column: 1 / -1;
  justify-content: center;
}
</style>
