<script setup lang="ts">
/** What comes before the first trial. The owner plays the sounds and judges the ears. */
import { nextTick, useTemplateRef, watch } from 'vue'
import AppIcon from '../controls/AppIcon.vue'
import VolumeSlider from '../transport/VolumeSlider.vue'
import OutputChoice from './OutputChoice.vue'
import StepList from './StepList.vue'
import './trial.css'
import { useKeys } from './use-keys'

const STEPS = ['Left and right', 'Level', 'Trials']
const EARS = {
  left: { name: 'Left ear', key: '←', shortcut: 'ArrowLeft' },
  right: { name: 'Right ear', key: '→', shortcut: 'ArrowRight' },
} as const

const props = defineProps<{
  step: 'headphones' | 'level'
  canAnswer: boolean
  canGoBack: boolean
  message: string | null
}>()
const emit = defineEmits<{ play: []; heard: [side: 'left' | 'right']; next: []; back: []; cancel: [] }>()
const root = useTemplateRef('root')

useKeys((key) => {
  const side = { ArrowLeft: 'left' as const, ArrowRight: 'right' as const }[key]
  if (key === ' ' || key === 'r') emit('play')
  else if (side && props.step === 'headphones' && props.canAnswer) emit('heard', side)
  else return false
  return true
})
watch(
  () => props.step,
  () => nextTick(() => root.value?.querySelector<HTMLElement>('.primary')?.focus()),
  { immediate: true },
)
</script>

<template>
  <section ref="root" class="listening step" aria-label="Headphone check">
    <slot name="steps"><StepList :steps="STEPS" :current="STEPS[step === 'level' ? 1 : 0]" /></slot>
    <template v-if="step === 'headphones'">
      <h2 class="question">Which ear hears the noise?</h2>
      <p class="dim">
        Put on your headphones, and switch off any crossfeed or spatial sound. Each ear is asked once.
      </p>
      <div class="actions middle">
        <button
          v-for="({ name, key, shortcut }, side) in EARS"
          :key="side"
          class="choice"
          :aria-keyshortcuts="shortcut"
          :disabled="!canAnswer"
          @click="emit('heard', side)"
        >
          <strong :style="{ color: `var(--${side})` }">{{ name }}</strong>
          <kbd aria-hidden="true">{{ key }}</kbd>
        </button>
      </div>
    </template>
    <template v-else>
      <h2 class="question">Set a comfortable level</h2>
      <p class="dim">About as loud as someone talking to you. Leave it there for all the trials.</p>
      <div class="actions middle"><VolumeSlider label="Volume" class="level" /></div>
    </template>
    <div class="lead">
      <p v-if="message" class="note" role="alert">{{ message }}</p>
    </div>
    <div class="actions">
      <slot name="cancel"><button class="button large quiet" @click="emit('cancel')">Cancel</button></slot>
      <button v-if="canGoBack" class="button large quiet" @click="emit('back')">Back</button>
      <button
        class="button large"
        :class="{ primary: step === 'headphones' }"
        aria-keyshortcuts="Space"
        @click="emit('play')"
      >
        <AppIcon name="play" />{{ step === 'level' ? 'Play an example' : 'Play the noise' }}
        <kbd aria-hidden="true">Space</kbd>
      </button>
      <button class="button large" :class="step === 'level' ? 'primary' : 'quiet'" @click="emit('next')">
        {{ step === 'level' ? 'The level is comfortable' : 'Skip this check' }}
      </button>
    </div>
    <OutputChoice />
  </section>
</template>

<style scoped>
.lead {
  min-height: 20px;
}
.middle {
  height: 160px;
}
.choice {
  width: 180px;
  height: 110px;
}
.choice:disabled > * {
  opacity: 0.4;
}
strong {
  font-size: 15px;
  font-weight: 600;
}
.level {
  width: 430px;
}
</style>
