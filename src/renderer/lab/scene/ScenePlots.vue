<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Ear } from '../../../shared/hrtf/hrtf-set'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import type { HeatChart, LineChart } from '../../plots/chart'
import HeatMap from '../../plots/HeatMap.vue'
import LinePlot from '../../plots/LinePlot.vue'
import PlotTabs from '../../plots/PlotTabs.vue'
import { useViews } from '../../stores/views'
import {
  channelsChart,
  costChart,
  directFiltersChart,
  directionChart,
  filtersChart,
  frequencyChart,
} from './charts'

const LABELS = {
  filters: 'Shared filters',
  direction: 'Error by direction',
  frequency: 'Error by frequency',
  channels: 'Error by channels',
  cost: 'Cost',
}
const CHARTS = {
  filters: filtersChart,
  direction: directionChart,
  frequency: frequencyChart,
  channels: channelsChart,
  cost: costChart,
}
const EAR_OPTIONS: { value: Ear; label: string }[] = [
  { value: 'left', label: 'L' },
  { value: 'right', label: 'R' },
]

const views = useViews()
const tab = ref<keyof typeof LABELS>('filters')
const ear = ref<Ear>('left')
const isDirect = computed(() => views.scene.method === 'direct')
const labels = computed(() => (isDirect.value ? { ...LABELS, filters: "Sources' filters" } : LABELS))
const chart = computed((): LineChart | HeatChart | null => {
  const { data, direct } = views.scenePlots
  const sources = views.scene.sources.length
  if (!isDirect.value) return data && CHARTS[tab.value](data, ear.value)
  if (tab.value === 'cost') return direct?.costs ? costChart({ costs: direct.costs }) : null
  return tab.value === 'filters' && direct?.filtersDb.left.length
    ? directFiltersChart(direct, ear.value, sources)
    : null
})
const absence = computed(() => {
  if (isDirect.value && tab.value !== 'filters' && tab.value !== 'cost')
    return "Direct convolution has no error: it plays the set's own responses, against which the format is measured."
  if (isDirect.value && tab.value === 'filters' && views.scene.sources.length === 0)
    return 'Direct convolution has a filter for each source, and there are none.'
  return 'Calculating the plots. The sound comes first.'
})
</script>

<template>
  <PlotTabs v-model="tab" :labels>
    <p v-if="!chart" class="plot-empty" role="status">
      {{ views.scenePlots.reason ?? absence }}
    </p>
    <HeatMap v-else-if="'rows' in chart" :chart>
      <SegmentedControl v-model="ear" :options="EAR_OPTIONS" label="Ear" />
      <span class="dim small">Bark-weighted</span>
    </HeatMap>
    <LinePlot v-else :chart>
      <SegmentedControl v-if="tab === 'filters'" v-model="ear" :options="EAR_OPTIONS" label="Ear" />
      <span class="dim small">{{ chart.caption }}</span>
    </LinePlot>
  </PlotTabs>
</template>
