<script setup lang="ts" generic="Value extends string | number">
import type { Option } from './option'
import SegmentedControl from './SegmentedControl.vue'

/** `caption` is a shorter label for the eye. The control keeps `label` as its name. */
defineProps<{ label: string; caption?: string; options: readonly Option<Value>[]; value: Value | null }>()
const emit = defineEmits<{ change: [value: Value] }>()
</script>

<template>
  <div class="form-row">
    <span>{{ caption ?? label }}</span>
    <SegmentedControl
      class="wide"
      :label
      :options
      :model-value="value"
      @update:model-value="emit('change', $event)"
    />
  </div>
</template>
