<script setup lang="ts" generic="Value extends string">
import { computed } from 'vue'
import { explain } from './glossary'
import type { Option } from './option'

const props = defineProps<{ label: string; options: readonly Option<Value>[]; value: Value }>()
const emit = defineEmits<{ change: [value: Value] }>()

const groups = computed(() => {
  const runs: Option<Value>[][] = []
  for (const option of props.options) {
    const last = runs.at(-1)
    if (last && last[0].group === option.group) last.push(option)
    else runs.push([option])
  }
  return runs
})

const explanation = computed(() =>
  explain(props.options.find(({ value }) => value === props.value)?.label ?? ''),
)

function onChange(event: Event): void {
  const select = event.target as HTMLSelectElement
  const chosen = select.value as Value
  // The owner decides: a choice that is refused must not stay on show.
  select.value = props.value
  emit('change', chosen)
}
</script>

<template>
  <select
    :aria-label="label"
    :title="explanation['data-term'] ? undefined : label"
    v-bind="explanation"
    :value
    @change="onChange"
  >
    <template v-for="(group, at) in groups" :key="at">
      <optgroup v-if="group[0].group" :label="group[0].group">
        <option v-for="option in group" :key="option.value" :value="option.value">{{ option.label }}</option>
      </optgroup>
      <option v-for="option in group" v-else :key="option.value" :value="option.value">
        {{ option.label }}
      </option>
    </template>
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
option,
optgroup {
  background: var(--raised);
  color: var(--text);
}
</style>
