<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { computed, ref } from 'vue'
import type { Ear } from '../../../shared/hrtf/hrtf-set'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import HeatMap from '../../plots/HeatMap.vue'
import LinePlot from '../../plots/LinePlot.vue'
import { useViews } from '../../stores/views'
import { channelsChart, costChart, directionChart, filtersChart, frequencyChart } from './charts'

const TABS = {
  filters: { label: 'Shared filters', chart: filtersChart },
  direction: { label: 'Error by direction', chart: directionChart },
  frequency: { label: 'Error by frequency', chart: frequencyChart },
  channels: { label: 'Error by channels', chart: channelsChart },
  cost: { label: 'Cost', chart: costChart },
}
const EAR_OPTIONS: { value: Ear; label: string }[] = [
  { value: 'left', label: 'L' },
  { value: 'right', label: 'R' },
]

const views = useViews()
const tab = ref<keyof typeof TABS>('filters')
const ear = ref<Ear>('left')
const data = computed(() => views.scenePlots.data)
const chart = computed(() => data.value && TABS[tab.value].chart(data.value, ear.value))
</script>

<template>
  <TabsRoot v-model="tab" as="section" class="plots">
    <TabsList class="tabs" aria-label="Plots">
      <TabsTrigger v-for="({ label }, value) in TABS" :key="value" class="tab" :value>{{
        label
      }}</TabsTrigger>
    </TabsList>
    <TabsContent :key="tab" class="plot" :value="tab" tabindex="-1">
      <p v-if="!chart" class="plot-empty" role="status">{{ views.scenePlots.reason ?? 'Calculating…' }}</p>
      <HeatMap v-else-if="'rows' in chart" :chart>
        <SegmentedControl v-model="ear" :options="EAR_OPTIONS" label="Ear" />
        <span class="dim small">Bark-weighted</span>
      </HeatMap>
      <LinePlot v-else :chart>
        <SegmentedControl v-if="tab === 'filters'" v-model="ear" :options="EAR_OPTIONS" label="Ear" />
        <span class="dim small">{{ chart.caption }}</span>
      </LinePlot>
    </TabsContent>
  </TabsRoot>
</template>

<style scoped>
.plots {
  display: flex;
  flex-direction: column;
  background: var(--panel);
}
.tabs {
  display: flex;
  flex: none;
  height: 30px;
  margin-bottom: 3px;
  padding: 0 4px;
  box-shadow: inset 0 -1px var(--border);
}
.tab {
  padding: 0 8px;
  outline-offset: -3px;
  color: var(--text-dim);
  white-space: nowrap;
}
.tab:hover,
.tab[data-state='active'] {
  color: var(--text);
}
.tab[data-state='active'] {
  box-shadow: inset 0 -2px var(--accent);
}
</style>
