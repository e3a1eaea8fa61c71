<script setup lang="ts">
import { computed, nextTick, useTemplateRef, watch } from 'vue'
import type { FitSessionView } from '../../shared/ipc/fit-page'
import JobList from '../shell/JobList.vue'
import { send } from '../stores/send'
import DiscardButton from '../trial/DiscardButton.vue'
import HeadphoneChecks from '../trial/HeadphoneChecks.vue'
import TakeBackButton from '../trial/TakeBackButton.vue'
import TrialFrame from '../trial/TrialFrame.vue'
import HeadphoneEqControl from '../transport/HeadphoneEqControl.vue'
import ConsistencyMeter from './ConsistencyMeter.vue'
import FitOutcome from './FitOutcome.vue'
import FitSteps from './FitSteps.vue'
import HeadStep from './HeadStep.vue'
import HearingStep from './HearingStep.vue'
import PolarAnswer from './PolarAnswer.vue'
import ReadyStep from './ReadyStep.vue'
import { timeFor } from './timing'

const props = defineProps<{ session: FitSessionView }>()
const root = useTemplateRef('root')
const left = computed(() => props.session.total - props.session.done)
const practising = computed(() => props.session.practice === 'running')

function takeBack(): void {
  void send('takeBackFitAnswer', { turn: props.session.turn })
}

function leave(): void {
  void send('endFit', { how: 'later' })
}

// Not on the result, where the Enter that gave the last answer could be pressed once too often.
watch(
  () => props.session.step,
  (step) => nextTick(() => step !== 'result' && root.value?.querySelector<HTMLElement>('.primary')?.focus()),
  { immediate: true },
)
</script>

<template>
  <div ref="root" class="guide">
    <section v-if="session.step === 'working'" class="listening step" aria-label="Working">
      <h2 class="question" role="status">Working…</h2>
      <p class="dim">This takes a moment. Your answers are on disk.</p>
      <div class="jobs"><JobList /></div>
    </section>
    <section v-else-if="session.step === 'eq'" class="listening step" aria-label="Headphones">
      <FitSteps current="Headphone EQ" />
      <h2 class="question">Do you have an EQ for your headphones?</h2>
      <p class="dim">
        Headphones colour the same frequencies that tell front from back. If you have a correction for your
        model, load it now. If not, continue: the fit works without one.
      </p>
      <div class="fit-card eq"><HeadphoneEqControl /></div>
      <div class="actions">
        <button class="button large quiet" @click="leave">Cancel</button>
        <button class="button large primary" @click="send('continueFit')">Continue</button>
      </div>
    </section>
    <HeadphoneChecks
      v-else-if="session.step === 'headphones' || session.step === 'level'"
      :step="session.step"
      :can-answer="session.canAnswer"
      :can-go-back="session.canGoBack"
      :message="session.message"
      @back="send('backInFit')"
      @play="send('playFit')"
      @heard="send('answerFitHeadphones', { side: $event })"
      @next="send('continueFit')"
      @cancel="leave"
    >
      <template #steps
        ><FitSteps :current="session.step === 'level' ? 'Level' : 'Left and right'"
      /></template>
    </HeadphoneChecks>
    <HearingStep v-else-if="session.step === 'hearing'" :session />
    <HeadStep v-else-if="session.step === 'head'" :head="session.head" :message="session.message" />
    <ReadyStep v-else-if="session.step === 'ready'" :session />
    <FitOutcome
      v-else-if="session.step === 'result' && session.outcome"
      :session
      :outcome="session.outcome"
      @take-back="takeBack"
    />
    <TrialFrame
      v-else
      :title="session.checking ? 'Blind check' : practising ? 'Practice' : 'Fit'"
      :progress="`Trial ${Math.min(session.done + 1, session.total)} of ${session.total}`"
      :fraction="session.done / Math.max(1, session.total)"
      :remark="practising ? 'These answers are not recorded' : `About ${timeFor(left)} left`"
      question="Where was the sound?"
      :paused="session.step === 'paused'"
      :sounding="session.sounding"
      :replays-left="null"
      @replay="send('playFit')"
      @pause="send('pauseFit')"
      @resume="send('continueFit')"
    >
      <PolarAnswer
        :key="session.turn"
        :disabled="!session.canAnswer"
        @answer="send('answerFit', { turn: session.turn, polarDeg: $event })"
      />
      <template #actions>
        <TakeBackButton :disabled="!session.canTakeBack" @take-back="takeBack" />
        <button v-if="practising" class="button large quiet" @click="send('finishFit')">
          End the practice
        </button>
      </template>
      <template #paused>
        <p v-if="session.message" class="note" role="alert">{{ session.message }}</p>
        <div class="actions">
          <TakeBackButton :disabled="!session.canTakeBack" @take-back="takeBack" />
          <button class="button large" @click="send('finishFit')">
            {{ practising ? 'End the practice' : 'Finish with these answers' }}
          </button>
          <button class="button large quiet" @click="leave">Leave for now</button>
          <DiscardButton @discard="send('endFit', { how: 'discard' })" />
        </div>
        <ConsistencyMeter
          v-if="session.consistency && !session.checking && !practising"
          :consistency="session.consistency"
        />
      </template>
    </TrialFrame>
  </div>
</template>

<style scoped>
.eq {
  grid-template-columns: minmax(0, 1fr);
  width: 430px;
}
.guide {
  height: 100%;
}
.jobs {
  min-height: var(--control-height);
}
</style>
