<script setup lang="ts">
import type { FileFaultView } from '../../../shared/ipc/test-page'

/** A set-up may take a changed file. A test that has answers may not. */
defineProps<{ faults: readonly FileFaultView[]; mayAccept?: boolean }>()
const emit = defineEmits<{ locate: [index: number]; accept: [index: number] }>()
</script>

<template>
  <div v-if="faults.length > 0" class="faults" role="alert">
    <div v-for="({ name, state, text }, index) in faults" :key="index" class="fault">
      <p class="note error">{{ text }}</p>
      <button
        v-if="mayAccept && state === 'changed'"
        class="button"
        :aria-label="`Use as it is: ${name}`"
        @click="emit('accept', index)"
      >
        Use as it is
      </button>
      <button class="button" :aria-label="`Locate ${name}`" @click="emit('locate', index)">Locate…</button>
    </div>
  </div>
</template>

<style scoped>
.faults {
  display: grid;
  gap: 4px;
  padding: 0 12px 8px;
}
.fault {
  display: flex;
  align-items: center;
  gap: 8px;
}
.note {
  flex: 1;
}
.button {
  flex: none;
}
</style>
