<script setup lang="ts">
import { computed } from 'vue'
import { MEASURED_RESULTS, type MeasuredResult, type MeasurementView } from '../../shared/ipc/measure-page'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import LinePlot from '../plots/LinePlot.vue'
import { send } from '../stores/send'
import { useShell } from '../stores/shell'
import { useViews } from '../stores/views'
import { spectrumChart } from './charts'

const WORDS: Record<MeasuredResult, { title: string; purpose: string }> = {
  room: { title: 'My room', purpose: 'Plays the measured responses as they are, direct sound included.' },
  headphones: { title: 'My headphones', purpose: 'Corrects these headphones, as they sit on your head.' },
  ears: { title: 'My ears', purpose: 'Estimates every direction, without the loudspeaker or the room.' },
}

const props = defineProps<{ measurement: MeasurementView }>()
const [views, shell] = [useViews(), useShell()]
const cards = computed(() =>
  MEASURED_RESULTS.flatMap((result) => {
    const view = props.measurement.results?.[result]
    const chart = view?.plot && spectrumChart(view.plot.title, view.plot, 35)
    return view ? { result, ...WORDS[result], ...view, chart } : []
  }),
)

async function test(result: MeasuredResult): Promise<void> {
  const before = views.test.setupsOpened
  await send('testMeasured', { result })
  if (views.test.setupsOpened > before) shell.workspace = 'Test'
}
</script>

<template>
  <div class="results listening">
    <nav>
      <button class="button" @click="send('closeMeasurement')">Close</button>
      <button class="button" @click="send('openMeasurement')">Open a folder…</button>
      <p class="dim grow ellipsis measure-path" :title="measurement.folder">{{ measurement.folder }}</p>
      <ToggleSwitch
        label="Swap the ears"
        :value="measurement.swapsEars"
        @change="send('swapMeasuredEars', { swapped: $event })"
      />
      <span>Swap the ears</span>
    </nav>
    <div v-if="measurement.faults.length > 0" class="stacked faults" role="alert" tabindex="0">
      <p v-for="{ text, refuses } in measurement.faults" :key="text" class="note" :class="{ error: refuses }">
        {{ text }}
      </p>
    </div>
    <div v-if="cards.length > 0" class="cards">
      <section v-for="card in cards" :key="card.result" :aria-label="card.title">
        <header>
          <h2>{{ card.title }}</h2>
          <span v-if="card.isInUse" class="used">In use</span>
          <p class="dim">{{ card.purpose }}</p>
        </header>
        <LinePlot v-if="card.chart" :chart="card.chart">
          <span class="ellipsis">{{ card.chart.title }}</span>
        </LinePlot>
        <p v-else class="dim problem">{{ card.problem }}</p>
        <ul class="stacked">
          <li v-for="note in card.notes" :key="note">{{ note }}</li>
        </ul>
        <div class="actions">
          <button class="button large" :disabled="card.problem !== null" @click="test(card.result)">
            Test it blind
          </button>
          <button
            class="button large primary"
            :disabled="card.problem !== null || card.isInUse"
            @click="send('applyMeasured', { result: card.result })"
          >
            Use {{ card.title.toLowerCase() }}
          </button>
        </div>
      </section>
    </div>
    <section v-else class="listening step grow" aria-label="Working">
      <h2 class="question" aria-live="polite">
        {{ measurement.status === 'failed' ? 'This folder gives no results' : 'Reading the recordings…' }}
      </h2>
    </section>
  </div>
</template>

<style scoped>
.results {
  display: flex;
  flex-direction: column;
  gap: 1px;
  height: 100%;
}
nav {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  height: 36px;
  padding: 0 12px;
  background: var(--background);
}
.faults {
  flex: none;
  gap: 4px;
  max-height: 96px;
  padding: 8px 16px;
  overflow-y: auto;
  background: var(--panel);
}
.cards {
  display: grid;
  flex: 1;
  grid-template: auto minmax(160px, 1fr) auto auto / repeat(3, minmax(0, 1fr));
  gap: 0 1px;
  overflow-y: auto;
}
.cards > section {
  display: grid;
  grid-row: 1 / -1;
  grid-template: subgrid / minmax(0, 1fr);
  background: var(--panel);
}
header {
  display: grid;
  grid-template-columns: 1fr auto;
  align-items: center;
  gap: 2px;
  padding: 14px 16px 4px;
}
header > p {
  grid-column: 1 / -1;
}
h2 {
  font-size: 16px;
  font-weight: 600;
}
.used {
  color: var(--good);
  font-weight: 600;
}
.problem {
  place-self: center;
  padding: 0 32px;
  text-align: center;
}
ul {
  align-content: start;
  gap: 4px;
  padding: 8px 16px;
}
.actions {
  padding: 6px 16px 16px;
}
</style>
