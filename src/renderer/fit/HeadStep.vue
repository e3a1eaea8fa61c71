<script setup lang="ts">
import { computed } from 'vue'
import type { FitHead } from '../../shared/ipc/fit-page'
import { numberSpecsOf } from '../../shared/stages/stack/stage-list'
import AppIcon from '../controls/AppIcon.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import SliderRow from '../controls/SliderRow.vue'
import { send } from '../stores/send'
import { useKeys } from '../trial/use-keys'
import FitSteps from './FitSteps.vue'

const SPECS = numberSpecsOf('head-size')
const WAYS = [
  { value: 'tape', label: 'Tape measure' },
  { value: 'ear', label: 'By ear' },
  { value: 'none', label: 'Leave as it is' },
] as const
const FIRST = { tape: { itdScale: 1, circumferenceCm: 57 }, ear: { itdScale: 1 }, none: null }

const props = defineProps<{ head: FitHead; message: string | null }>()
const way = computed(() => (!props.head ? 'none' : props.head.circumferenceCm === undefined ? 'ear' : 'tape'))

function set(head: FitHead): void {
  void send('setFitHead', { head })
}

useKeys((key) => {
  if (key === ' ') void send('playFit')
  return key === ' '
})
</script>

<template>
  <section class="listening step" aria-label="Head size">
    <FitSteps current="Head size" />
    <h2 class="question">How large is your head?</h2>
    <p class="dim">It sets the delay between your ears, and so how far to the side a sound seems.</p>
    <SegmentedControl
      label="Set by"
      :options="WAYS"
      :model-value="way"
      @update:model-value="set(FIRST[$event])"
    />
    <div class="fit-card way">
      <template v-if="head?.circumferenceCm !== undefined">
        <p>
          Run the tape round your head, just above the eyebrows and ears. A metric hat size is the same
          number.
        </p>
        <SliderRow
          :spec="SPECS.circumferenceCm"
          :value="head.circumferenceCm"
          @change="set({ itdScale: 1, circumferenceCm: $event })"
          @reset="set(FIRST.tape)"
        />
      </template>
      <template v-else-if="head">
        <p>
          Play the four bursts. They should walk in equal steps from straight ahead to your left ear. If the
          last two crowd together at the ear, lower the scale. If the last falls short of it, raise the scale.
        </p>
        <SliderRow
          :spec="SPECS.itdScale"
          :value="head.itdScale"
          @change="set({ itdScale: $event })"
          @reset="set(FIRST.ear)"
        />
      </template>
      <p v-else>
        The delays stay as they are in your project. Choose Tape measure if you have one to hand, or By ear if
        not.
      </p>
    </div>
    <p v-if="message" class="note" role="alert">{{ message }}</p>
    <div class="actions">
      <button class="button large quiet" @click="send('endFit', { how: 'later' })">Cancel</button>
      <button class="button large quiet" @click="send('backInFit')">Back</button>
      <button class="button large" aria-keyshortcuts="Space" @click="send('playFit')">
        <AppIcon name="play" />Play four bursts <kbd aria-hidden="true">Space</kbd>
      </button>
      <button class="button large primary" @click="send('continueFit')">Continue</button>
    </div>
  </section>
</template>

<style scoped>
.way {
  width: 460px;
  min-height: 124px;
}
</style>
