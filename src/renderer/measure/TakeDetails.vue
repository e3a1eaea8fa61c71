<script setup lang="ts">
import { computed } from 'vue'
import type { TakeView } from '../../shared/ipc/measure-page'
import { formatNumber } from '../plots/format'
import LinePlot from '../plots/LinePlot.vue'
import { steady } from '../plots/steady'
import { decayChart, spectrumChart } from './charts'

const props = defineProps<{ take: TakeView | null }>()
const report = computed(() => props.take?.report)
const plots = steady(() => report.value?.plots ?? null)
const charts = computed(() =>
  plots.value ? [spectrumChart('Response', plots.value.spectrum), decayChart(plots.value.decay)] : [],
)
</script>

<template>
  <aside class="panel" aria-label="Checked take">
    <div class="panel-head">
      <h3 class="heading">{{ take && report ? take.title : 'Check' }}</h3>
      <span v-if="report" class="dim small">{{ take?.file }}</span>
    </div>
    <p v-if="!report" class="dim empty">Each take is checked and plotted here as soon as it ends.</p>
    <div v-else class="stacked findings">
      <p
        v-for="{ text, refuses } in report.faults"
        :key="text"
        class="note"
        :class="{ error: refuses }"
        role="alert"
      >
        {{ text }}
      </p>
      <p v-if="take?.status === 'stale'" class="note">This was taken at another level. Record it again.</p>
      <dl v-if="report.figures" class="figures">
        <div>
          <dt>Peak to noise</dt>
          <dd>{{ formatNumber(report.figures.peakToNoiseDb, 0) }} dB</dd>
        </div>
        <div>
          <dt>Harmonics</dt>
          <dd>{{ formatNumber(report.figures.harmonicsDb, 0) }} dB</dd>
        </div>
        <div v-if="report.figures.itdUs !== null">
          <dt>ITD</dt>
          <dd>{{ formatNumber(report.figures.itdUs, 0) }} µs</dd>
        </div>
      </dl>
    </div>
    <LinePlot v-for="chart in charts" :key="chart.title" class="chart" :chart>
      <span>{{ chart.title }}</span>
    </LinePlot>
  </aside>
</template>

<style scoped>
aside {
  overflow-y: auto;
}
.empty {
  margin: auto;
}
.findings {
  padding: 0 12px 6px;
}
.note {
  font-size: 12px;
}
dl {
  display: flex;
  gap: 28px;
}
dt {
  color: var(--text-dim);
  font-size: 11px;
}
dd {
  font-size: 15px;
}
.chart {
  flex: 1;
  min-height: 150px;
}
</style>
