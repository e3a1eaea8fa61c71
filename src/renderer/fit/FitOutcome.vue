<script setup lang="ts">
import { computed } from 'vue'
import type { FitOutcomeView, FitSessionView } from '../../shared/ipc/fit-page'
import { MAX_FIT_TRIALS } from '../../shared/models/fit/data'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import DiscardButton from '../trial/DiscardButton.vue'
import TakeBackButton from '../trial/TakeBackButton.vue'
import CheckCard from './CheckCard.vue'
import ConsistencyMeter from './ConsistencyMeter.vue'
import FitSteps from './FitSteps.vue'
import KeepCard from './KeepCard.vue'
import MusicCard from './MusicCard.vue'

const MORE_TRIALS = 40

const props = defineProps<{ session: FitSessionView; outcome: FitOutcomeView }>()
const emit = defineEmits<{ takeBack: [] }>()
const views = useViews()
const paragraphs = computed(() => {
  const { cues, habits, certainty } = props.outcome.summary
  // No line breaks between a figure and its unit.
  return [cues, habits, certainty]
    .map((sentences) => sentences.join(' ').replace(/ (?=kHz|dB)/g, '\u00a0'))
    .filter(Boolean)
})
const personal = computed(() => props.outcome.accepted && props.session.answers > 0)
const careless = computed(() => props.session.consistency?.verdict === 'inconsistent')
</script>

<template>
  <section class="listening step" aria-label="Result">
    <FitSteps current="Check and keep" />
    <h2 class="question">
      {{
        personal ? 'Your fit is ready' : careless ? 'Your answers were not used' : 'Too few answers to fit'
      }}
    </h2>
    <p class="dim">
      <template v-if="personal">Answers used: {{ session.answers }}.</template>
      <template v-else
        >You can still keep the best guess for an average listener, which needs no answers.</template
      >
      <template v-if="session.skipped"> Heard inside your head, and skipped: {{ session.skipped }}.</template>
      Your project changes only when you keep it.
    </p>
    <div class="cards">
      <div>
        <section class="fit-card" aria-label="What was learned">
          <h2 class="heading">{{ personal ? 'What the model estimates' : 'The best guess' }}</h2>
          <p v-for="text in paragraphs" :key="text">{{ text }}</p>
        </section>
        <ConsistencyMeter v-if="session.consistency" :consistency="session.consistency" />
      </div>
      <div>
        <MusicCard v-if="views.fit.music" :music="views.fit.music" />
        <CheckCard :outcome />
      </div>
      <div><KeepCard :outcome /></div>
    </div>
    <p v-if="session.message" class="note" role="alert">{{ session.message }}</p>
    <div class="actions">
      <DiscardButton @discard="send('endFit', { how: 'discard' })" />
      <button class="button large quiet" @click="send('endFit', { how: 'later' })">Decide later</button>
      <TakeBackButton v-if="session.canTakeBack" @take-back="emit('takeBack')" />
      <button
        class="button large"
        :disabled="session.answers >= MAX_FIT_TRIALS"
        @click="send('addFitTrials', { trials: MORE_TRIALS })"
      >
        Add {{ MORE_TRIALS }} trials
      </button>
      <button
        class="button large"
        :class="{ primary: outcome.check && outcome.check.verdict !== 'worse' }"
        @click="send('endFit', { how: 'keep' })"
      >
        {{ personal ? 'Keep' : 'Keep the best guess' }}
      </button>
    </div>
  </section>
</template>

<style scoped>
.listening.step {
  grid-template-rows: auto auto minmax(0, max-content);
  gap: 10px;
  padding-bottom: 14px;
}
.listening.step > p {
  max-width: none;
}
.cards {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 400px));
  gap: 10px;
  margin: 4px 0;
  overflow-y: auto;
}
.cards > div {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
}
.cards :deep(.fit-card) {
  gap: 8px;
  padding: 12px 14px;
}
</style>
