<script setup lang="ts">
/** Something that a set's file leaves unsaid, how it was read, and the other ways to read it. */
import { computed } from 'vue'
import { type Reading, type ReadingKey, setReadingSchema, type ReadingValue } from '../../shared/hrtf/reading'
import SelectBox from './SelectBox.vue'

const TITLES: Record<ReadingKey, string> = {
  phaseSign: 'Phase sign',
  speakerOrder: 'File order',
  furtherPairs: 'More pairs',
}
const LABELS: Record<ReadingValue, string> = {
  standard: 'Standard',
  opposite: 'Opposite',
  hesuvi: 'HeSuVi',
  pairs: 'Impulcifer',
  'pairs-lfe': 'Impulcifer with LFE',
  wides: 'Wides, then heights',
  heights: 'Heights',
  none: 'Left out',
}

const props = defineProps<{ name: ReadingKey; value: ReadingValue; choices?: readonly ReadingValue[] }>()
const emit = defineEmits<{ change: [change: Reading] }>()
const options = computed(() => {
  const all: readonly ReadingValue[] = setReadingSchema.shape[props.name].unwrap().options
  return all
    .filter((value) => props.choices?.includes(value) ?? true)
    .map((value) => ({ value, label: LABELS[value] }))
})
</script>

<template>
  <div class="form-row">
    <span>{{ TITLES[name] }}</span>
    <SelectBox
      class="wide"
      :label="TITLES[name]"
      :options
      :value
      @change="emit('change', { [name]: $event })"
    />
  </div>
</template>
