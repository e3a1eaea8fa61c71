<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import {
  COUNTDOWN_RANGE_SECONDS,
  type MeasureSessionView,
  type TakeView,
} from '../../shared/ipc/measure-page'
import AppIcon from '../controls/AppIcon.vue'
import type { IconName } from '../controls/icons'
import NumberField from '../controls/NumberField.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import PosePicture from './PosePicture.vue'
import TakeDetails from './TakeDetails.vue'

const COUNTDOWN = { label: 'Countdown', unit: 's', step: 1, ...COUNTDOWN_RANGE_SECONDS }
const STATUSES: Record<TakeView['status'], { text: string; icon?: IconName }> = {
  waiting: { text: '' },
  good: { text: 'Good', icon: 'check' },
  warned: { text: 'Doubtful', icon: 'warning' },
  refused: { text: 'Failed', icon: 'close' },
  stale: { text: 'Other level', icon: 'refresh' },
}

const props = defineProps<{ session: MeasureSessionView }>()
const views = useViews()
const picked = ref<string | null>(null)
const named = (file: string | null): TakeView | undefined =>
  props.session.takes.find((take) => take.file === file)
const running = computed(() => props.session.running)
/** A run that a warning stopped stays on that take, for the listener to decide. */
const doubtful = computed(() => {
  const take = named(props.session.checked)
  return !running.value && take?.status === 'warned' ? take : undefined
})
const posed = computed(
  () =>
    named(picked.value) ??
    doubtful.value ??
    named(props.session.current ?? props.session.checked) ??
    props.session.takes[0],
)
const plotted = computed(() => named(picked.value ?? props.session.checked) ?? posed.value)
const isWanted = computed(() => !['good', 'warned'].includes(posed.value.status))
const progress = computed(() => {
  const { phase, secondsLeft = 0 } = running.value ?? {}
  return phase === 'countdown' ? String(secondsLeft) : phase === 'sweep' ? 'Keep still' : 'Checking'
})
watch(running, (now) => now && (picked.value = null))
</script>

<template>
  <div class="takes">
    <nav class="panel" aria-label="Takes">
      <ol>
        <li v-for="({ file, title, status }, at) in session.takes" :key="file">
          <button :aria-current="file === posed.file" :disabled="running !== null" @click="picked = file">
            <span class="dim figures">{{ at + 1 }}</span>
            <span class="ellipsis grow">{{ title }}</span>
            <span class="row small" :class="status">
              {{ STATUSES[status].text }}
              <AppIcon v-if="STATUSES[status].icon" :name="STATUSES[status].icon" />
            </span>
          </button>
        </li>
      </ol>
      <div class="stacked options">
        <div class="row">
          <span class="dim grow">Time to move</span>
          <NumberField
            class="seconds"
            :value="views.measure.wiring.countdownSeconds"
            :spec="COUNTDOWN"
            @change="send('setWiring', { countdownSeconds: Math.round($event) })"
          />
        </div>
        <button
          class="button"
          title="For when a microphone has moved, or a gain has changed"
          :disabled="running !== null || session.takes.every(({ status }) => status === 'waiting')"
          @click="send('forgetTakes')"
        >
          Take all again
        </button>
      </div>
    </nav>
    <section class="pose" aria-label="Pose">
      <h2 class="question">{{ posed.instruction }}</h2>
      <PosePicture :direction="posed.direction" :label="posed.instruction" />
      <p v-if="running" class="progress figures" role="status">{{ progress }}</p>
      <p v-else class="dim legend">
        Move during the pips, and keep still from the high one until the next tones. Rising tones mean go on.
        Low tones mean look at the screen.
      </p>
      <div v-if="running" class="actions">
        <button class="button large" @click="send('stopMeasuring')">Stop <kbd>Any key</kbd></button>
      </div>
      <div v-else class="actions">
        <button
          class="button large"
          :class="{ primary: isWanted || posed.status === 'warned' }"
          @click="send('recordTakes', { file: posed.file })"
        >
          {{ posed.status === 'waiting' ? 'Record' : 'Record again' }}
        </button>
        <button
          v-if="!isWanted && session.current"
          class="button large"
          @click="send('recordTakes', { file: session.current })"
        >
          Keep it and go on
        </button>
      </div>
    </section>
    <TakeDetails :take="plotted" />
  </div>
</template>

<style scoped>
.takes {
  display: grid;
  grid-template: minmax(0, 1fr) / 260px minmax(0, 5fr) minmax(0, 4fr);
  gap: 1px;
}
ol {
  flex: 1;
  padding: 6px;
  overflow-y: auto;
}
li > button {
  display: flex;
  align-items: center;
  gap: 8px;
  width: 100%;
  height: 30px;
  padding: 0 8px;
  border-radius: var(--radius);
  text-align: left;
  opacity: 1;
}
li > button:hover:enabled,
li > button[aria-current='true'] {
  background: var(--hover);
}
li .figures {
  width: 16px;
}
li .row {
  gap: 4px;
}
.good {
  color: var(--good);
}
.warned,
.stale {
  color: var(--warning);
}
.refused {
  color: var(--danger);
}
.options {
  padding: 12px;
}
.seconds {
  width: 66px;
}
.pose {
  display: grid;
  grid-template: 54px minmax(0, 1fr) 56px auto / minmax(0, 1fr);
  place-items: center;
  gap: 8px;
  padding: 16px 20px;
  background: var(--panel);
}
.progress {
  color: var(--accent);
  font-size: 40px;
  font-weight: 600;
}
.legend {
  max-width: 420px;
  text-align: center;
}
</style>
