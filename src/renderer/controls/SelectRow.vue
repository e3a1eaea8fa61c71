<script setup lang="ts" generic="Value extends string">
import type { Option } from './option'
import SelectBox from './SelectBox.vue'

/** `caption` is a shorter label for the eye. The control keeps `label` as its name. */
defineProps<{
  label: string
  caption?: string
  options: readonly Option<Value>[]
  value: Value
  disabled?: boolean
}>()
const emit = defineEmits<{ change: [value: Value] }>()
</script>

<template>
  <div class="form-row">
    <span>{{ caption ?? label }}</span>
    <SelectBox class="wide" :label :options :value :disabled @change="emit('change', $event)" />
  </div>
</template>
