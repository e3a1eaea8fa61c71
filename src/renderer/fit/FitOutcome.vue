<script setup lang="ts">
import { computed } from 'vue'
import type { FitSessionView } from '../../shared/ipc/fit-page'
import { CHECK_TRIALS } from '../../shared/listening/fit-check'
import { MAX_FIT_TRIALS } from '../../shared/models/fit/data'
import { send } from '../stores/send'
import DiscardButton from '../trial/DiscardButton.vue'
import CheckScores from './CheckScores.vue'
import ConsistencyMeter from './ConsistencyMeter.vue'
import FitSteps from './FitSteps.vue'
import { timeFor } from './timing'

const MORE_TRIALS = 40

const props = defineProps<{ session: FitSessionView; outcome: NonNullable<FitSessionView['outcome']> }>()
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
      Your project changes only when you keep it.
    </p>
    <div class="cards">
      <ConsistencyMeter v-if="session.consistency" :consistency="session.consistency" />
      <section class="fit-card" aria-label="Blind check">
        <h2 class="heading">Blind check</h2>
        <template v-if="outcome.check">
          <CheckScores :check="outcome.check" />
          <p :class="{ note: outcome.check.verdict === 'worse' }">{{ outcome.check.sentence }}</p>
        </template>
        <p v-else>
          Does it help you? Point at {{ CHECK_TRIALS }} fresh sounds, half as before and half as after, in a
          hidden order. It takes about {{ timeFor(CHECK_TRIALS) }}.
        </p>
        <button class="button large" :class="{ primary: !outcome.check }" @click="send('checkFit')">
          {{ outcome.check ? 'Check again' : 'Start the blind check' }}
        </button>
      </section>
      <section class="fit-card" aria-label="What Keep does">
        <h2 class="heading">What Keep does</h2>
        <p v-for="change in outcome.changes" :key="change">{{ change }}</p>
        <p class="dim">One Undo takes it all back.</p>
      </section>
    </div>
    <p v-if="session.message" class="note" role="alert">{{ session.message }}</p>
    <div class="actions">
      <DiscardButton @discard="send('endFit', { how: 'discard' })" />
      <button class="button large quiet" @click="send('endFit', { how: 'later' })">Decide later</button>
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
.cards {
  display: flex;
  gap: 12px;
  margin: 12px 0;
}
.cards > * {
  width: 330px;
}
</style>
