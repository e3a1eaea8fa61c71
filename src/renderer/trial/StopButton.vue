<script setup lang="ts">
/** Stops a sound that loops, by click or key. */
import AppIcon from '../controls/AppIcon.vue'
import { useKeys } from './use-keys'

const props = defineProps<{ disabled?: boolean }>()
const emit = defineEmits<{ stop: [] }>()

useKeys((key) => {
  if (key === ' ' && !props.disabled) emit('stop')
  return key === ' '
})
</script>

<template>
  <button class="button large" aria-keyshortcuts="Space" :disabled @click="emit('stop')">
    <AppIcon name="stop" />Stop <kbd aria-hidden="true">Space</kbd>
  </button>
</template>
