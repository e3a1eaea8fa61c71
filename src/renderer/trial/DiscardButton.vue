<script setup lang="ts">
import { ref } from 'vue'

const emit = defineEmits<{ discard: [] }>()
const asking = ref(false)

/** The row grows as it asks, which can put the other button under the second half of a double click. */
function isSingle({ detail }: MouseEvent): boolean {
  return detail < 2
}
</script>

<template>
  <button class="button large quiet" @click="isSingle($event) && (asking = !asking)">
    {{ asking ? 'Do not discard' : 'Discard…' }}
  </button>
  <button v-if="asking" class="button large discard" @click="isSingle($event) && emit('discard')">
    Discard the answers
  </button>
</template>

<style scoped>
.discard,
.button.discard:hover:enabled {
  border-color: var(--danger);
  background: none;
  color: var(--danger);
}
</style>
