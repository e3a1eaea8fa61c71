<script setup lang="ts">
/** What the selected stage does at the chosen direction. Main works this out only while it is on screen. */
import { computed, onUnmounted, ref, watch } from 'vue'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import { insightChart } from '../../plots/insight-chart'
import LivePlot from '../../plots/LivePlot.vue'
import PlotLegend from '../../plots/PlotLegend.vue'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

const views = useViews()
const selection = useSelection()
const chosen = ref('')
const hoverX = ref<number | null>(null)

watch(
  () => selection.stageIndex,
  (index) => {
    chosen.value = ''
    void send('explainStage', { index })
  },
  { immediate: true },
)
onUnmounted(() => void send('explainStage', { index: null }))

const insights = computed(() => views.focus?.insights ?? [])
const options = computed(() => insights.value.map(({ title }) => ({ value: title, label: title })))
const insight = computed(
  () => insights.value.find(({ title }) => title === chosen.value) ?? insights.value.at(0),
)
const chart = computed(() => insight.value && insightChart(insight.value))
const legend = computed(
  () => chart.value && { ...chart.value, series: chart.value.series.filter(({ name }) => name) },
)
</script>

<template>
  <div v-if="chart && legend" class="plot">
    <div class="plot-bar">
      <span v-if="options.length === 1" class="dim small">{{ chart.title }}</span>
      <SegmentedControl
        v-else
        label="Stage plot"
        :options
        :model-value="chart.title"
        @update:model-value="chosen = $event"
      />
      <PlotLegend :chart="legend" :at-x="hoverX" />
    </div>
    <LivePlot v-model:hover-x="hoverX" :chart />
  </div>
  <p v-else-if="views.document.project.stack.length === 0" class="plot-empty">
    Add a stage to see what it does.
  </p>
  <p v-else class="plot-empty">Select a stage that is switched on to see what it does.</p>
</template>
