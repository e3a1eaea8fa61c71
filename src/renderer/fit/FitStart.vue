<script setup lang="ts">
import { computed, ref } from 'vue'
import { MAX_FIT_TRIALS } from '../../shared/models/fit/data'
import { countOf } from '../../shared/words'
import SegmentedControl from '../controls/SegmentedControl.vue'
import TermText from '../controls/TermText.vue'
import { send } from '../stores/send'
import DiscardButton from '../trial/DiscardButton.vue'
import { useViews } from '../stores/views'
import { timeFor } from './timing'

const LENGTHS = [60, 120, 200].map((value) => ({ value, label: `${value} trials, ${timeFor(value)}` }))
const STEPS = [
  ['Set up', 'Check your headphones, level and hearing. Give your head size.'],
  ['Point', 'Hear short bursts of noise, and point to where each one seems to be.'],
  ['Check', 'Compare before and after, on music and blind. Then keep or discard.'],
]

const views = useViews()
const trials = ref(120)
const earlier = computed(() => views.document.project.stack.find((stage) => stage.type === 'fit'))
const canAdd = computed(() => {
  const answers = earlier.value?.trials.length ?? 0
  return answers > 0 && answers < MAX_FIT_TRIALS
})
const problem = computed(() => {
  const { source, transport } = views
  if (source.status === 'loading') return 'The source is loading. You can start in a moment.'
  if (source.status === 'unavailable') return 'The source is missing. Locate it in Shape, or open another.'
  return transport.device.status === 'unavailable'
    ? `${transport.device.reason} A fit needs sound, so choose a device below.`
    : null
})
</script>

<template>
  <section class="listening step" aria-label="Guided fit">
    <h2 class="question"><TermText text="Fit the HRTF to your own ears" /></h2>
    <p class="dim">You need headphones, a quiet room and about ten minutes. You can stop at any time.</p>
    <ol class="fit-card">
      <li v-for="([name, text], at) in STEPS" :key="name">
        <strong>{{ at + 1 }}. {{ name }}</strong
        ><span class="dim">{{ text }}</span>
      </li>
    </ol>
    <template v-if="views.fit.waiting">
      <p role="status">
        {{
          views.fit.waiting.hasResult
            ? 'A result is waiting for your decision'
            : 'An unfinished fit is waiting'
        }}. Answers so far: {{ views.fit.waiting.answers }}.
      </p>
      <div class="actions">
        <DiscardButton @discard="send('endFit', { how: 'discard' })" />
        <button class="button large primary" :disabled="problem !== null" @click="send('resumeFit')">
          {{ views.fit.waiting.hasResult ? 'Go to the result' : 'Resume the fit' }}
        </button>
      </div>
    </template>
    <template v-else>
      <p v-if="earlier?.trials.length" role="status">
        <template v-if="!earlier.enabled"
          >The Fit stage is switched off. Switch it on in Shape to hear it.</template
        >
        <template v-else-if="earlier.accepted"
          >Your fit from {{ countOf(earlier.trials.length, 'answer') }} is in the stack. Press Play, and
          compare Personal with Original.</template
        >
        <template v-else>The stack holds the best guess, because the answers could not be used.</template>
      </p>
      <SegmentedControl v-model="trials" label="Length" :options="LENGTHS" />
      <div class="actions">
        <button
          v-if="canAdd"
          class="button large"
          :class="{ primary: earlier?.accepted }"
          :disabled="problem !== null"
          @click="send('startFit', { trials, adding: true })"
        >
          Add {{ trials }} trials
        </button>
        <button
          class="button large"
          :class="{ primary: !canAdd || !earlier?.accepted }"
          :disabled="problem !== null"
          @click="send('startFit', { trials, adding: false })"
        >
          {{ canAdd ? 'Start a new fit' : 'Start the fit' }}
        </button>
      </div>
    </template>
    <p v-if="problem" class="note" role="alert">{{ problem }}</p>
  </section>
</template>

<style scoped>
ol {
  width: 500px;
}
li {
  display: grid;
  grid-template-columns: 70px 1fr;
}
strong {
  font-weight: 600;
}
</style>
