<script setup lang="ts">
import { computed } from 'vue'
import type { Comparison } from '../../../shared/listening/scoring/result'
import { unbroken } from './words'

const props = defineProps<{ comparisons: readonly Comparison[]; abx?: boolean }>()
// ABX shows that a difference is heard, never that it is an improvement.
const verdicts = computed(() => ({
  better: props.abx ? 'Heard' : 'Better',
  worse: 'Worse',
  undecided: 'Undecided',
}))
</script>

<template>
  <dl v-if="comparisons.length > 0">
    <template v-for="({ verdict, sentence }, index) in comparisons" :key="index">
      <dt class="small" :class="verdict">{{ verdicts[verdict] }}</dt>
      <dd class="dim">{{ unbroken(sentence) }}</dd>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: baseline;
  gap: 3px 10px;
  overflow-wrap: anywhere;
}
dt {
  font-weight: 600;
  white-space: nowrap;
}
.better {
  color: var(--good);
}
.worse {
  color: var(--danger);
}
</style>
