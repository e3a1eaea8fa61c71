<script setup lang="ts">
/** A line chart in plain SVG, for data that follows the hand. The slots draw below and above the lines. */
import { computed, useTemplateRef } from 'vue'
import { DASHES_PX, type LineChart, type Point } from './chart'
import { plotAreaOf } from './plot-area'
import { pathOf, ticksOf, valueNear } from './scale'
import { useSize } from './use-size'

const props = defineProps<{ chart: LineChart }>()
const emit = defineEmits<{ doubleClick: [point: Point] }>()
const hoverX = defineModel<number | null>('hoverX', { default: null })

const frame = useTemplateRef('frame')
const size = useSize(frame)
const area = computed(() => plotAreaOf(props.chart, size.value))
const xTicks = computed(() => ticksOf(props.chart.x, area.value.right - area.value.left, 48))
const yTicks = computed(() => ticksOf(props.chart.y, area.value.bottom - area.value.top, 34))
const box = computed(() => {
  const { left, right, top, bottom } = area.value
  return { x: left, y: top, width: right - left, height: bottom - top }
})

const lines = computed(() =>
  props.chart.series.map((series) => ({
    series,
    path: pathOf(series, area.value.x, area.value.y),
    tagY: series.tag ? area.value.y.toPx(valueNear(series, series.tag.x)) : NaN,
  })),
)

function crisp(px: number): number {
  return Math.round(px) + 0.5
}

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
      <g v-for="(tick, index) in xTicks" :key="tick.value">
        <path
          :class="['grid', { faint: !tick.text }]"
          :d="`M${crisp(area.x.toPx(tick.value))} ${area.top}V${area.bottom}`"
        />
        <text v-if="tick.text" :x="area.x.toPx(tick.value)" :y="area.bottom + 15" text-anchor="middle">
          {{ tick.text }} {{ xTicks.slice(index + 1).some(({ text }) => text) ? '' : chart.x.unit }}
        </text>
      </g>
      <g v-for="(tick, index) in yTicks" :key="tick.value">
        <path class="grid" :d="`M${area.left} ${crisp(area.y.toPx(tick.value))}H${area.right}`" />
        <text :x="area.left - 6" :y="area.y.toPx(tick.value) + 3.5" text-anchor="end">
          {{ tick.text }} {{ index === yTicks.length - 1 ? chart.y.unit : '' }}
        </text>
      </g>
    </svg>
    <svg v-if="size.widthPx > 0" class="layer moving" role="group" :aria-label="chart.title">
      <svg v-bind="box" :viewBox="`${box.x} ${box.y} ${box.width} ${box.height}`">
        <slot name="below" :area />
        <path
          v-for="({ series, path }, index) in lines"
          :key="index"
          class="line"
          :data-series="series.name"
          :d="path"
          :style="{ stroke: `var(${series.colour})` }"
          :stroke-width="series.widthPx"
          :stroke-opacity="series.opacity"
          :stroke-dasharray="DASHES_PX[series.line].join(' ')"
        />
        <template v-for="({ series, tagY }, index) in lines" :key="index">
          <g
            v-if="series.tag && Number.isFinite(tagY)"
            class="tag"
            :style="{ color: `var(${series.colour})` }"
            :transform="`translate(${area.x.toPx(series.tag.x)} ${tagY})`"
          >
            <rect x="-7" y="-7" width="14" height="14" rx="3" />
            <text y="3.5" text-anchor="middle">{{ series.tag.text }}</text>
          </g>
        </template>
        <path
          v-if="hoverX !== null"
          class="cursor"
          :d="`M${crisp(area.x.toPx(hoverX))} ${area.top}V${area.bottom}`"
        />
      </svg>
      <slot :area />
    </svg>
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
text {
  fill: var(--text-dim);
  font-size: 10px;
  font-variant-numeric: tabular-nums;
}
.grid {
  stroke: var(--grid);
}
.faint {
  stroke-opacity: 0.45;
}
.line {
  fill: none;
  stroke-linejoin: bevel;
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
