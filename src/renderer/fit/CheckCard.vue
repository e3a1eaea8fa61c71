<script setup lang="ts">
import type { FitOutcomeView } from '../../shared/ipc/fit-page'
import { CHECK_TRIALS, type CheckScore } from '../../shared/listening/fit-check'
import { countOf } from '../../shared/words'
import { send } from '../stores/send'
import CheckScores from './CheckScores.vue'
import { timeFor } from './timing'

defineProps<{ outcome: FitOutcomeView }>()

function insideOf({ inside }: CheckScore): CheckScore['inside'] | undefined {
  return inside.before + inside.after > 0 ? inside : undefined
}

function inBrief({ before, after }: CheckScore): string {
  const [was, is] = [before, after].map(
    ({ meanErrorDeg }) => meanErrorDeg?.toFixed(0).concat('°') ?? 'unknown',
  )
  return `mean error ${was} before and ${is} after, from ${countOf(before.trials + after.trials, 'answer')}`
}
</script>

<template>
  <section class="fit-card" aria-label="Blind check">
    <h2 class="heading">Blind check</h2>
    <template v-if="outcome.check">
      <CheckScores :check="outcome.check" :inside="insideOf(outcome.check)" />
      <p :class="{ note: outcome.check.verdict === 'worse' }">{{ outcome.check.sentence }}</p>
    </template>
    <p v-else>
      Does it help you? Point at {{ CHECK_TRIALS }} fresh sounds, half as before and half as after, in a
      hidden order. It takes about {{ timeFor(CHECK_TRIALS) }}.
    </p>
    <p v-for="(other, at) in outcome.otherChecks" :key="at" class="dim">
      {{ other.isOfThis ? 'Another check' : 'A check made with another estimate or other stages' }}:
      {{ inBrief(other) }}.
    </p>
    <button class="button large" :class="{ primary: !outcome.check }" @click="send('checkFit')">
      {{ outcome.check ? 'Check again' : 'Start the blind check' }}
    </button>
  </section>
</template>
