<script setup lang="ts">
import { computed } from 'vue'
import type { Budget, BudgetCurve } from '../../../shared/quality/budget-result'
import { capitalize } from '../../../shared/words'
import type { Axis, Series } from '../../plots/chart'
import PlotGrid from '../../plots/PlotGrid.vue'
import PlotLegend from '../../plots/PlotLegend.vue'
import PlotLine from '../../plots/PlotLine.vue'
import SavePlot from '../../plots/SavePlot.vue'
import { scaleOf } from '../../plots/scale'

const [WIDTH_PX, HEIGHT_PX] = [356, 190]
const EDGES = { left: 60, right: WIDTH_PX - 12, top: 8, bottom: HEIGHT_PX - 34 }
const LOOKS: Record<BudgetCurve['scaled'], Pick<Series, 'colour' | 'line'>> = {
  all: { colour: '--accent', line: 'solid' },
  front: { colour: '--text', line: 'solid' },
  above: { colour: '--text', line: 'dotted' },
  behind: { colour: '--text', line: 'dashed' },
}

const props = defineProps<{ budget: Budget }>()

const chart = computed(() => {
  const { curves, limitOdg } = props.budget
  const lowest = Math.min(limitOdg, ...curves.flatMap(({ points }) => points.map(({ odg }) => odg ?? 0)))
  const x: Axis = { label: 'Strength', unit: '', range: [0, 1] }
  const y: Axis = {
    label: 'Grade',
    unit: 'ODG',
    range: [Math.max(-4, Math.floor(2 * lowest - 0.2) / 2), 0.3],
  }
  const series = curves.map(({ scaled, points }): Series => ({
    name: capitalize(scaled),
    x: points.map(({ strength }) => strength),
    y: points.map(({ odg }) => odg ?? NaN),
    widthPx: scaled === 'all' ? 2 : 1.25,
    ...LOOKS[scaled],
  }))
  const limit: Series = {
    name: 'Limit',
    x: [0, 1],
    y: [limitOdg, limitOdg],
    colour: '--warning',
    line: 'dashed',
    widthPx: 1,
  }
  return { title: 'Grade against strength', x, y, series: [...series, limit] }
})

const area = computed(() => ({
  ...EDGES,
  x: scaleOf(chart.value.x, EDGES.left, EDGES.right),
  y: scaleOf(chart.value.y, EDGES.bottom, EDGES.top),
}))

/** The strength found on each curve. */
const marks = computed(() => {
  const { curves, setting } = props.budget
  return curves.flatMap(({ scaled, points }) => {
    const found = scaled === 'all' ? setting?.strength : setting?.cascades?.[scaled]
    const point = points.find(({ strength }) => strength === found)
    if (!point || point.odg === null) return []
    return {
      cx: area.value.x.toPx(point.strength),
      cy: area.value.y.toPx(point.odg),
      fill: `var(${LOOKS[scaled].colour})`,
    }
  })
})
</script>

<template>
  <div class="budget-plot">
    <PlotLegend :chart :at-x="null" />
    <svg class="canvas" :width="WIDTH_PX" :height="HEIGHT_PX" role="img" :aria-label="chart.title">
      <PlotGrid :x="chart.x" :y="chart.y" :area />
      <PlotLine v-for="series in chart.series" :key="series.name" :series :x="area.x" :y="area.y" />
      <circle v-for="(mark, index) in marks" :key="index" v-bind="mark" r="3.5" />
      <text :x="(EDGES.left + EDGES.right) / 2" :y="HEIGHT_PX - 3" text-anchor="middle">Strength</text>
    </svg>
    <SavePlot :chart />
  </div>
</template>

<style scoped>
.budget-plot {
  position: relative;
}
.canvas {
  display: block;
  margin-top: 4px;
  border-radius: var(--radius);
  background: var(--panel);
}
text {
  fill: var(--text-dim);
  font-size: 10px;
}
</style>
