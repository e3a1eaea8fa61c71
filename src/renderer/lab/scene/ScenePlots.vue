<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Ear } from '../../../shared/hrtf/hrtf-set'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import HeatMap from '../../plots/HeatMap.vue'
import LinePlot from '../../plots/LinePlot.vue'
import PlotTabs from '../../plots/PlotTabs.vue'
import { useViews } from '../../stores/views'
import { channelsChart, costChart, directionChart, filtersChart, frequencyChart } from './charts'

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
const data = computed(() => views.scenePlots.data)
const chart = computed(() => data.value && CHARTS[tab.value](data.value, ear.value))
</script>

<template>
  <PlotTabs v-model="tab" :labels="LABELS">
    <p v-if="!chart" class="plot-empty" role="status">
      {{ views.scenePlots.reason ?? 'Calculating the plots. The sound comes first.' }}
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
