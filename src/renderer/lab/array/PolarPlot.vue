<script setup lang="ts">
/** Draws a chart of level against azimuth round a circle. The y range runs from the centre to the rim. */
import { computed, ref } from 'vue'
import { DASHES_PX, type LineChart, type Series } from '../../plots/chart'
import { formatNumber } from '../../plots/format'
import PlotLegend from '../../plots/PlotLegend.vue'
import SavePlot from '../../plots/SavePlot.vue'
import { clamp } from '../../plots/scale'
import { azimuthOfPointDeg, polarPoint } from '../../plots/polar'

const props = defineProps<{ chart: LineChart }>()
const RIM = 112
const RING_STEP_DB = 10
const SPOKES = Array.from({ length: 12 }, (_, index) => {
  const azimuthDeg = 30 * index
  const text = `${Math.min(azimuthDeg, 360 - azimuthDeg)}°${{ 90: ' L', 270: ' R' }[azimuthDeg] ?? ''}`
  const gap = azimuthDeg % 180 === 90 ? 22 : 15
  return { text, end: polarPoint(azimuthDeg, RIM), label: polarPoint(azimuthDeg, RIM + gap) }
})
const hoverDeg = ref<number | null>(null)

function radiusOf(levelDb: number): number {
  const { range } = props.chart.y
  return (RIM * (clamp(levelDb, range) - range[0])) / (range[1] - range[0])
}

function outline(series: Series): string {
  const corners = Array.from(series.x, (azimuthDeg, index) => {
    const { x, y } = polarPoint(azimuthDeg, radiusOf(series.y[index]))
    return `${x.toFixed(1)} ${y.toFixed(1)}`
  })
  return `M${corners.join('L')}Z`
}

const ringsDb = computed(() => {
  const [floorDb, topDb] = props.chart.y.range
  return Array.from({ length: (topDb - floorDb) / RING_STEP_DB }, (_, ring) => topDb - ring * RING_STEP_DB)
})
const outlines = computed(() => props.chart.series.map(outline))

function hover({ currentTarget, clientX, clientY }: PointerEvent): void {
  const { x, y, width, height } = (currentTarget as Element).getBoundingClientRect()
  hoverDeg.value = Math.round(azimuthOfPointDeg({ x: clientX - x - width / 2, y: clientY - y - height / 2 }))
}
</script>

<template>
  <div class="polar">
    <svg
      class="dial"
      viewBox="-156 -136 312 272"
      role="img"
      :aria-label="chart.title"
      @pointermove="hover"
      @pointerleave="hoverDeg = null"
    >
      <circle v-for="levelDb in ringsDb" :key="levelDb" class="grid" :r="radiusOf(levelDb)" />
      <g v-for="({ text, end, label }, index) in SPOKES" :key="index">
        <line class="grid" :x2="end.x" :y2="end.y" />
        <text :x="label.x" :y="label.y + 3.5">{{ text }}</text>
      </g>
      <path
        v-for="(series, index) in chart.series"
        :key="index"
        :class="series.line"
        :data-series="series.name"
        :d="outlines[index]"
        :style="{ color: `var(${series.colour})` }"
        :stroke-width="series.widthPx"
        :stroke-dasharray="DASHES_PX[series.line].join(' ')"
      />
      <text v-for="levelDb in ringsDb" :key="levelDb" class="level" :y="radiusOf(levelDb) - 3">
        {{ formatNumber(levelDb, 0) }}{{ levelDb === ringsDb[0] ? ' dB' : '' }}
      </text>
    </svg>
    <PlotLegend class="key" :chart :at-x="hoverDeg" />
    <SavePlot :chart />
  </div>
</template>

<style scoped>
.polar {
  position: relative;
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) 20px / minmax(0, 1fr);
  align-items: center;
  min-height: 0;
}
.dial {
  width: 100%;
  height: 100%;
  padding: 0 8px;
}
.polar > .save-plot {
  bottom: 22px;
}
.key {
  justify-self: center;
}
.grid {
  fill: none;
  stroke: var(--border);
}
path {
  fill: none;
  stroke: currentColor;
  stroke-linejoin: round;
}
path.solid {
  fill: currentColor;
  fill-opacity: 0.1;
}
text {
  fill: var(--text-dim);
  font-size: 13px;
  text-anchor: middle;
}
.level {
  font-size: 11.5px;
  paint-order: stroke;
  stroke: var(--panel);
  stroke-width: 3;
}
</style>
