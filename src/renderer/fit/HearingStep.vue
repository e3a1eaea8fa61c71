<script setup lang="ts">
/** The pitch is not shown while it plays, so that nobody presses at the figure that they expect. */
import { computed } from 'vue'
import type { FitSessionView } from '../../shared/ipc/fit-page'
import { TONE_SECONDS } from '../../shared/listening/fit-hearing'
import { HIGHEST_HZ_RANGE } from '../../shared/models/fit/data'
import { HIGHEST_HZ } from '../../shared/models/listener/bands'
import AppIcon from '../controls/AppIcon.vue'
import NumberField from '../controls/NumberField.vue'
import { send } from '../stores/send'
import { useKeys } from '../trial/use-keys'
import FitSteps from './FitSteps.vue'

const [min, max] = HIGHEST_HZ_RANGE
const SPEC = { label: 'Top of your hearing', unit: 'Hz', min, max, step: 500 }

const props = defineProps<{ session: FitSessionView }>()
const hearing = computed(() => props.session.hearing)
const topHz = computed(() => hearing.value.tonesHz.at(0) ?? 0)
const status = computed(() => {
  const { highestHz, tonesHz, unheard } = hearing.value
  if (props.session.sounding) return 'Playing. The first beeps may well be too high to hear.'
  if (unheard) return 'You marked none of the beeps. Check the headphones and play them again, or go on.'
  if (highestHz === null)
    return `It takes ${Math.ceil(tonesHz.length * TONE_SECONDS)} seconds at most. If you skip it, every cue counts as heard.`
  return highestHz >= HIGHEST_HZ
    ? 'You hear the whole range that the fit uses.'
    : `The fit reads your answers as those of someone who hears up to ${highestHz / 1000} kHz.`
})

function set(highestHz: number | null): void {
  void send('setFitHearing', { highestHz })
}

function playOrMark(): void {
  void send(props.session.sounding ? 'markFitHearing' : 'playFit')
}

useKeys((key) => {
  if (key === ' ') playOrMark()
  else if (key === 'Escape') void send('pauseFit')
  else return false
  return true
})
</script>

<template>
  <section class="listening step" aria-label="Hearing">
    <FitSteps current="Hearing" />
    <h2 class="question">How high do you hear?</h2>
    <p class="dim">
      Quiet beeps start very high and step down. Press as soon as you hear them. Leave the volume where it is,
      even if you hear nothing at first. This is not a medical test.
    </p>
    <button class="choice" aria-keyshortcuts="Space" :disabled="topHz === 0" @click="playOrMark">
      <AppIcon :name="session.sounding ? 'ear' : 'play'" />
      <strong>{{ session.sounding ? 'I hear the beeps' : 'Play the beeps' }}</strong>
      <kbd aria-hidden="true">Space</kbd>
    </button>
    <p role="status">{{ status }}</p>
    <div class="actions">
      <span class="dim">{{ hearing.highestHz === null ? 'Or type it, if you know it' : SPEC.label }}</span>
      <NumberField class="field" :spec="SPEC" :value="hearing.highestHz ?? HIGHEST_HZ" @change="set" />
      <button class="button quiet" :disabled="hearing.highestHz === null" @click="set(null)">Clear</button>
    </div>
    <p v-if="topHz < HIGHEST_HZ" class="note">
      The device's sample rate is too low for {{ topHz ? `beeps above ${topHz / 1000} kHz` : 'the beeps' }},
      and the bursts lose their highest cues too. If you can, go back and choose a device at 44.1 kHz or more.
    </p>
    <p v-if="session.message" class="note" role="alert">{{ session.message }}</p>
    <div class="actions">
      <button class="button large quiet" @click="send('endFit', { how: 'later' })">Cancel</button>
      <button class="button large quiet" @click="send('backInFit')">Back</button>
      <button
        class="button large"
        aria-keyshortcuts="Escape"
        :disabled="!session.sounding"
        @click="send('pauseFit')"
      >
        <AppIcon name="stop" />Stop <kbd aria-hidden="true">Esc</kbd>
      </button>
      <button
        class="button large onward"
        :class="{ primary: hearing.highestHz !== null }"
        @click="send('continueFit')"
      >
        {{ hearing.highestHz === null ? 'Skip this step' : 'Continue' }}
      </button>
    </div>
  </section>
</template>

<style scoped>
.choice {
  width: 240px;
  height: 110px;
}
strong {
  font-size: 15px;
  font-weight: 600;
}
.field {
  width: 84px;
}
.onward {
  min-width: 120px;
}
</style>
