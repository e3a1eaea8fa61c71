<script setup lang="ts" generic="Value extends string">
import type { Option } from './option'

const props = defineProps<{ label: string; options: readonly Option<Value>[]; value: Value }>()
const emit = defineEmits<{ change: [value: Value] }>()

function onChange(event: Event): void {
  const select = event.target as HTMLSelectElement
  const chosen = select.value as Value
  // The owner decides: a choice that is refused must not stay on show.
  select.value = props.value
  emit('change', chosen)
}
</script>

<template>
  <select :aria-label="label" :title="label" :value @change="onChange">
    <option v-for="option in options" :key="option.value" :value="option.value">{{ option.label }}</option>
  </select>
</template>

<style scoped>
select {
  min-width: 0;
  height: var(--control-height);
  padding: 0 20px 0 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background:
    linear-gradient(45deg, transparent 50%, var(--text-dim) 0) right 12px center / 4px 4px no-repeat,
    linear-gradient(-45deg, transparent 50%, var(--text-dim) 0) right 8px center / 4px 4px no-repeat,
    var(--raised);
  text-overflow: ellipsis;
  appearance: none;
}
select:hover:enabled {
  background-color: var(--hover);
}
option {
  background: var(--raised);
  color: var(--text);
}
</style>
