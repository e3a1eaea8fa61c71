<script setup lang="ts">
/** Takes the last answer back, by click or key. */
import AppIcon from '../controls/AppIcon.vue'
import { useKeys } from './use-keys'

const props = defineProps<{ disabled?: boolean }>()
const emit = defineEmits<{ takeBack: [] }>()

useKeys((key) => {
  if (key === 'Backspace' && !props.disabled) emit('takeBack')
  return key === 'Backspace'
})
</script>

<template>
  <button class="button large" aria-keyshortcuts="Backspace" :disabled @click="emit('takeBack')">
    <AppIcon name="undo" />Take back the last answer <kbd aria-hidden="true">Backspace</kbd>
  </button>
</template>
