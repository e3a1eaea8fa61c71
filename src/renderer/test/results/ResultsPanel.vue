<script setup lang="ts">
import { computed } from 'vue'
import { papersConditions } from '../../../shared/listening/scoring/eight-conditions'
import { countOf } from '../../../shared/words'
import AppIcon from '../../controls/AppIcon.vue'
import { send } from '../../stores/send'
import { page } from '../page'
import AdviceBox from './AdviceBox.vue'
import NextStepBox from './NextStepBox.vue'
import PairPicker from './PairPicker.vue'
import ResultSheet from './ResultSheet.vue'
import RunList from './RunList.vue'
import { setUpEightConditions, setUpNextListener } from './set-up-again'
import { useResults } from './store'
import TestedRun from './TestedRun.vue'
import { listenerOf } from './words'

const results = useResults()
const scope = computed(() => {
  const { chosen, result } = results
  const listeners = new Set(chosen.map(listenerOf))
  const who = listeners.size > 1 ? countOf(listeners.size, 'listener') : [...listeners][0]
  const pooled = chosen.length > 1 ? [`${chosen.length} runs pooled`] : []
  return [...pooled, who, countOf(result?.trials ?? 0, 'trial')].join(' · ')
})
/** Advice and a next step make their own offers. */
const unsettled = computed(() => {
  const { chosen, result } = results
  return (
    chosen.length === 1 &&
    !result?.advice &&
    !result?.nextStep &&
    result?.comparisons.some(({ verdict }) => verdict === 'undecided')
  )
})
const lacksPapersConditions = computed(() => {
  const { scoring, conditions } = results.newest.protocol
  return scoring === 'pointing' && papersConditions(conditions).includes(undefined)
})
</script>

<template>
  <div v-if="results.result" class="results">
    <RunList />
    <section class="centre" aria-label="Result">
      <div class="panel-head">
        <h2 class="heading ellipsis">{{ results.chosen[0].protocol.title }}</h2>
        <span class="scope ellipsis" :title="scope">{{ scope }}</span>
        <button
          class="button quiet"
          aria-label="Export trials as CSV"
          title="Every trial as CSV, with response times and replays"
          @click="send('exportTrials', { ids: results.ids })"
        >
          <AppIcon name="download" />Trials as CSV…
        </button>
        <button
          class="button quiet"
          aria-label="Export report as HTML"
          title="This result as one HTML file"
          @click="
            send('exportReport', {
              ids: results.ids,
              budgetOdg: results.budgetOdg,
              pair: results.pair && [...results.pair],
            })
          "
        >
          <AppIcon name="download" />Report…
        </button>
      </div>
      <ResultSheet
        :key="results.ids.join()"
        :result="results.result"
        :abx="results.chosen[0].protocol.answer.kind === 'abx'"
      >
        <p v-if="unsettled" class="row">
          <button class="button" @click="send('addTrials', { id: results.ids[0] })">Add more trials</button>
          <span class="dim small">More trials, or more listeners pooled, can show a smaller difference.</span>
        </p>
        <template #pair><PairPicker v-if="results.comparable.length > 2" /></template>
        <template #end>
          <p v-if="lacksPapersConditions" class="row">
            <button class="button" @click="setUpEightConditions(results.newest)">
              Set up all eight conditions
            </button>
          </p>
        </template>
      </ResultSheet>
    </section>
    <aside>
      <AdviceBox v-if="results.result.advice" :advice="results.result.advice" />
      <NextStepBox v-if="results.result.nextStep" :step="results.result.nextStep" />
      <div class="panel-head">
        <h2 class="heading">What was played</h2>
        <button
          class="button quiet"
          title="Set up the same test for someone else"
          @click="setUpNextListener(results.newest.id)"
        >
          <AppIcon name="plus" />Next listener
        </button>
      </div>
      <TestedRun v-for="run in results.chosen" :key="run.id" :run />
    </aside>
  </div>
  <div v-else class="empty">
    <p>This project has no results yet.</p>
    <p class="dim">Each test that you finish is kept here, with what each condition played.</p>
    <button class="button primary" @click="page = 'setup'">Choose a test</button>
  </div>
</template>

<style scoped>
.results {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--columns);
  gap: 1px;
  height: 100%;
}
.centre,
aside,
.empty {
  background: var(--panel);
}
.centre {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}
.centre h2 {
  flex: none;
  max-width: 40%;
  margin-right: 6px;
}
.scope {
  flex: 1;
}
aside {
  overflow-y: auto;
}
.empty {
  display: grid;
  place-content: center;
  gap: 4px;
  height: 100%;
  text-align: center;
}
.empty .button {
  justify-self: center;
  margin-top: 8px;
}
</style>
