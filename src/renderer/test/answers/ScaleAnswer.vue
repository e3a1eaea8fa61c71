<script setup lang="ts">
import { useTemplateRef } from 'vue'
import type { Option } from '../../controls/option'
import { useChoiceKeys } from './use-choice-keys'

defineProps<{ steps: readonly Option<number>[]; disabled?: boolean }>()
const emit = defineEmits<{ answer: [value: number] }>()
useChoiceKeys(useTemplateRef('root'))
</script>

<template>
  <div ref="root" class="answer">
    <div class="rows">
      <slot />
      <div class="actions" role="group" aria-label="Answers">
        <button
          v-for="{ value, label } in steps"
          :key="value"
          class="choice"
          :aria-keyshortcuts="value <= 9 ? String(value) : undefined"
          :disabled
          @click="emit('answer', value)"
        >
          <strong class="figures">{{ value }}</strong>
          <span class="dim">{{ label }}</span>
        </button>
      </div>
    </div>
    <p class="dim">Click a step, press its number, or use the arrow keys and Enter.</p>
  </div>
</template>

<style scoped>
.rows {
  display: grid;
  gap: 28px;
  width: 100%;
}
.choice {
  flex: 0 1 150px;
  height: 130px;
  padding: 16px 8px 0;
}
strong {
  font-size: 28px;
  font-weight: 300;
}
span {
  min-height: 34px;
}
</style>
