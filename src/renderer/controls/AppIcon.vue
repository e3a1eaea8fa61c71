<script setup lang="ts">
import { ICONS, type IconName } from './icons'

defineProps<{ name: IconName }>()
</script>

<template>
  <svg viewBox="0 0 16 16" aria-hidden="true" :class="{ solid: ['play', 'pause', 'stop'].includes(name) }">
    <path :d="ICONS[name]" />
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  width: 14px;
  height: 14px;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.solid {
  fill: currentColor;
}
</style>
