<script setup lang="ts">
import { computed } from 'vue'
import {
  HUMAN_CONTRASTS_DB,
  type Prediction,
  PREDICTION_CAVEAT,
} from '../../shared/models/listener/prediction'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import TermText from '../controls/TermText.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const { level, slope } = HUMAN_CONTRASTS_DB
/** Less than the table shows. */
const UNSEEN_DB = 0.05
const COLUMNS = [
  { key: 'source', label: 'Source' },
  { key: 'stack', label: 'Stack' },
  { key: 'own', label: 'Own ears' },
] as const
const ROWS: { key: keyof Prediction; label: string; unit: string; hint: string }[] = [
  {
    key: 'quadrantErrorPercent',
    label: 'Quadrant errors',
    unit: '%',
    hint: 'Guessing gives 50%.',
  },
  {
    key: 'polarErrorDeg',
    label: 'Polar error',
    unit: '°',
    hint: 'Guessing gives 52°.',
  },
  {
    key: 'frontBackPercent',
    label: 'Front/back errors',
    unit: '%',
    hint: 'Answers in the wrong half. Guessing gives 50%.',
  },
  {
    key: 'levelContrastDb',
    label: 'Level contrast',
    unit: ' dB',
    hint: `People have ${level.join(' to ')} dB.`,
  },
  {
    key: 'slopeContrastDb',
    label: 'Slope contrast',
    unit: ' dB',
    hint: `People have ${slope.join(' to ')} dB.`,
  },
]

const views = useViews()
const figures = computed(() => views.prediction?.figures)
const isExaggerated = computed(() => {
  if (!figures.value) return false
  const { stack, own } = figures.value
  return (
    stack.levelContrastDb > Math.max(level[1], own.levelContrastDb) + UNSEEN_DB ||
    stack.slopeContrastDb > Math.max(slope[1], own.slopeContrastDb) + UNSEEN_DB
  )
})
</script>

<template>
  <section aria-label="Predicted localization">
    <header class="panel-head">
      <h2 class="heading">Predicted localization</h2>
      <button v-if="views.prediction" class="button quiet" @click="send('dropListener')">Clear</button>
    </header>
    <div v-if="views.prediction" class="stacked">
      <div class="row">
        <span class="dim">Listener</span>
        <span class="ellipsis grow" :title="views.prediction.listener">{{ views.prediction.listener }}</span>
        <button class="button" @click="send('chooseListener')">Change…</button>
      </div>
      <p v-if="views.prediction.reason" class="note error">{{ views.prediction.reason }}</p>
      <table v-else class="figures" aria-label="Predicted errors" :aria-busy="views.prediction.busy">
        <thead class="dim small">
          <tr>
            <th scope="col"><TermText text="Median plane" /></th>
            <th v-for="{ key, label } in COLUMNS" :key scope="col">{{ label }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="row in ROWS" :key="row.key">
            <th scope="row" :title="row.hint"><TermText :text="row.label" /></th>
            <td v-for="{ key } in COLUMNS" :key :class="key === 'stack' ? 'stack' : 'dim'">
              {{ figures ? figures[key][row.key].toFixed(1) + row.unit : '…' }}
            </td>
          </tr>
        </tbody>
      </table>
      <p v-if="isExaggerated" class="note">
        The stack has more contrast than people's ears (at most {{ level[1] }} and {{ slope[1] }} dB), so its
        errors are flattered.
      </p>
      <label class="row" title="Off, the model assumes that the set is diffuse-field equalised">
        <ToggleSwitch
          label="Judge as played"
          :value="views.prediction.asPlayed"
          @change="send('predictAsPlayed', { asPlayed: $event })"
        />
        Judge as played, overall tone included
      </label>
      <p class="dim small">{{ PREDICTION_CAVEAT }}</p>
    </div>
    <div v-else class="stacked">
      <p class="dim">
        With a measured set as the listener, a model predicts how well its owner would tell up, down, front
        and back through your stack.
      </p>
      <div class="row">
        <button class="button" @click="send('chooseListener')">Choose a listener…</button>
      </div>
    </div>
  </section>
</template>

<style scoped>
.stacked {
  padding: 0 12px 12px;
}
table {
  width: 100%;
  border-collapse: collapse;
}
th,
td {
  padding: 3px 0 3px 6px;
  font-weight: inherit;
  text-align: right;
  white-space: nowrap;
}
th:first-child {
  padding-left: 0;
  text-align: left;
}
tbody tr:is(:first-child, :nth-child(4)) {
  border-top: 1px solid var(--border);
}
.stack {
  font-weight: 600;
}
[aria-busy='true'] td {
  opacity: 0.5;
}
</style>
