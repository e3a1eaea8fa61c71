<script setup lang="ts">
import { ref } from 'vue'

defineProps<{ answers: number }>()
const emit = defineEmits<{ end: [keep: boolean] }>()
const asking = ref(false)
</script>

<template>
  <div v-if="answers === 0" class="actions">
    <button class="button quiet" @click="emit('end', false)">Leave the test</button>
  </div>
  <div v-else class="actions">
    <button class="button quiet" @click="emit('end', true)">End and score</button>
    <button class="button quiet" @click="asking = !asking">{{ asking ? 'Keep them' : 'Discard…' }}</button>
    <button v-if="asking" class="button discard" @click="emit('end', false)">Discard the answers</button>
  </div>
</template>

<style scoped>
.discard {
  color: var(--danger);
}
</style>
