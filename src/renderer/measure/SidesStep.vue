<script setup lang="ts">
import type { MeasureSessionView } from '../../shared/ipc/measure-page'
import HeadGlyph from '../head/HeadGlyph.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import MicrophoneMeters from './MicrophoneMeters.vue'

defineProps<{ sides: MeasureSessionView['sides'] }>()
const views = useViews()

function exchange(): void {
  const { leftInput, rightInput } = views.measure.wiring
  void send('setWiring', { leftInput: rightInput, rightInput: leftInput })
}
</script>

<template>
  <section class="listening step" aria-label="Left and right">
    <h2 class="question" aria-live="polite">
      {{ sides ? `Rub your fingers beside your ${sides.ear} ear` : 'Left and right are correct' }}
    </h2>
    <p class="dim">
      {{ sides ? 'Put both microphones in now. They' : 'The microphones' }} must not move until the headphones
      are measured.
    </p>
    <svg viewBox="-100 -70 200 130" role="img" aria-label="Your head, from above">
      <HeadGlyph viewpoint="top" />
      <path
        v-if="sides"
        d="M56-10a22 22 0 010 28M66-18a35 35 0 010 44M76-26a48 48 0 010 60"
        :transform="sides.ear === 'left' ? 'scale(-1 1)' : undefined"
        :style="{ stroke: `var(--${sides.ear})` }"
      />
    </svg>
    <div class="measure-card">
      <MicrophoneMeters />
      <p v-if="sides?.isCrossed" class="note" role="alert">
        That came in on the right ear’s input. Exchange the inputs, or go back to check again.
        <button class="button" @click="exchange">Exchange the inputs</button>
      </p>
    </div>
  </section>
</template>

<style scoped>
svg {
  width: 260px;
}
svg > path {
  fill: none;
  stroke-width: 3;
  stroke-linecap: round;
}
</style>
