<script setup lang="ts">
/** The circle round the head, seen from the right. The digits lie as they do on a numeric keypad. */
import { ref } from 'vue'
import { RADIANS_PER_DEGREE } from '../../shared/hrtf/direction'
import AngleDial from '../head/AngleDial.vue'
import { useKeys } from '../trial/use-keys'

const DIGITS = ['6', '9', '8', '7', '4', '1', '2', '3']
const ARROW_STEPS_DEG: Record<string, number> = { ArrowLeft: 15, ArrowRight: -15 }
const INSIDE_DIGIT = '5'
/** As shares of the circle's radius. The rim has some slack, since a click aimed at it falls on either side. */
const HEAD_REACH = 0.3
const RIM_REACH = 1.08

const props = defineProps<{ disabled: boolean }>()
/** Null is "inside my head". */
const emit = defineEmits<{ answer: [polarDeg: number | null] }>()
const polarDeg = ref<number | null>(null)
const isOnHead = ref(false)

function point(angleDeg: number, reach: number): void {
  isOnHead.value = reach < HEAD_REACH
  polarDeg.value = isOnHead.value || reach > RIM_REACH ? null : angleDeg
}

function answer(): void {
  if (!props.disabled && (polarDeg.value !== null || isOnHead.value)) emit('answer', polarDeg.value)
  isOnHead.value = false
}

function answerInside(): void {
  point(0, 0)
  answer()
}

function placeOf(at: number): Record<string, string> {
  const angle = 45 * at * RADIANS_PER_DEGREE
  return { left: `${50 + (34 / 1.08) * Math.cos(angle)}%`, top: `${50 - 34 * Math.sin(angle)}%` }
}

useKeys((key) => {
  if (DIGITS.includes(key)) {
    polarDeg.value = 45 * DIGITS.indexOf(key)
    answer()
  } else if (key === INSIDE_DIGIT) answerInside()
  else if (key in ARROW_STEPS_DEG) polarDeg.value = ((polarDeg.value ?? 90) + ARROW_STEPS_DEG[key]) % 360
  else if (key === 'Enter' && polarDeg.value !== null) answer()
  else return false
  return true
})
</script>

<template>
  <div class="answer" :aria-disabled="disabled">
    <div class="dial">
      <AngleDial
        label="Circle round the head, seen from the side"
        viewpoint="side"
        :marks="['Front', 'Above', 'Behind', 'Below']"
        :angle-deg="polarDeg"
        @point="point"
        @release="answer"
      />
      <kbd v-for="(digit, at) in DIGITS" :key="digit" :style="placeOf(at)">{{ digit }}</kbd>
      <button class="button inside" :aria-keyshortcuts="INSIDE_DIGIT" :disabled @click="answerInside">
        Inside my head <kbd aria-hidden="true">{{ INSIDE_DIGIT }}</kbd>
      </button>
    </div>
    <p class="dim">
      Click within the circle or on the head, or press a digit. Or turn with <kbd>←</kbd> <kbd>→</kbd> and
      press
      <kbd>Enter</kbd>
    </p>
  </div>
</template>

<style scoped>
.dial {
  position: relative;
  height: 100%;
  aspect-ratio: 1.08;
}
.inside {
  position: absolute;
  right: calc(100% - 60px);
  bottom: 0;
  gap: 8px;
  white-space: nowrap;
}
.dial > kbd {
  position: absolute;
  background: var(--field);
  opacity: 1;
  translate: -50% -50%;
  pointer-events: none;
}
</style>
