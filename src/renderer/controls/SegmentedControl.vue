<script setup lang="ts" generic="Value extends string | number">
import { useId } from 'vue'
import { explain } from './glossary'
import type { Option } from './option'

defineProps<{ label: string; options: readonly Option<Value>[]; modelValue: Value | null }>()
const emit = defineEmits<{ 'update:modelValue': [value: Value] }>()
const name = useId()
</script>

<template>
  <div class="segmented" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value" :class="{ chosen: option.value === modelValue }">
      <input
        type="radio"
        v-bind="explain(option.label)"
        :name
        :checked="option.value === modelValue"
        @change="emit('update:modelValue', option.value)"
      />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segmented {
  display: flex;
  height: var(--control-height);
  padding: 1px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--field);
}
label {
  position: relative;
  display: grid;
  flex: 1 1 auto;
  place-items: center;
  padding: 0 var(--segment-padding, 8px);
  border-radius: 3px;
  color: var(--text-dim);
  white-space: nowrap;
}
label:hover {
  color: var(--text);
}
label.chosen {
  background: var(--segment-fill, color-mix(in srgb, var(--track) 75%, transparent));
  color: var(--segment-text, var(--text));
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  border-radius: 3px;
  outline-offset: 1px;
  appearance: none;
}
</style>
