<script setup lang="ts">
import { computed, nextTick, ref, useId, useTemplateRef, watch } from 'vue'
import type { NumberSpec } from '../../shared/stages/stack/stage'
import { keyGestures } from './gesture'
import { formatQuantity, parseQuantity, stepBy, stepsOfKey } from './quantity'

const props = defineProps<{ value: number; spec: NumberSpec; label?: string }>()
const emit = defineEmits<{ change: [value: number, gesture?: string] }>()

const input = useTemplateRef('input')
const problemId = useId()
const typed = ref<string | null>(null)
const problem = ref('')
const gesture = keyGestures()
const text = computed(() => typed.value ?? formatQuantity(props.value, props.spec))

// As a popover it lies above every panel, and no panel cuts it off.
const bubble = useTemplateRef('bubble')
watch(bubble, (element) => element?.showPopover(), { flush: 'post' })

function discard(): void {
  typed.value = null
  problem.value = ''
}

function commit(): void {
  if (typed.value === null) return
  const { spec } = props
  const value = parseQuantity(typed.value, spec.unit)
  if (value === null || value < spec.min || value > spec.max) {
    problem.value = `Type a number from ${formatQuantity(spec.min, spec)} to ${formatQuantity(spec.max, spec)}.`
    return
  }
  discard()
  if (value !== props.value) emit('change', value)
}

function onInput(): void {
  typed.value = input.value?.value ?? ''
  problem.value = ''
}

function onBlur(): void {
  commit()
  discard()
}

function onKey(event: KeyboardEvent): void {
  const steps = ['ArrowLeft', 'ArrowRight'].includes(event.key) ? 0 : stepsOfKey(event)
  if (event.key === 'Enter') commit()
  else if (event.key === 'Escape') discard()
  else if (steps !== 0) {
    discard()
    emit('change', stepBy(props.value, steps, props.spec), gesture())
  } else return
  event.preventDefault()
  void nextTick(() => input.value?.select())
}
</script>

<template>
  <span class="number-field">
    <input
      ref="input"
      class="figures"
      spellcheck="false"
      :value="text"
      :aria-label="label ?? spec.label"
      :aria-invalid="problem !== ''"
      :aria-describedby="problem ? problemId : undefined"
      :data-at-rest="typed === null ? '' : undefined"
      @focus="input?.select()"
      @input="onInput"
      @blur="onBlur"
      @keydown="onKey"
    />
    <span v-if="problem" :id="problemId" ref="bubble" popover="manual" role="alert" class="problem small">{{
      problem
    }}</span>
  </span>
</template>

<style scoped>
.number-field {
  display: block;
  min-width: 0;
  anchor-scope: --field;
}
input {
  display: block;
  width: 100%;
  height: 22px;
  padding: 0 5px;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--field);
  color: var(--text);
  font-size: 11.5px;
  text-align: right;
  anchor-name: --field;
}
input:hover {
  border-color: var(--track);
}
input[aria-invalid='true'] {
  outline-color: var(--danger);
}
.problem {
  inset: auto;
  width: max-content;
  margin: 4px 0;
  padding: 4px 8px;
  border: 1px solid var(--danger);
  border-radius: var(--radius);
  background: var(--raised);
  color: var(--text);
  box-shadow: var(--shadow);
  pointer-events: none;
  position-anchor: --field;
  position-area: top span-all;
}
</style>
