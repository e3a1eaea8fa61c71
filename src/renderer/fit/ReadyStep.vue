<script setup lang="ts">
import { computed } from 'vue'
import { type FitSessionView, PRACTICE_TRIALS } from '../../shared/ipc/fit-page'
import { countOf, listOf } from '../../shared/words'
import { send } from '../stores/send'
import FitSteps from './FitSteps.vue'
import { timeFor } from './timing'

const props = defineProps<{ session: FitSessionView }>()
const left = computed(() => props.session.total - props.session.done)
const offersPractice = computed(() => props.session.practice === 'offered')
const enhancement = computed(() => (props.session.checking ? props.session.outcome?.enhancement : null))
</script>

<template>
  <section class="listening step" aria-label="Ready">
    <FitSteps :current="session.checking ? 'Check and keep' : 'Trials'" />
    <h2 class="question">{{ countOf(left, 'trial') }}, about {{ timeFor(left) }}</h2>
    <p>
      Each trial is a short burst of noise from ahead, above, behind or in between, never from the side. Point
      to where you hear it on a circle round your head.
    </p>
    <p class="dim">
      {{ session.checking ? 'You are not told which bursts use the fit.' : 'No answer is wrong.' }}
      If it seems to be inside your head, point the way it leans. If it leans nowhere, click the head, and it
      is skipped. Keep your head still and trust your first impression. You can pause at any time.
    </p>
    <p v-if="enhancement?.titles.length" class="dim">
      Both sides are heard {{ enhancement.enabled ? 'with' : 'without' }}
      {{ listOf(enhancement.titles, 'and') }}.
    </p>
    <p v-if="offersPractice" class="dim">
      {{ PRACTICE_TRIALS }} practice trials come first. They are not recorded.
    </p>
    <div class="actions">
      <button class="button large quiet" @click="send('endFit', { how: 'later' })">Leave for now</button>
      <button v-if="session.canGoBack" class="button large quiet" @click="send('backInFit')">Back</button>
      <button class="button large" @click="send('finishFit')">Skip to the result</button>
      <button v-if="offersPractice" class="button large" @click="send('continueFit')">
        Skip the practice
      </button>
      <button
        class="button large primary"
        aria-keyshortcuts="Enter"
        @click="offersPractice ? send('practiseFit') : send('continueFit')"
      >
        {{ offersPractice ? 'Practise' : 'Begin' }} <kbd aria-hidden="true">Enter</kbd>
      </button>
    </div>
  </section>
</template>
