<script setup lang="ts">
/** Points with or without error bars. `alone` names the only series to show. The slot holds the key. */
import { computed, useTemplateRef } from 'vue'
import { DASHES_PX, type LineChart, type Series } from '../../plots/chart'
import { formatNumber } from '../../plots/format'
import { crisp } from '../../plots/plot-area'
import SavePlot from '../../plots/SavePlot.vue'
import { clamp, pathOf, scaleOf, ticksOf } from '../../plots/scale'
import { useSize } from '../../plots/use-size'
import { SYMBOL_PATHS } from './charts'

const props = defineProps<{ chart: LineChart; square: boolean; tall?: boolean; alone: string | null }>()
const [LEFT_PX, TOP_PX, CHARACTER_PX, LONGEST_LABEL] = [46, 8, 5.6, 22]

const size = useSize(useTemplateRef('frame'))
const right = computed(() => Math.max(LEFT_PX + 1, size.value.widthPx - 12))
const bottom = computed(() => TOP_PX + (props.square ? right.value - LEFT_PX : props.tall ? 240 : 150))
const x = computed(() => scaleOf(props.chart.x, LEFT_PX, right.value))
const y = computed(() => scaleOf(props.chart.y, bottom.value, TOP_PX))
const yTicks = computed(() => ticksOf(props.chart.y, bottom.value - TOP_PX, 26))
const xTicks = computed(() => ticksOf(props.chart.x, right.value - LEFT_PX, 48))

/** The height that labels need when they are too wide to stand side by side, or 0. */
const slantPx = computed(() => {
  const widestPx = Math.max(...xTicks.value.map(({ text }) => shorten(text).length)) * CHARACTER_PX
  return widestPx + 2 > (right.value - LEFT_PX) / xTicks.value.length ? widestPx * 0.57 : 0
})
const heightPx = computed(() => bottom.value + slantPx.value + 36)
const shown = computed(() =>
  props.chart.series.filter(({ name, points }) => !points || props.alone === null || name === props.alone),
)

function shorten(text: string): string {
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text
}

function marksOf({ name, points, ...series }: Series): { symbol: string; bar: string; reading: string }[] {
  if (!points) return []
  const toPx = (value: number): number => y.value.toPx(clamp(value, props.chart.y.range))
  return Array.from(series.y).flatMap((value, at) => {
    if (!Number.isFinite(value)) return []
    const xPx = crisp(x.value.toPx(series.x[at] + points.shift))
    const [low, high] = [points.interval?.low[at] ?? NaN, points.interval?.high[at] ?? NaN]
    const hasBar = Number.isFinite(low + high)
    const place = props.chart.x.categories?.[at] ?? formatNumber(series.x[at], 0)
    const ends = hasBar ? ` (${formatNumber(low, 1)} to ${formatNumber(high, 1)})` : ''
    return {
      symbol: `M${xPx} ${toPx(value)}${SYMBOL_PATHS[points.symbol]}`,
      bar: hasBar ? `M${xPx - 2.5} ${toPx(low)}h5m-2.5 0V${toPx(high)}m-2.5 0h5` : '',
      reading: `${name}, ${place}: ${formatNumber(value, 1)}${ends}`,
    }
  })
}
</script>

<template>
  <section class="point-plot">
    <header>
      <h3 class="heading">{{ chart.title }}</h3>
      <slot />
    </header>
    <div ref="frame" class="frame">
      <svg width="100%" :height="heightPx" role="img" :aria-label="chart.title">
        <g v-for="tick in yTicks" :key="tick.value">
          <path class="grid" :d="`M${LEFT_PX} ${crisp(y.toPx(tick.value))}H${right}`" />
          <text :x="LEFT_PX - 6" :y="y.toPx(tick.value) + 3.5" text-anchor="end">{{ tick.text }}</text>
        </g>
        <g
          v-for="tick in xTicks"
          :key="tick.value"
          :transform="`translate(${crisp(x.toPx(tick.value))} ${bottom})`"
        >
          <path class="grid" :d="`M0 3V${square ? TOP_PX - bottom : 0}`" />
          <text
            :transform="slantPx ? 'translate(4 13) rotate(-35)' : 'translate(0 15)'"
            :text-anchor="slantPx ? 'end' : 'middle'"
          >
            {{ shorten(tick.text) }}
          </text>
        </g>
        <text :x="(LEFT_PX + right) / 2" :y="heightPx - 5" text-anchor="middle">{{ chart.x.label }}</text>
        <text :transform="`translate(9 ${(TOP_PX + bottom) / 2}) rotate(-90)`" text-anchor="middle">
          {{ chart.y.label }}
        </text>
        <g
          v-for="(series, index) in shown"
          :key="index"
          :style="{ color: `var(${series.colour})` }"
          :stroke-width="series.widthPx"
        >
          <path
            v-if="!series.points"
            :d="pathOf(series, x, y)"
            fill="none"
            stroke="currentColor"
            :stroke-dasharray="DASHES_PX[series.line].join(' ')"
          />
          <g v-for="(mark, at) in marksOf(series)" :key="at">
            <title>{{ mark.reading }}</title>
            <path v-if="mark.bar" :d="mark.bar" stroke="currentColor" stroke-opacity="0.7" />
            <path :d="mark.symbol" fill="currentColor" :fill-opacity="series.opacity" />
          </g>
        </g>
      </svg>
      <SavePlot :chart />
    </div>
  </section>
</template>

<style scoped>
.point-plot {
  display: flex;
  flex-direction: column;
  justify-content: space-between;
  min-width: 0;
}
header {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 2px 10px;
  margin-bottom: 6px;
}
h3 {
  margin-right: auto;
}
.frame {
  position: relative;
}
.frame > svg {
  display: block;
  overflow: visible;
}
text {
  fill: var(--text-dim);
  font-size: 10px;
  font-variant-numeric: tabular-nums;
}
.grid {
  stroke: var(--grid);
}
</style>
