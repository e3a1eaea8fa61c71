<script setup lang="ts">
import { computed, ref } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import type { FocusView } from '../../../shared/ipc/views'
import { CASCADES, type CascadeName } from '../../../shared/stages/design/cue-cascades'
import { defaultStage } from '../../../shared/stages/stack/stage-list'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import { capitalize } from '../../../shared/words'
import type { Point, Range } from '../../plots/chart'
import { formatSigned } from '../../plots/format'
import LivePlot from '../../plots/LivePlot.vue'
import type { PlotArea } from '../../plots/plot-area'
import PlotLegend from '../../plots/PlotLegend.vue'
import PlotLine from '../../plots/PlotLine.vue'
import { scaleOf, type Scale } from '../../plots/scale'
import { steady } from '../../plots/steady'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useStackEdits } from '../../stores/stack-edits'
import { useViews } from '../../stores/views'
import { MAGNITUDE_SPAN_DB, magnitudeChart, magnitudeTopDb, originalPeakDb } from './charts'
import CompareBar from './CompareBar.vue'
import { cuePlot } from './cue-plot'
import { eqPlot } from './eq-plot'
import { curveFrequenciesHz, type FilterPlot } from './filter-plot'
import FilterHandles from './FilterHandles.vue'
import { type PlottedStage, usePlottedStage } from './plotted-stage'
import { leadingCascade } from './section-edits'
import { useInStep } from './use-in-step'

const props = defineProps<{ focus: FocusView }>()
const emit = defineEmits<{ pick: [direction: Direction] }>()

/** A decibel of the filter is as tall as a decibel of the ears, so the ears' curves move with the handle. */
const GAIN_RANGE_DB: Range = [-MAGNITUDE_SPAN_DB / 2, MAGNITUDE_SPAN_DB / 2]
const CENTRES: Record<CascadeName, Direction> = {
  front: { azimuthDeg: 0, elevationDeg: 0 },
  above: { azimuthDeg: 0, elevationDeg: 90 },
  behind: { azimuthDeg: 180, elevationDeg: 0 },
}
const CASCADE_OPTIONS = CASCADES.map((value) => ({ value, label: capitalize(value) }))
const RANGES = [
  { value: 0, label: 'Full' },
  { value: 1000, label: 'From 1 kHz' },
]

const views = useViews()
const selection = useSelection()
const stackEdits = useStackEdits()
const plotted = usePlottedStage()
const hoverX = ref<number | null>(null)
const fromHz = ref(0)
const setPeakDb = computed(() => (views.maps ? originalPeakDb(views.maps) : -Infinity))
/** The axis must not move under a handle that is being dragged. */
const heldTopDb = ref<number | null>(null)
const topDb = computed(() => heldTopDb.value ?? magnitudeTopDb(props.focus, setPeakDb.value))
/** In a drag, a frame that moved only the handle would take the processor from the ears' curves. */
const stage = useInStep(
  () => plotted.stage,
  () => props.focus,
  () => heldTopDb.value !== null,
)

const chart = computed(() => magnitudeChart(props.focus, topDb.value, fromHz.value))
const rangeHz = steady(() => chart.value.x.range)
const frame = steady(() => {
  const { direction, sampleRateHz } = props.focus
  return { direction, sampleRateHz, frequencyHz: rangeHz.value, gainDb: GAIN_RANGE_DB }
})

function plotOf(of: PlottedStage): FilterPlot {
  return of.type === 'eq' ? eqPlot(of, frame.value) : cuePlot(of, frame.value)
}

const plot = computed(() => stage.value && plotOf(stage.value))
const handles = computed(
  () => plot.value?.handles.filter(({ frequencyHz }) => frequencyHz >= fromHz.value) ?? [],
)
const curves = computed(() => plot.value?.curves(curveFrequenciesHz(rangeHz.value, handles.value)) ?? [])
const legend = computed(() => ({ ...chart.value, series: chart.value.series.concat(curves.value) }))
const hint = computed(() => plot.value?.hint ?? 'Double-click to add an EQ filter.')
const chosen = computed(() =>
  stage.value?.type === 'eq' && plotted.isSelected ? String(selection.filterOf(stage.value.filters)) : null,
)

let gainAxis: { area: PlotArea; scale: Scale } | undefined

/** The same scale for the same area, so that the filter's path is not built again for nothing. */
function gainScale(area: PlotArea): Scale {
  if (gainAxis?.area !== area)
    gainAxis = { area, scale: scaleOf({ range: GAIN_RANGE_DB }, area.bottom, area.top) }
  return gainAxis.scale
}

/** The plot on show may be a frame behind, so an edit starts from the latest stage. */
function edit(change: (latest: FilterPlot) => PlottedStage, gesture?: string): void {
  if (plotted.stage) plotted.replace(change(plotOf(plotted.stage)), gesture)
}

function choose(id: string): void {
  if (plotted.stage?.type !== 'eq') return
  plotted.select()
  selection.filterIndex = Number(id)
}

function add({ x, y }: Point): void {
  const at = { frequencyHz: x, gainDb: y - topDb.value + GAIN_RANGE_DB[1] }
  if (!plotted.stage) return void stackEdits.add(plotOf(defaultStage('eq')).added(at))
  if (plotted.stage.type === 'eq') selection.filterIndex = plotted.stage.filters.length
  edit((latest) => latest.added(at))
}
</script>

<template>
  <section class="plot" aria-label="Magnitude">
    <div class="plot-bar">
      <h2 class="heading">Magnitude</h2>
      <span class="figures">{{ describeDirection(focus.direction) }}</span>
      <span v-if="!focus.measured" class="dim small" title="The set has no measurement here"
        >interpolated</span
      >
      <PlotLegend :chart="legend" :at-x="hoverX" />
    </div>
    <LivePlot
      v-model:hover-x="hoverX"
      :chart
      :saved="legend"
      :class="{ bypassed: !stage?.enabled }"
      @gotpointercapture="heldTopDb = topDb"
      @lostpointercapture="heldTopDb = null"
      @pointerup="heldTopDb = null"
      @double-click="add"
    >
      <template #below="{ area }">
        <PlotLine
          v-for="series in curves"
          :key="series.name"
          class="filters"
          :series
          :x="area.x"
          :y="gainScale(area)"
          filled
        />
      </template>
      <template #default="{ area }">
        <g v-if="stage" class="filters">
          <text
            v-for="db in [-20, -10, 0, 10, 20]"
            :key="db"
            class="gain-tick"
            :x="area.right + 6"
            :y="gainScale(area).toPx(db) + 3.5"
          >
            {{ db === 0 ? '0 dB' : formatSigned(db, 0) }}
          </text>
          <FilterHandles
            :area
            :handles
            :range-db="GAIN_RANGE_DB"
            :chosen
            @move="(id, to, gesture) => edit((latest) => latest.moved(id, to), gesture)"
            @widen="(id, steps, gesture) => edit((latest) => latest.widened(id, steps), gesture)"
            @reset="(id) => edit((latest) => latest.reset(id))"
            @remove="(id) => edit((latest) => latest.removed(id))"
            @choose="choose"
          />
        </g>
      </template>
    </LivePlot>
    <div class="plot-bar foot small">
      <SegmentedControl
        v-if="stage?.type === 'cues'"
        label="Go to a cascade"
        :options="CASCADE_OPTIONS"
        :model-value="leadingCascade(focus.direction)"
        @update:model-value="emit('pick', CENTRES[$event])"
      />
      <span class="dim ellipsis hint" :title="hint">{{ hint }}</span>
      <SegmentedControl v-model="fromHz" label="Frequency range" :options="RANGES" />
      <button
        class="button quiet"
        title="Draw a second set on the plots, and hear it"
        @click="send('compare')"
      >
        Compare…
      </button>
    </div>
    <CompareBar v-if="focus.compared" :compared="focus.compared" />
  </section>
</template>

<style scoped>
.foot {
  height: 32px;
  padding: 0 40px 6px 48px;
}
.hint {
  flex: 1;
}
.gain-tick {
  fill: var(--accent);
  font-size: 10px;
}
.bypassed .filters {
  opacity: 0.4;
}
</style>
