<script setup lang="ts">
import { computed } from 'vue'
import { HUMAN_CONTRASTS_DB, type Prediction } from '../../shared/models/listener/prediction'
import { predictionCaveat, THEORIES, type Theory } from '../../shared/models/listener/theories'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import TermText from '../controls/TermText.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const { level, slope } = HUMAN_CONTRASTS_DB
/** Less than the table shows. */
const UNSEEN_DB = 0.05
const NAMES: Record<Theory, string> = { slopes: 'Slope model', levels: 'Ideal observer' }
const SETS = [
  { key: 'source', label: 'Source' },
  { key: 'stack', label: 'Stack' },
  { key: 'own', label: 'Own ears' },
] as const

interface Measure {
  readonly label: string
  readonly unit: string
  readonly hint: string
  /** The contrast in a theory's column is that of what the theory compares. */
  readonly keys: Record<Theory, keyof Prediction>
}

const underBoth = (key: keyof Prediction): Measure['keys'] => ({ slopes: key, levels: key })
const MEASURES: Measure[] = [
  {
    label: 'Quadrant errors',
    unit: '%',
    hint: 'Guessing gives 50%.',
    keys: underBoth('quadrantErrorPercent'),
  },
  { label: 'Polar error', unit: '°', hint: 'Guessing gives 52°.', keys: underBoth('polarErrorDeg') },
  {
    label: 'Front/back errors',
    unit: '%',
    hint: 'Answers in the wrong half. Guessing gives 50%.',
    keys: underBoth('frontBackPercent'),
  },
  {
    label: 'Contrast',
    unit: ' dB',
    hint: `People have ${slope.join(' to ')} dB in slopes and ${level.join(' to ')} dB in levels.`,
    keys: { slopes: 'slopeContrastDb', levels: 'levelContrastDb' },
  },
]

const views = useViews()
const figures = computed(() => views.prediction?.figures)
const isExaggerated = computed(() => {
  if (!figures.value) return false
  const { stack, own } = figures.value.slopes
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
            <th v-for="theory in THEORIES" :key="theory" scope="col"><TermText :text="NAMES[theory]" /></th>
          </tr>
        </thead>
        <tbody v-for="{ label, unit, hint, keys } in MEASURES" :key="label">
          <tr>
            <th scope="rowgroup" :title="hint"><TermText :text="label" /></th>
            <td v-for="theory in THEORIES" :key="theory" class="dim small">
              {{ keys.slopes === keys.levels ? '' : `of ${theory}` }}
            </td>
          </tr>
          <tr v-for="set in SETS" :key="set.key" :class="set.key === 'stack' ? 'stack' : 'dim'">
            <th scope="row">{{ set.label }}</th>
            <td v-for="theory in THEORIES" :key="theory">
              {{ figures ? figures[theory][set.key][keys[theory]].toFixed(1) + unit : '…' }}
            </td>
          </tr>
        </tbody>
      </table>
      <p v-if="isExaggerated" class="note">
        The stack has more contrast than people's ears (at most {{ slope[1] }} dB in slopes and
        {{ level[1] }} dB in levels), so its errors are flattered.
      </p>
      <label
        class="row"
        title="Off, both models assume that the set is diffuse-field equalised. On, the ideal observer hears it through diffuse-field headphones, and the slope model as it is."
      >
        <ToggleSwitch
          label="Judge as played"
          :value="views.prediction.asPlayed"
          @change="send('predictAsPlayed', { asPlayed: $event })"
        />
        Judge as played, overall tone included
      </label>
      <p class="dim small">{{ predictionCaveat(...THEORIES) }}</p>
    </div>
    <div v-else class="stacked">
      <p class="dim">
        With a measured set as the listener, two models of hearing predict how well its owner would tell up,
        down, front and back through your stack.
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
  padding: 0 0 1px 6px;
  font-weight: inherit;
  text-align: right;
  white-space: nowrap;
}
th:first-child {
  padding-left: 0;
  text-align: left;
}
th[scope='row'] {
  padding-left: 10px;
}
tbody {
  border-top: 1px solid var(--border);
}
thead th,
tbody tr:last-child > * {
  padding-bottom: 3px;
}
tbody tr:first-child > * {
  padding-top: 3px;
}
.stack {
  font-weight: 600;
}
[aria-busy='true'] td {
  opacity: 0.5;
}
</style>
