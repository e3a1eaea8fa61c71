<script setup lang="ts">
import type * as Plotly from 'plotly.js'
import { onBeforeUnmount, ref, useTemplateRef, watch } from 'vue'
import type { HeatChart, LineChart, Point } from './chart'
import { heatFigure, lineFigure, valueAtPlace, type Canvas } from './figures'
import SavePlot from './SavePlot.vue'
import { useSize } from './use-size'

const props = defineProps<{ chart: LineChart | HeatChart }>()
const emit = defineEmits<{ hover: [point: Point | null]; pick: [point: Point] }>()

/** A redraw costs several frames, so a stream of changes is drawn when it pauses. */
const REST_MS = 90
const CONFIG: Partial<Plotly.Config> = { displayModeBar: false, showTips: false, doubleClick: 'reset' }

const frame = useTemplateRef('frame')
const target = useTemplateRef('target')
const size = useSize(frame)
const failure = ref('')
let plotly: typeof Plotly | undefined
let timer: ReturnType<typeof setTimeout> | undefined
let listening = false

function pointOf({ points: [point] }: Plotly.PlotMouseEvent): Point {
  return { x: valueAtPlace(props.chart.x, Number(point.x)), y: valueAtPlace(props.chart.y, Number(point.y)) }
}

async function draw(): Promise<void> {
  plotly ??= (await import('plotly.js-cartesian-dist-min')).default
  if (!target.value || size.value.widthPx < 80 || size.value.heightPx < 60) return
  const style = getComputedStyle(target.value)
  const canvas: Canvas = {
    ...size.value,
    fontFamily: style.fontFamily,
    colour: (token) => style.getPropertyValue(token).trim(),
  }
  const { data, layout } =
    'rows' in props.chart ? heatFigure(props.chart, canvas) : lineFigure(props.chart, canvas)
  const plot = await plotly.react(target.value, data, layout, CONFIG)
  failure.value = ''
  if (listening) return
  listening = true
  plot.on('plotly_hover', (event) => emit('hover', pointOf(event)))
  plot.on('plotly_unhover', () => emit('hover', null))
  plot.on('plotly_click', (event) => emit('pick', pointOf(event)))
}

function drawAtRest(): void {
  clearTimeout(timer)
  timer = setTimeout(
    () =>
      draw().catch((error: unknown) => (failure.value = `This plot could not be drawn: ${String(error)}`)),
    listening ? REST_MS : 0,
  )
}

watch([() => props.chart, size], drawAtRest)
const themeObserver = new MutationObserver(drawAtRest)
themeObserver.observe(document.documentElement, { attributeFilter: ['data-theme'] })

onBeforeUnmount(() => {
  clearTimeout(timer)
  themeObserver.disconnect()
  if (target.value) plotly?.purge(target.value)
})
</script>

<template>
  <div ref="frame" class="plotly-frame">
    <div ref="target" class="target" role="img" :aria-label="chart.title" />
    <p v-if="failure" class="failure">{{ failure }}</p>
    <SavePlot :chart />
  </div>
</template>

<style scoped>
.plotly-frame {
  position: relative;
  flex: 1;
  min-height: 0;
  contain: strict;
}
.target,
.failure {
  position: absolute;
  inset: 0;
}
.failure {
  padding: 12px;
  color: var(--text-dim);
}
</style>
