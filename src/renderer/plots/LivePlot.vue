<script setup lang="ts">
/** A line chart in plain SVG, for data that follows the hand. The slots draw below and above the lines. */
import { computed, useTemplateRef } from 'vue'
import type { LineChart, Point } from './chart'
import { crisp, plotAreaOf } from './plot-area'
import PlotGrid from './PlotGrid.vue'
import PlotLine from './PlotLine.vue'
import SavePlot from './SavePlot.vue'
import { valueNear } from './scale'
import { steady } from './steady'
import { useSize } from './use-size'

/** `saved` is the chart with whatever lines the slots add. */
const props = defineProps<{ chart: LineChart; saved?: LineChart }>()
const emit = defineEmits<{ doubleClick: [point: Point] }>()
const hoverX = defineModel<number | null>('hoverX', { default: null })

const frame = useTemplateRef('frame')
const size = useSize(frame)
const axes = steady(() => ({ x: props.chart.x, y: props.chart.y }))
const area = computed(() => plotAreaOf(axes.value, size.value))
const box = computed(() => {
  const { left, right, top, bottom } = area.value
  const [width, height] = [right - left, bottom - top]
  return { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` }
})

/** Broken lines are references, which seldom change and are the slowest to paint. They lie with the grid. */
const references = computed(() => props.chart.series.filter(({ line }) => line !== 'solid'))
const solids = computed(() => props.chart.series.filter(({ line }) => line === 'solid'))
const tags = computed(() =>
  props.chart.series.flatMap(({ tag, colour, ...series }) => {
    const yPx = tag ? area.value.y.toPx(valueNear(series, tag.x)) : NaN
    return tag && Number.isFinite(yPx) ? { text: tag.text, colour, xPx: area.value.x.toPx(tag.x), yPx } : []
  }),
)

/** In the chart's own units, or null outside the axes. */
function pointOf(event: MouseEvent): Point | null {
  const corner = frame.value?.getBoundingClientRect()
  if (!corner) return null
  const { left, right, top, bottom, x, y } = area.value
  const [xPx, yPx] = [event.clientX - corner.left, event.clientY - corner.top]
  return xPx < left || xPx > right || yPx < top || yPx > bottom
    ? null
    : { x: x.fromPx(xPx), y: y.fromPx(yPx) }
}

function hover(event: PointerEvent): void {
  hoverX.value = event.buttons === 0 ? (pointOf(event)?.x ?? null) : null
}

function doubleClick(event: MouseEvent): void {
  const point = pointOf(event)
  if (point) emit('doubleClick', point)
}
</script>

<template>
  <div
    ref="frame"
    class="live-plot"
    @pointermove="hover"
    @pointerleave="hoverX = null"
    @dblclick="doubleClick"
  >
    <svg v-if="size.widthPx > 0" class="layer" aria-hidden="true">
      <PlotGrid :x="axes.x" :y="axes.y" :area />
      <svg v-bind="box">
        <PlotLine v-for="(series, index) in references" :key="index" :series :x="area.x" :y="area.y" />
      </svg>
    </svg>
    <svg v-if="size.widthPx > 0" class="layer moving" role="group" :aria-label="chart.title">
      <svg v-bind="box">
        <slot name="below" :area />
        <PlotLine v-for="(series, index) in solids" :key="index" :series :x="area.x" :y="area.y" />
        <g
          v-for="({ text, colour, xPx, yPx }, index) in tags"
          :key="index"
          class="tag"
          :style="{ color: `var(${colour})` }"
          :transform="`translate(${xPx} ${yPx})`"
        >
          <rect x="-7" y="-7" width="14" height="14" rx="3" />
          <text y="3.5" text-anchor="middle">{{ text }}</text>
        </g>
        <path
          v-if="hoverX !== null"
          class="cursor"
          :d="`M${crisp(area.x.toPx(hoverX))} ${area.top}V${area.bottom}`"
        />
      </svg>
      <slot :area />
    </svg>
    <SavePlot :chart="saved ?? chart" />
  </div>
</template>

<style scoped>
.live-plot {
  position: relative;
  flex: 1;
  min-height: 0;
  contain: strict;
  user-select: none;
}
.layer {
  position: absolute;
  width: 100%;
  height: 100%;
}
/* In a layer of its own, so that the grid is not painted again at each step of a drag. */
.moving {
  will-change: transform;
}
.cursor {
  stroke: var(--text-dim);
  stroke-opacity: 0.6;
}
.tag rect {
  fill: var(--panel);
}
.tag text {
  fill: currentColor;
  font-size: 11px;
  font-weight: 700;
}
</style>
