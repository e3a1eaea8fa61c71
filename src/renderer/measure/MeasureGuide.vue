<script setup lang="ts">
import { computed } from 'vue'
import type { MeasureSessionView, MeasureStep } from '../../shared/ipc/measure-page'
import { onWindowEvent } from '../shell/window-events'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import StepList from '../trial/StepList.vue'
import LevelStep from './LevelStep.vue'
import SidesStep from './SidesStep.vue'
import TakesStep from './TakesStep.vue'
import WiringStep from './WiringStep.vue'

const TITLES: Record<MeasureStep, string> = {
  wiring: 'Wiring',
  sides: 'Left and right',
  level: 'Level',
  takes: 'Poses',
  'headphone-level': 'Headphone level',
  seatings: 'Seatings',
}

const props = defineProps<{ session: MeasureSessionView }>()
const views = useViews()
const problem = computed(() => {
  const { device } = views.transport
  return device.status === 'unavailable' ? device.reason : props.session.message
})
const isWithHeadphones = computed(() => ['headphone-level', 'seatings'].includes(props.session.step))
const nextLabel = computed(() => {
  const { step, sides } = props.session
  return step === 'sides' && sides ? 'Skip this check' : 'Continue'
})
const isNextDue = computed(() => {
  const { step, sides, current, canContinue } = props.session
  return (
    canContinue && (step === 'sides' ? !sides : step === 'takes' || step === 'seatings' ? !current : true)
  )
})

/** The key that stops a sound does nothing else, even when it is let go or held. */
let stoppingKey: string | null = null
onWindowEvent('keydown', (event) => {
  if (props.session.running) {
    stoppingKey = event.code
    void send('stopMeasuring')
  } else if (!event.repeat) stoppingKey = null
  if (event.code !== stoppingKey) return
  event.preventDefault()
  event.stopImmediatePropagation()
})
onWindowEvent('keyup', (event) => event.code === stoppingKey && event.preventDefault())
// In another window, no key would reach this one.
onWindowEvent('blur', ({ target }) => target === window && props.session.running && send('stopMeasuring'))
</script>

<template>
  <div class="guide listening">
    <div class="steps"><StepList :steps="Object.values(TITLES)" :current="TITLES[session.step]" /></div>
    <WiringStep v-if="session.step === 'wiring'" />
    <SidesStep v-else-if="session.step === 'sides'" :sides="session.sides" />
    <LevelStep v-else-if="session.step === 'level' || session.step === 'headphone-level'" :session />
    <TakesStep v-else :key="session.step" :session />
    <footer>
      <button class="button large quiet" @click="send('endMeasuring', { how: 'later' })">
        Leave for now
      </button>
      <p v-if="problem" class="note error grow" role="alert">{{ problem }}</p>
      <p v-else class="dim small grow ellipsis" :title="session.folder">Saving to {{ session.folder }}</p>
      <button
        v-if="session.step !== 'wiring'"
        class="button large"
        :disabled="session.running !== null"
        @click="send('backInMeasuring')"
      >
        Back
      </button>
      <button
        v-if="isWithHeadphones"
        class="button large"
        :class="{ primary: session.step === 'seatings' && isNextDue }"
        :disabled="session.running !== null"
        @click="send('endMeasuring', { how: 'finish' })"
      >
        {{ session.takes.some(({ report }) => report) ? 'See the results' : 'Finish without headphones' }}
      </button>
      <button
        v-if="session.step !== 'seatings'"
        class="button large"
        :class="{ primary: isNextDue }"
        :disabled="!session.canContinue"
        @click="send('continueMeasuring')"
      >
        {{ nextLabel }}
      </button>
    </footer>
  </div>
</template>

<style scoped>
.guide {
  display: grid;
  grid-template: 56px minmax(0, 1fr) auto / minmax(0, 1fr);
  gap: 1px;
  height: 100%;
}
.steps {
  position: relative;
  background: var(--panel);
}
footer {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 10px 16px;
  background: var(--panel);
}
footer > p {
  margin: 0 8px;
}
footer > .note {
  font-size: 12px;
}
</style>
