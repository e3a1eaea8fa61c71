<script setup lang="ts">
/** A titled plot against frequency, shaded where the ring's result cannot be trusted. */
import { ref } from 'vue'
import type { LineChart } from '../../plots/chart'
import LivePlot from '../../plots/LivePlot.vue'
import PlotLegend from '../../plots/PlotLegend.vue'
import '../../plots/plots.css'

/** `keyed` has the series for the legend, where that is not all of them. */
defineProps<{ chart: LineChart; trustedHz: number; keyed?: LineChart }>()
const hoverX = ref<number | null>(null)
</script>

<template>
  <section class="plot panel" :aria-label="chart.title">
    <div class="plot-bar">
      <h2 class="heading">{{ chart.title }}</h2>
      <slot />
      <PlotLegend :chart="keyed ?? chart" :at-x="hoverX" />
    </div>
    <slot name="controls" />
    <LivePlot v-model:hover-x="hoverX" :chart>
      <template #below="{ area }">
        <rect
          class="untrusted"
          :x="area.x.toPx(Math.max(trustedHz, chart.x.range[0]))"
          :y="area.top"
          :width="area.right - area.left"
          :height="area.bottom - area.top"
        />
      </template>
    </LivePlot>
  </section>
</template>

<style scoped>
.panel {
  padding: 3px 0 4px;
}
.untrusted {
  fill: var(--warning);
  fill-opacity: 0.07;
}
</style>
