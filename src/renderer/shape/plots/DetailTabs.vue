<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Direction } from '../../../shared/hrtf/direction'
import type { Ear } from '../../../shared/hrtf/hrtf-set'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import SelectBox from '../../controls/SelectBox.vue'
import { formatNumber } from '../../plots/format'
import HeatMap from '../../plots/HeatMap.vue'
import LinePlot from '../../plots/LinePlot.vue'
import PlotTabs from '../../plots/PlotTabs.vue'
import { useSelection } from '../../stores/selection'
import { useViews } from '../../stores/views'
import {
  angleInPlaneDeg,
  directionInPlane,
  impulseChart,
  interauralChart,
  mapChart,
  type MapContent,
} from './charts'
import StageInsights from './StageInsights.vue'

const props = defineProps<{ direction: Direction }>()
const emit = defineEmits<{ pick: [direction: Direction] }>()
const views = useViews()

const TABS = {
  stage: 'Stage',
  impulse: 'Impulse',
  median: 'Median plane',
  horizontal: 'Horizontal',
  itd: 'ITD',
  ild: 'ILD',
}
const EAR_OPTIONS: { value: Ear; label: string }[] = [
  { value: 'left', label: 'L' },
  { value: 'right', label: 'R' },
]
const CONTENT_OPTIONS: { value: MapContent; label: string }[] = [
  { value: 'original', label: 'Original' },
  { value: 'personal', label: 'Personal' },
  { value: 'change', label: 'Change' },
]
const COMPARE_OPTIONS: typeof CONTENT_OPTIONS = [
  { value: 'other', label: 'Other' },
  { value: 'difference', label: 'Difference' },
]

const tab = ref<keyof typeof TABS>('median')
const ear = ref<Ear>('left')
const chosenContent = ref<MapContent>('personal')
const contentOptions = computed(() => CONTENT_OPTIONS.concat(views.maps?.compared ? COMPARE_OPTIONS : []))
const content = computed({
  get: (): MapContent =>
    contentOptions.value.some(({ value }) => value === chosenContent.value)
      ? chosenContent.value
      : 'personal',
  set: (value: MapContent) => (chosenContent.value = value),
})

const plane = computed(() => (tab.value === 'median' ? 'median' : 'horizontal'))
const markerDeg = computed(() => angleInPlaneDeg(plane.value, props.direction))

const map = computed(() =>
  views.maps && tab.value === plane.value
    ? mapChart(views.maps, plane.value, ear.value, content.value)
    : null,
)
const markedMap = computed(() => map.value && { ...map.value, markerY: markerDeg.value })

const lines = computed(() => {
  if (tab.value === 'impulse') return views.focus && impulseChart(views.focus)
  if (tab.value !== 'itd' && tab.value !== 'ild') return null
  return views.maps && { ...interauralChart(views.maps, tab.value), markerX: markerDeg.value }
})

const atFocus = computed(() => {
  if ((tab.value !== 'itd' && tab.value !== 'ild') || !views.focus) return ''
  const { itdSeconds, ildDb } = views.focus.personal
  const value = tab.value === 'itd' ? itdSeconds * 1e6 : ildDb
  const size = formatNumber(Math.abs(value), tab.value === 'itd' ? 0 : 1)
  if (!(Number(size) > 0)) return 'No difference here'
  return `${value > 0 ? 'Left' : 'Right'} is ${size} ${tab.value === 'itd' ? 'µs earlier' : 'dB louder'} here`
})

// The cues stage shows itself on the magnitude plot. Any other brings its own plots forward.
const selection = useSelection()
watch(
  () => views.document.project.stack[selection.stageIndex ?? -1]?.type,
  (type) => {
    if (type && type !== 'cues') tab.value = 'stage'
  },
)

function pickAngle(angleDeg: number): void {
  if (tab.value !== 'impulse') emit('pick', directionInPlane(plane.value, angleDeg))
}
</script>

<template>
  <PlotTabs v-model="tab" :labels="TABS">
    <StageInsights v-if="tab === 'stage'" />
    <HeatMap v-else-if="markedMap" :chart="markedMap" @pick="pickAngle($event.y)">
      <SegmentedControl v-model="ear" :options="EAR_OPTIONS" label="Ear" />
      <SelectBox
        v-if="views.maps?.compared"
        :value="content"
        :options="contentOptions"
        label="Map shows"
        @change="content = $event"
      />
      <SegmentedControl v-else v-model="content" :options="contentOptions" label="Map shows" />
    </HeatMap>
    <LinePlot v-else-if="lines" :chart="lines" @pick="pickAngle">
      <span v-if="atFocus" class="small figures">{{ atFocus }}</span>
    </LinePlot>
    <p v-else class="plot-empty">
      {{ views.source.status === 'unavailable' ? 'Nothing to plot' : 'Calculating…' }}
    </p>
  </PlotTabs>
</template>
