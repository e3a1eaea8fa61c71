<script setup lang="ts">
import { computed, ref } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import type { FocusView } from '../../../shared/ipc/views'
import {
  CASCADES,
  cueCurveDb,
  cueHandlesAt,
  MAX_SECTIONS,
  type CascadeName,
  type CueSection,
} from '../../../shared/stages/design/cue-cascades'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import { capitalize } from '../../../shared/words'
import type { Point, Range, Series } from '../../plots/chart'
import { formatSigned } from '../../plots/format'
import LivePlot from '../../plots/LivePlot.vue'
import type { PlotArea } from '../../plots/plot-area'
import PlotLegend from '../../plots/PlotLegend.vue'
import PlotLine from '../../plots/PlotLine.vue'
import { scaleOf, type Scale } from '../../plots/scale'
import { steady } from '../../plots/steady'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { MAGNITUDE_SPAN_DB, magnitudeChart, magnitudeTopDb, originalPeakDb } from './charts'
import {
  addedSection,
  canSetGain,
  curveFrequenciesHz,
  handleLimits,
  leadingCascade,
  resetSection,
  withSection,
  type SectionPlace,
} from './handle-edits'
import CompareBar from './CompareBar.vue'
import CueHandles from './CueHandles.vue'
import { useCueStage } from './use-cue-stage'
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
const { stage: edited, replace } = useCueStage()
const hoverX = ref<number | null>(null)
const fromHz = ref(0)
const setPeakDb = computed(() => (views.maps ? originalPeakDb(views.maps) : -Infinity))
/** The axis must not move under a handle that is being dragged. */
const heldTopDb = ref<number | null>(null)
const topDb = computed(() => heldTopDb.value ?? magnitudeTopDb(props.focus, setPeakDb.value))
/** In a drag, a frame that moved only the handle would take the processor from the ears' curves. */
const stage = useInStep(
  () => edited.value,
  () => props.focus,
  () => heldTopDb.value !== null,
)

const chart = computed(() => magnitudeChart(props.focus, topDb.value, fromHz.value))
const rangeHz = steady(() => chart.value.x.range)
const direction = computed(() => props.focus.direction)
const sampleRateHz = computed(() => props.focus.sampleRateHz)
const limits = computed(() => handleLimits(rangeHz.value, GAIN_RANGE_DB, sampleRateHz.value))
const cascade = computed(() => leadingCascade(props.focus.direction))
const handles = computed(() =>
  stage.value ? cueHandlesAt(stage.value, direction.value, sampleRateHz.value) : [],
)

/** The leading cascade comes last, so that its handles lie on top of the others. */
const shownHandles = computed(() =>
  handles.value
    .filter(({ frequencyHz }) => frequencyHz >= fromHz.value)
    .sort((a, b) => Number(a.cascade === cascade.value) - Number(b.cascade === cascade.value)),
)

const filter = computed((): Series | null => {
  if (!stage.value) return null
  const x = curveFrequenciesHz(rangeHz.value, handles.value)
  const y = cueCurveDb(stage.value, direction.value, sampleRateHz.value, x)
  return { name: 'Cue filter', x, y, colour: '--accent', line: 'solid', widthPx: 1.2 }
})
const legend = computed(() => ({ ...chart.value, series: chart.value.series.concat(filter.value ?? []) }))

const hint = computed(() => {
  if (!stage.value) return 'Add a Cues stage to drag filters here.'
  if (!stage.value.enabled) return 'The Cues stage is bypassed.'
  if (!cascade.value) return 'No cue filter acts in this direction.'
  if (handles.value.length > 0 && !handles.value.some(canSetGain))
    return 'The cues are too weak here to drag their gain.'
  if (stage.value.sections[cascade.value].length >= MAX_SECTIONS)
    return `A cascade holds ${MAX_SECTIONS} filters at most.`
  return 'Drag, scroll for width, double-click to add.'
})

let gainAxis: { area: PlotArea; scale: Scale } | undefined

/** The same scale for the same area, so that the filter's path is not built again for nothing. */
function gainScale(area: PlotArea): Scale {
  if (gainAxis?.area !== area)
    gainAxis = { area, scale: scaleOf({ range: GAIN_RANGE_DB }, area.bottom, area.top) }
  return gainAxis.scale
}

function change(place: SectionPlace, section: CueSection | null, gesture?: string): void {
  if (!edited.value) return
  const next = withSection(edited.value, place, section)
  if (JSON.stringify(next) !== JSON.stringify(edited.value)) replace(next, gesture)
}

function reset(place: SectionPlace): void {
  if (edited.value) change(place, resetSection(edited.value, place))
}

function add({ x, y }: Point): void {
  const point = { frequencyHz: x, gainDb: y - topDb.value + GAIN_RANGE_DB[1] }
  const added = stage.value && addedSection(stage.value, props.focus.direction, point, limits.value)
  if (added) change(added.place, added.section)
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
        <PlotLine v-if="filter" class="cues" :series="filter" :x="area.x" :y="gainScale(area)" filled />
      </template>
      <template #default="{ area }">
        <g v-if="stage" class="cues">
          <text
            v-for="db in [-20, -10, 0, 10, 20]"
            :key="db"
            class="gain-tick"
            :x="area.right + 6"
            :y="gainScale(area).toPx(db) + 3.5"
          >
            {{ db === 0 ? '0 dB' : formatSigned(db, 0) }}
          </text>
          <CueHandles
            :area
            :handles="shownHandles"
            :limits
            :leading="cascade"
            @change="change"
            @reset="reset"
          />
        </g>
      </template>
    </LivePlot>
    <div class="plot-bar foot small">
      <SegmentedControl
        v-if="stage"
        label="Go to a cascade"
        :options="CASCADE_OPTIONS"
        :model-value="cascade"
        @update:model-value="emit('pick', CENTRES[$event])"
      />
      <span class="dim ellipsis hint" :title="hint">{{ hint }}</span>
      <SegmentedControl v-model="fromHz" label="Frequency range" :options="RANGES" />
      <button class="button quiet" title="Draw a second SOFA file on the plots" @click="send('compare')">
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
.bypassed .cues {
  opacity: 0.4;
}
</style>
