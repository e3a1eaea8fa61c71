<script setup lang="ts">
import { computed, nextTick, useTemplateRef, watch } from 'vue'
import type { TestSessionView } from '../../shared/ipc/test-session'
import { elevation } from '../../shared/listening/protocols/elevation'
import type { Response } from '../../shared/listening/run'
import { countOf } from '../../shared/words'
import JobList from '../shell/JobList.vue'
import { send } from '../stores/send'
import AbxAnswer from './answers/AbxAnswer.vue'
import ChoiceAnswer from './answers/ChoiceAnswer.vue'
import IntendedDirection from './answers/IntendedDirection.vue'
import PointAnswer from './answers/PointAnswer.vue'
import ScaleAnswer from './answers/ScaleAnswer.vue'
import EndTest from './EndTest.vue'
import { formatMinutes } from '../trial/minutes'
import HeadphoneChecks from '../trial/HeadphoneChecks.vue'
import StopButton from '../trial/StopButton.vue'
import TakeBackButton from '../trial/TakeBackButton.vue'
import TrialFrame from '../trial/TrialFrame.vue'

const props = defineProps<{ session: TestSessionView }>()

const begin = useTemplateRef('begin')
const practising = computed(() => props.session.step === 'practice')
const progress = computed(() => {
  const { done, total } = props.session
  return `${practising.value ? 'Practice' : 'Trial'} ${Math.min(done + 1, total)} of ${total}`
})
const choices = computed(() =>
  props.session.choices.length > 0 ? props.session.choices : elevation.positions,
)
const steps = computed(() => {
  const { answer } = props.session
  return answer.kind === 'rating'
    ? answer.labels.map((label, at) => ({ value: answer.lowest + at, label }))
    : []
})

function respond(response: Response): void {
  void send('answerTest', { turn: props.session.turn, response })
}

function takeBack(): void {
  void send('takeBackTestAnswer', { turn: props.session.turn })
}

function choose(index: number): void {
  const direction = choices.value[index]
  if (direction) respond({ kind: 'direction', direction })
}

watch(
  () => props.session.step,
  () => nextTick(() => begin.value?.focus()),
  { immediate: true },
)
</script>

<template>
  <section v-if="session.step === 'preparing'" class="listening step" aria-label="Preparing">
    <h2 class="question" role="status">Preparing the sounds…</h2>
    <p class="dim">Each condition is being matched in loudness.</p>
    <JobList />
    <EndTest :session />
  </section>
  <section v-else-if="session.step === 'ending'" class="listening step" aria-label="Ending">
    <h2 class="question" role="status">Finishing the test…</h2>
    <p class="dim">The result follows once the conditions have been graded for quality.</p>
  </section>
  <HeadphoneChecks
    v-else-if="session.step === 'headphones' || session.step === 'level'"
    :step="session.step"
    :can-answer="session.canAnswer"
    :can-go-back="session.canGoBack"
    :message="session.message"
    @back="send('backInTest')"
    @play="send('playTest', { sound: 'main' })"
    @heard="send('answerHeadphones', { side: $event })"
    @next="send('continueTest')"
  >
    <template #cancel><EndTest :session /></template>
  </HeadphoneChecks>
  <section v-else-if="session.step === 'ready'" class="listening step" aria-label="Ready">
    <h2 class="heading">{{ session.title }}</h2>
    <h2 class="question">
      {{ countOf(session.total - session.done, 'trial') }}, about {{ formatMinutes(session.secondsLeft) }}
    </h2>
    <p class="dim">From here on your answers count. If you are unsure, guess. You can pause at any time.</p>
    <p v-if="session.message" class="note" role="alert">{{ session.message }}</p>
    <div class="actions">
      <button class="button large quiet" @click="send('backInTest')">Back</button>
      <button
        ref="begin"
        class="button large primary"
        aria-keyshortcuts="Enter"
        @click="send('continueTest')"
      >
        Begin <kbd aria-hidden="true">Enter</kbd>
      </button>
    </div>
    <EndTest :session />
  </section>
  <section v-else-if="session.step === 'answered'" class="listening step" aria-label="Answered">
    <h2 class="heading">{{ session.title }}</h2>
    <h2 class="question">That was the last trial</h2>
    <p class="dim">Once you have seen the result, no answer can be changed.</p>
    <p v-if="session.message" class="note" role="alert">{{ session.message }}</p>
    <div class="actions">
      <TakeBackButton :disabled="!session.canTakeBack" @take-back="takeBack" />
      <button
        ref="begin"
        class="button large primary"
        aria-keyshortcuts="Enter"
        @click="send('continueTest')"
      >
        Show the result <kbd aria-hidden="true">Enter</kbd>
      </button>
    </div>
  </section>
  <TrialFrame
    v-else
    :title="session.listener ? `${session.title} · ${session.listener}` : session.title"
    :progress
    :fraction="session.done / Math.max(1, session.total)"
    :remark="practising ? 'Practice is not scored' : `About ${formatMinutes(session.secondsLeft)} left`"
    :question="session.question"
    :paused="session.step === 'paused'"
    :sounding="session.sounding !== null"
    :replays-left="session.answer.kind === 'abx' ? undefined : session.replaysLeft"
    @replay="send('playTest', { sound: 'main' })"
    @pause="send('pauseTest')"
    @resume="send('continueTest')"
  >
    <!-- Built anew for each turn, so that no mark or focus is left over from the last answer. -->
    <div :key="session.turn">
      <ScaleAnswer
        v-if="session.answer.kind === 'rating'"
        :steps
        :disabled="!session.canAnswer"
        @answer="respond({ kind: 'rating', rating: $event })"
      >
        <IntendedDirection v-if="session.intended" :direction="session.intended" />
      </ScaleAnswer>
      <PointAnswer
        v-else-if="session.answer.kind === 'pointing'"
        :disabled="!session.canAnswer"
        @answer="respond({ kind: 'direction', direction: $event })"
      />
      <AbxAnswer
        v-else-if="session.answer.kind === 'abx'"
        :heard="session.sounding"
        :replays-left="session.replaysLeft"
        :disabled="!session.canAnswer"
        @hear="send('playTest', { sound: $event })"
        @answer="respond({ kind: 'abx', choice: $event })"
      />
      <ChoiceAnswer v-else :directions="choices" :disabled="!session.canAnswer" @answer="choose" />
    </div>
    <template v-if="session.message" #message>{{ session.message }}</template>
    <template #actions>
      <StopButton
        v-if="session.answer.kind === 'abx'"
        :disabled="!session.sounding"
        @stop="send('playTest', { sound: 'none' })"
      />
      <button v-if="practising" class="button large quiet" @click="send('continueTest')">
        Skip practice
      </button>
      <TakeBackButton v-else :disabled="!session.canTakeBack" @take-back="takeBack" />
    </template>
    <template #paused>
      <p v-if="session.message" class="note" role="alert">{{ session.message }}</p>
      <EndTest :session />
    </template>
  </TrialFrame>
</template>
