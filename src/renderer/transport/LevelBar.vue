<script setup lang="ts">
import { computed } from 'vue'

const FLOOR_DBFS = -60
const props = defineProps<{ label: string; peakDbfs: number }>()
const shownDbfs = computed(() => Math.round(Math.min(0, Math.max(FLOOR_DBFS, props.peakDbfs))))
</script>

<template>
  <div
    class="level"
    role="meter"
    :aria-label="label"
    :aria-valuemin="FLOOR_DBFS"
    aria-valuemax="0"
    :aria-valuenow="shownDbfs"
    :aria-valuetext="`${shownDbfs} dBFS`"
  >
    <div :style="{ scale: `${1 - shownDbfs / FLOOR_DBFS} 1` }" />
  </div>
</template>

<style scoped>
.level {
  overflow: hidden;
  border-radius: 1px;
  background: color-mix(in srgb, var(--track) 60%, transparent);
}
.level > div {
  height: 100%;
  background: var(--tone, var(--accent));
  transform-origin: left;
  will-change: scale;
}
</style>
