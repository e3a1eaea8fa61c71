<script setup lang="ts">
import { ref } from 'vue'

const emit = defineEmits<{ discard: [] }>()
const asking = ref(false)
</script>

<template>
  <button class="button large quiet" @click="asking = !asking">
    {{ asking ? 'Do not discard' : 'Discard…' }}
  </button>
  <button v-if="asking" class="button large discard" @click="emit('discard')">Discard the answers</button>
</template>

<style scoped>
.discard {
  color: var(--danger);
}
</style>
