<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue'
import type { TestChoiceView } from '../../../shared/ipc/test-page'
import { formatMinutes } from '../../trial/minutes'

const ORIGINS = { 'built-in': '', edited: 'Edited · ', own: 'Your own · ' }

const props = defineProps<{ choices: readonly TestChoiceView[]; chosen: string | undefined }>()
const emit = defineEmits<{ choose: [id: string] }>()

const list = useTemplateRef('list')
// A test that another workspace has set up joins the list at its foot.
watchPostEffect(() => {
  if (props.chosen) list.value?.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' })
})
</script>

<template>
  <div ref="list" role="radiogroup" aria-label="Listening test">
    <label v-for="choice in choices" :key="choice.id" :class="{ chosen: choice.id === chosen }">
      <input
        type="radio"
        name="listening-test"
        :aria-label="choice.title"
        :aria-description="choice.summary"
        :checked="choice.id === chosen"
        @change="emit('choose', choice.id)"
      />
      <strong>{{ choice.title }}</strong>
      <span class="dim small figures"
        >{{ ORIGINS[choice.origin] }}{{ formatMinutes(choice.estimatedSeconds) }}</span
      >
      <span class="dim small summary">{{ choice.summary }}</span>
    </label>
  </div>
</template>

<style scoped>
label {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  overflow-wrap: anywhere;
  align-items: baseline;
  gap: 2px;
  padding: 10px 12px;
  border-bottom: 1px solid var(--border);
}
label:hover,
.chosen {
  background: var(--raised);
}
.chosen {
  box-shadow: inset 2px 0 var(--accent);
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  appearance: none;
}
strong {
  font-weight: 600;
}
.summary {
  grid-column: 1 / -1;
}
</style>
