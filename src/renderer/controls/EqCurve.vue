<script setup lang="ts">
import { computed, ref } from 'vue'
import type { HeadphoneEq } from '../../shared/dsp/headphone-eq'
import { capitalize, countOf } from '../../shared/words'
import type { LineChart, Series } from '../plots/chart'
import { formatNumber } from '../plots/format'
import LivePlot from '../plots/LivePlot.vue'
import { valueNear } from '../plots/scale'
import { drawnGainsDb, FREQUENCIES_HZ } from './eq-gains'

const DEEPEST_DB = 36

const props = defineProps<{ eq: HeadphoneEq; heightPx: number }>()
const hoverHz = ref<number | null>(null)

const gainsDb = computed(() => drawnGainsDb(props.eq.channels))
const peakDb = computed(() => Math.max(...gainsDb.value.flat()))

const chart = computed((): LineChart => {
  const styles: Pick<Series, 'name' | 'colour' | 'widthPx' | 'tag'>[] =
    gainsDb.value.length === 1
      ? [{ name: 'Both ears', colour: '--accent', widthPx: 1.8 }]
      : [
          { name: 'Left', colour: '--left', widthPx: 2.2, tag: { text: 'L', x: 40 } },
          { name: 'Right', colour: '--right', widthPx: 1.4, tag: { text: 'R', x: 90 } },
        ]
  const lowestDb = Math.max(Math.min(...gainsDb.value.flat()), peakDb.value - DEEPEST_DB)
  const range = [Math.floor(Math.min(lowestDb, -3)) - 1, Math.ceil(Math.max(peakDb.value, 0)) + 1] as const
  return {
    title: 'Headphone EQ curve',
    x: { label: 'Frequency', unit: 'Hz', logarithmic: true, range: [20, 20_000] },
    y: { label: 'Gain', unit: 'dB', range },
    series: gainsDb.value.map((y, ear) => ({ ...styles[ear], x: FREQUENCIES_HZ, y, line: 'solid' })),
  }
})

const decibels = (db: number): string => `${formatNumber(db, 1)} dB`

const caption = computed(() => {
  const hz = hoverHz.value
  if (hz !== null)
    return `${Math.round(hz)} Hz: ${chart.value.series.map((series) => decibels(valueNear(series, hz))).join(' / ')}`
  const count = Math.max(...props.eq.channels.map(({ filters }) => filters.length))
  const parts = [
    count > 0 && countOf(count, 'filter'),
    props.eq.channels.some(({ curves }) => curves.length > 0) && 'Graphic curve',
    props.eq.channels.some(({ impulses }) => impulses?.length) && 'Impulse response',
    `peak ${decibels(peakDb.value)} with preamp`,
  ]
  return capitalize(parts.filter(Boolean).join(' · '))
})
</script>

<template>
  <div>
    <div class="frame" :style="{ height: `${heightPx}px` }">
      <LivePlot v-model:hover-x="hoverHz" :chart />
    </div>
    <p class="dim small figures">{{ caption }}</p>
  </div>
</template>

<style scoped>
.frame {
  display: flex;
  flex-direction: column;
}
</style>
