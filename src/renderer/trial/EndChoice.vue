<script setup lang="ts">
import DiscardButton from './DiscardButton.vue'

defineProps<{ answers: number }>()
const emit = defineEmits<{ end: [keep: boolean] }>()
</script>

<template>
  <div v-if="answers === 0" class="actions">
    <button class="button large quiet" @click="emit('end', false)">Leave the test</button>
  </div>
  <div v-else class="actions">
    <button class="button large" @click="emit('end', true)">End and score</button>
    <DiscardButton @discard="emit('end', false)" />
  </div>
</template>
