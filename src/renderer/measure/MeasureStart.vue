<script setup lang="ts">
import { ref } from 'vue'
import SegmentedRow from '../controls/SegmentedRow.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const PLANS = {
  3: 'Ahead, and 30° to each side. Enough for a stereo room.',
  7: 'All round, at ear height. Enough for a 7.1 room.',
  11: 'All round, and four nods. Recommended for your ears.',
  14: 'The eleven, straight behind, and two steep nods.',
} as const
const DIRECTIONS = ([3, 7, 11, 14] as const).map((value) => ({ value, label: String(value) }))
/** In a shorter sweep than the standard one, the check can miss a noise or lost samples. */
const SWEEPS = [
  { value: 5, label: 'Standard, 6 s' },
  { value: 11, label: '12 s, for a noisy room' },
]
const RESULTS = [
  ['My room', 'Your own loudspeaker and room, as every loudspeaker of the monitor.'],
  ['My headphones', 'An EQ for your headphones, as they sit on your head.'],
  ['My ears', 'A set for every direction, estimated from the few that you measure.'],
]

const views = useViews()
const directions = ref<keyof typeof PLANS>(11)
const sweepSeconds = ref(5)
</script>

<template>
  <section class="listening step" aria-label="Measure">
    <h2 class="question">Measure your own ears, room and headphones</h2>
    <p class="dim">
      You need two microphones that block your ear canals, one loudspeaker at ear height, and a swivel chair
      with no headrest, away from the desk.
    </p>
    <ul class="measure-card">
      <li v-for="[name, text] in RESULTS" :key="name">
        <strong>{{ name }}</strong><span class="dim">{{ text }}</span>
      </li>
    </ul>
    <template v-if="views.measure.waiting">
      <p role="status">
        A measurement is unfinished, with {{ views.measure.waiting.done }} of its
        {{ views.measure.waiting.total }} takes in
        <span class="measure-path">{{ views.measure.waiting.folder }}</span>
      </p>
      <div class="actions">
        <button
          class="button large quiet"
          title="The recordings stay in their folder"
          @click="send('endMeasuring', { how: 'abandon' })"
        >
          Give it up
        </button>
        <button class="button large" @click="send('openMeasurement')">Open a folder…</button>
        <button class="button large primary" @click="send('resumeMeasuring')">Resume measuring</button>
      </div>
    </template>
    <template v-else>
      <div class="measure-card">
        <SegmentedRow
          label="Directions"
          :options="DIRECTIONS"
          :value="directions"
          @change="directions = $event"
        />
        <div class="form-row">
          <span /><span class="wide dim">{{ PLANS[directions] }}</span>
        </div>
        <SegmentedRow label="Sweep" :options="SWEEPS" :value="sweepSeconds" @change="sweepSeconds = $event" />
      </div>
      <div class="actions">
        <button
          class="button large"
          title="Recordings made here, or for Impulcifer"
          @click="send('openMeasurement')"
        >
          Open a folder…
        </button>
        <button class="button large primary" @click="send('startMeasuring', { directions, sweepSeconds })">
          Start measuring…
        </button>
      </div>
    </template>
  </section>
</template>

<style scoped>
.measure-card {
  width: 540px;
}
.measure-card li,
.measure-card :deep(.form-row) {
  display: grid;
  grid-template-columns: 100px minmax(0, 1fr);
  gap: 8px;
}
strong {
  font-weight: 600;
}
</style>
