<script setup lang="ts">
import { computed, ref } from 'vue'
import { BAND_CENTRES_HZ, HIGHEST_HZ } from '../../shared/models/listener/bands'
import type { LineChart } from '../plots/chart'
import LivePlot from '../plots/LivePlot.vue'
import PlotLegend from '../plots/PlotLegend.vue'

/** The fit leaves the bands below 3 kHz alone, so the plot spends little of its width on them. */
const LOWEST_HZ = 2000
const STEP_DB = 2

/** A gain for each of `BAND_CENTRES_HZ`. */
const props = defineProps<{ gainsDb: readonly number[] }>()
const hoverHz = ref<number | null>(null)

const chart = computed((): LineChart => {
  const endDb = STEP_DB * Math.max(1, Math.ceil(Math.max(...props.gainsDb.map(Math.abs)) / STEP_DB))
  const ticks = [
    { value: -endDb, text: `−${endDb}` },
    { value: 0, text: '0' },
    { value: endDb, text: `+${endDb}` },
  ]
  return {
    title: 'Estimated headphone correction',
    x: { label: 'Frequency', unit: 'Hz', range: [LOWEST_HZ, HIGHEST_HZ], logarithmic: true },
    y: { label: 'Gain', unit: 'dB', range: [-1.1 * endDb, 1.1 * endDb], ticks },
    series: [
      {
        name: 'Both ears',
        x: BAND_CENTRES_HZ,
        y: props.gainsDb,
        colour: '--accent',
        line: 'solid',
        widthPx: 2,
      },
    ],
  }
})
</script>

<template>
  <div class="headphone-correction">
    <PlotLegend :chart :at-x="hoverHz" />
    <LivePlot v-model:hover-x="hoverHz" :chart />
  </div>
</template>

<style scoped>
.headphone-correction {
  display: flex;
  flex-direction: column;
  width: 100%;
  max-width: 520px;
  height: 124px;
}
</style>
