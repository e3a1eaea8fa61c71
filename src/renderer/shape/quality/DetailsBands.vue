<script setup lang="ts">
import { computed, ref } from 'vue'
import { EARS } from '../../../shared/hrtf/hrtf-set'
import type { CellDetails } from '../../../shared/quality/details'
import TermText from '../../controls/TermText.vue'
import type { LineChart, Series } from '../../plots/chart'
import { EAR_STYLES } from '../../plots/ear-styles'
import LivePlot from '../../plots/LivePlot.vue'
import PlotLegend from '../../plots/PlotLegend.vue'
import '../../plots/plots.css'
import { frequencyAxis } from '../plots/charts'

const FLOOR_DB = -40

const props = defineProps<{ details: CellDetails }>()
const hoverX = ref<number | null>(null)

const chart = computed((): LineChart => {
  const { centresHz, ears } = props.details
  const series = EARS.flatMap((ear): Series[] => {
    const y = ears[ear]?.noiseToMaskDb
    const { name, letter, colour, widthPx } = EAR_STYLES[ear]
    const inSight = centresHz.filter((_, band) => y && y[band] > FLOOR_DB + 8)
    const tag =
      inSight.length > 0 ? { text: letter, x: inSight[ear === 'left' ? 0 : inSight.length - 1] } : undefined
    return y ? [{ name, tag, x: centresHz, y, colour, widthPx, line: 'solid' }] : []
  })
  const peakDb = Math.max(5, ...EARS.flatMap((ear) => ears[ear]?.noiseToMaskDb ?? []))
  return {
    title: 'Noise-to-mask ratio by band',
    x: frequencyAxis(Float32Array.from(centresHz), 0),
    y: { label: 'Noise to mask', unit: 'dB', range: [FLOOR_DB, 10 * Math.ceil((peakDb + 5) / 10)] },
    series,
  }
})
const filters = computed(() =>
  props.details.suspects.flatMap(({ name, filter }) => (filter ? { name, hz: filter.frequencyHz } : [])),
)
</script>

<template>
  <div class="plot">
    <div class="plot-bar">
      <span class="dim small"><TermText text="Noise to mask, with the filters' places" /></span>
      <PlotLegend :chart :at-x="hoverX" />
    </div>
    <LivePlot v-model:hover-x="hoverX" :chart>
      <template #below="{ area }">
        <rect
          :x="area.left"
          :y="area.top"
          :width="area.right - area.left"
          :height="area.y.toPx(0) - area.top"
        />
        <text :x="area.left + 6" :y="area.y.toPx(0) - 5">Predicted audible</text>
        <g
          v-for="({ name, hz }, index) in filters"
          :key="index"
          :transform="`translate(${area.x.toPx(hz)} 0)`"
        >
          <path :d="`M0 ${area.top + 13}V${area.bottom}`" />
          <text :y="area.top + 10" text-anchor="middle">{{ name.replace(/[a-z ]/g, '') }}</text>
        </g>
      </template>
    </LivePlot>
  </div>
</template>

<style scoped>
rect {
  fill: var(--danger);
  opacity: 0.08;
}
path {
  stroke: var(--accent);
  stroke-dasharray: 2 3;
  opacity: 0.7;
}
text {
  fill: var(--text-dim);
  font-size: 10px;
}
</style>
