<script setup lang="ts">
/** Something that the source's file leaves unsaid, how it was read, and the other ways to read it. */
import { computed } from 'vue'
import type { Assumption, ReadingKey, ReadingValue } from '../../shared/hrtf/reading'
import SelectBox from '../controls/SelectBox.vue'
import { send } from '../stores/send'

const TITLES: Record<ReadingKey, string> = {
  phaseSign: 'Phase sign',
  speakerOrder: 'Order',
  furtherPairs: 'Further pairs',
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

const props = defineProps<{ assumption: Assumption }>()
const options = computed(() => props.assumption.choices.map((value) => ({ value, label: LABELS[value] })))
</script>

<template>
  <div class="assumption">
    <div class="form-row">
      <span>{{ TITLES[assumption.key] }}</span>
      <SelectBox
        class="wide"
        :label="TITLES[assumption.key]"
        :options
        :value="assumption.value"
        @change="send('setSourceReading', { [assumption.key]: $event })"
      />
    </div>
    <p class="dim small">{{ assumption.text }}</p>
  </div>
</template>

<style scoped>
.assumption {
  margin-top: 6px;
}
</style>
