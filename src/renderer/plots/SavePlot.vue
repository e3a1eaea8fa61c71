<script setup lang="ts">
/** Sits in the free corner between the axes of the nearest positioned ancestor. */
import { computed, ref } from 'vue'
import ActionMenu from '../controls/ActionMenu.vue'
import IconButton from '../controls/IconButton.vue'
import { send } from '../stores/send'
import { fullTitle, type HeatChart, type LineChart } from './chart'
import { chartColumns } from './chart-columns'
import { chartImage } from './chart-image'

const props = defineProps<{ chart: LineChart | HeatChart }>()
/** Apart from the chart, so that new data does not render the menu again. */
const label = computed(() => `Save plot: ${props.chart.title}`)
const failure = ref('')

async function save(format: 'png' | 'csv'): Promise<void> {
  const { chart } = props
  const title = fullTitle(chart)
  failure.value = ''
  try {
    if (format === 'png') await send('savePlot', { format, title, base64: await chartImage(chart) })
    else await send('savePlot', { format, title, columns: chartColumns(chart) })
  } catch (error) {
    failure.value = `This plot could not be saved: ${String(error)}`
  }
}

const ITEMS = [
  { label: 'Save as PNG…', run: () => save('png') },
  { label: 'Save as CSV…', run: () => save('csv') },
]
</script>

<template>
  <div class="save-plot" @dblclick.stop>
    <ActionMenu :items="ITEMS"><IconButton icon="download" :label /></ActionMenu>
    <p v-if="failure" class="note error" role="alert">{{ failure }}</p>
  </div>
</template>

<style scoped>
.save-plot {
  position: absolute;
  bottom: 0;
  left: 4px;
  display: flex;
  align-items: end;
  --control-height: 20px;
}
</style>
