<script setup lang="ts">
/** Azimuth from above and height from the side: two plain circles, with no hidden half of a sphere. */
import { computed, ref } from 'vue'
import { describeDirection, wrapAzimuthDeg, type Direction } from '../../../shared/hrtf/direction'
import { turn } from '../../head/head-projection'
import { useKeys } from '../../trial/use-keys'
import AngleDial from '../../head/AngleDial.vue'

const KEYS: Partial<Record<string, [left: number, up: number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}
/** The eight keys round S, as on a map. */
const COMPASS = ['KeyW', 'KeyQ', 'KeyA', 'KeyZ', 'KeyX', 'KeyC', 'KeyD', 'KeyE']
const AHEAD: Direction = { azimuthDeg: 0, elevationDeg: 0 }

const props = defineProps<{ disabled?: boolean }>()
const emit = defineEmits<{ answer: [direction: Direction] }>()

/** Null until the listener has pointed, so that a second Enter is never taken for "ahead". */
const pointed = ref<Direction | null>(null)
const from = computed(() => pointed.value ?? AHEAD)

function confirm(): void {
  if (pointed.value && !props.disabled) emit('answer', pointed.value)
}

function setHeight(angleDeg: number): void {
  const elevationDeg = Math.abs(angleDeg) > 90 ? Math.sign(angleDeg) * 90 : angleDeg
  pointed.value = { ...from.value, elevationDeg }
}

useKeys((key, { shiftKey, code, target }) => {
  const step = KEYS[key]
  const stepDeg = shiftKey ? 1 : 5
  if (step) pointed.value = turn(from.value, step[0] * stepDeg, step[1] * stepDeg)
  else if (COMPASS.includes(code)) pointed.value = { ...from.value, azimuthDeg: 45 * COMPASS.indexOf(code) }
  else if (key === 'Enter' && !(target instanceof HTMLButtonElement)) confirm()
  else return false
  if (document.activeElement instanceof HTMLButtonElement) document.activeElement.blur()
  return true
})
</script>

<template>
  <div class="answer">
    <div class="dials">
      <AngleDial
        label="Direction, seen from above"
        viewpoint="top"
        :marks="['Right', 'Front', 'Left', 'Behind']"
        :angle-deg="pointed && pointed.azimuthDeg + 90"
        @point="pointed = { ...from, azimuthDeg: wrapAzimuthDeg($event - 90) }"
      />
      <AngleDial
        label="Height"
        viewpoint="side"
        half
        :marks="['Level', 'Above', '', 'Below']"
        :angle-deg="pointed && pointed.elevationDeg"
        @point="setHeight"
      />
    </div>
    <div class="actions">
      <output class="figures" aria-label="Pointed at">{{
        pointed ? describeDirection(pointed) : 'Not pointed yet'
      }}</output>
      <button
        class="button large primary"
        aria-keyshortcuts="Enter"
        :disabled="!pointed || disabled"
        @click="confirm"
      >
        Confirm <kbd aria-hidden="true">Enter</kbd>
      </button>
    </div>
    <p class="dim">
      Click or drag in both, or use the arrow keys. The eight keys round S jump round the head.
    </p>
  </div>
</template>

<style scoped>
.dials {
  display: flex;
  gap: 48px;
  height: 100%;
}
output {
  width: 170px;
  font-size: 14px;
}
</style>
