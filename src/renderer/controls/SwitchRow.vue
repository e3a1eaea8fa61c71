<script setup lang="ts">
import ToggleSwitch from './ToggleSwitch.vue'

/** `caption` is for the eye. The switch has `label` as its name, and the slot beside it. */
defineProps<{ caption: string; label: string; value: boolean }>()
const emit = defineEmits<{ change: [value: boolean] }>()
</script>

<template>
  <div class="form-row">
    <span>{{ caption }}</span>
    <span class="wide row">
      <ToggleSwitch :label :value @change="emit('change', $event)" />
      <span class="ellipsis"
        ><slot>{{ label }}</slot></span
      >
    </span>
  </div>
</template>
