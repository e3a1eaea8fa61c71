<script setup lang="ts">
import { computed, ref } from 'vue'
import type { NumberSpec } from '../../shared/stages/stack/stage'
import { newGesture } from '../stores/send'
import { keyGestures } from './gesture'
import { formatQuantity, fractionOf, stepBy, stepsOfKey, valueAt } from './quantity'

const props = defineProps<{
  value: number
  spec: NumberSpec
  label?: string
  valueText?: string
  /** How many steps an arrow key moves. */
  keySteps?: number
  /** Goes to where it is clicked. Other sliders move only when dragged, so a stray click makes nothing loud. */
  jumps?: boolean
}>()
const emit = defineEmits<{ change: [value: number, gesture: string]; reset: [gesture: string] }>()

const THUMB_PX = 12
const FINE_SHARE = 0.2
const FRAME_MS = 16
const keyGesture = keyGestures()
let drag = { gesture: '', fraction: 0, x: 0 }
let movedAtMs = -Infinity
/** Where the hand holds the thumb. Nothing else moves it until the hand lets go. */
const held = ref<number | null>(null)
const shown = computed(() => held.value ?? props.value)

/** The fill grows from zero where a value can be cut as far as it can be boosted. */
const fill = computed(() => {
  const { spec } = props
  const ends = [spec.min === -spec.max ? 0.5 : 0, fractionOf(shown.value, spec)]
  return { '--from': Math.min(...ends), '--to': Math.max(...ends) }
})

const range = computed(() => {
  const { min, max, step, logarithmic } = props.spec
  return logarithmic ? { min: 0, max: 1, step: 'any' } : { min, max, step }
})

function hold(fraction: number): void {
  drag.fraction = fraction
  const value = valueAt(fraction, props.spec)
  if (value === held.value) return
  held.value = value
  emit('change', value, drag.gesture)
}

function grab(event: PointerEvent): void {
  const input = event.currentTarget as HTMLInputElement
  if (event.button !== 0 || input.disabled) return
  input.focus()
  input.setPointerCapture(event.pointerId)
  drag = { gesture: newGesture(), fraction: fractionOf(props.value, props.spec), x: event.clientX }
  held.value = props.value
  if (props.jumps) hold((event.offsetX - THUMB_PX / 2) / (input.clientWidth - THUMB_PX))
}

function move(event: PointerEvent): void {
  if (held.value === null || event.clientX === drag.x) return
  const travelPx = (event.currentTarget as HTMLInputElement).clientWidth - THUMB_PX
  const movedPx = (event.clientX - drag.x) * (event.shiftKey ? FINE_SHARE : 1)
  drag.x = event.clientX
  movedAtMs = event.timeStamp
  hold(drag.fraction + movedPx / travelPx)
}

/** `pointermove` waits for the next frame. A move that comes a frame or more after the last need not. */
function moveAtOnce(event: PointerEvent): void {
  if (event.timeStamp - movedAtMs >= FRAME_MS) move(event)
}

/** Home, End and assistive technology move the native control. */
function onInput(event: Event): void {
  if (held.value !== null) return
  const position = (event.target as HTMLInputElement).valueAsNumber
  emit('change', props.spec.logarithmic ? valueAt(position, props.spec) : position, keyGesture())
}

function onKey(event: KeyboardEvent): void {
  const steps = stepsOfKey(event) * (props.keySteps ?? 1)
  if (steps !== 0) emit('change', stepBy(props.value, steps, props.spec), keyGesture())
  else if (event.key === 'Delete' || event.key === 'Backspace') emit('reset', newGesture())
  else return
  event.preventDefault()
}
</script>

<template>
  <input
    type="range"
    v-bind="range"
    :value="spec.logarithmic ? fractionOf(shown, spec) : shown"
    :style="fill"
    :aria-label="label ?? spec.label"
    :aria-valuetext="valueText ?? formatQuantity(shown, spec)"
    @pointerdown="grab"
    @pointermove="move"
    @pointerrawupdate="moveAtOnce"
    @lostpointercapture="held = null"
    @mousedown.prevent
    @input="onInput"
    @keydown="onKey"
    @dblclick="emit('reset', newGesture())"
  />
</template>

<style scoped>
input {
  --start: calc(var(--from) * 100%);
  --end: calc(6px + var(--to) * (100% - 12px));
  width: 100%;
  min-width: 0;
  height: 22px;
  outline: none;
  touch-action: none;
  appearance: none;
}
input::-webkit-slider-runnable-track {
  height: 3px;
  border-radius: 2px;
  background: linear-gradient(
    to right,
    var(--track) var(--start),
    var(--slider-fill, var(--accent)) 0 var(--end),
    var(--track) 0
  );
}
input::-webkit-slider-thumb {
  width: 12px;
  height: 12px;
  margin-top: -4.5px;
  border-radius: 50%;
  background: var(--text);
  box-shadow: 0 0 0 2px var(--panel);
  appearance: none;
}
input:focus-visible::-webkit-slider-thumb,
input:hover:enabled::-webkit-slider-thumb {
  box-shadow:
    0 0 0 2px var(--panel),
    0 0 0 4px var(--accent);
}
</style>
