<script setup lang="ts">
/** A head about 100 units across, centred on the origin. */
import type { Viewpoint } from './head-projection'

defineProps<{ viewpoint: Viewpoint }>()
</script>

<template>
  <g v-if="viewpoint === 'top'">
    <ellipse class="left" cx="-40" cy="4" rx="8" ry="14" />
    <ellipse class="right" cx="40" cy="4" rx="8" ry="14" />
    <path class="skin" d="M0-60 10-45C28-40 38-22 38 2 38 30 22 48 0 48S-38 30-38 2C-38-22-28-40-10-45Z" />
  </g>
  <g v-else>
    <path
      class="skin"
      d="M-24 58C-20 42-24 34-32 22-52-6-42-52 0-52 26-52 42-36 42-12L54 12 43 16V34C43 44 30 44 18 42L15 58Z"
    />
    <path class="skin" d="M3-8C0-18-14-16-13-3-12 6-7 14-1 13 4 12 5 0 3-8Z" />
  </g>
</template>

<style scoped>
.skin {
  fill: var(--hover);
  stroke: var(--text-dim);
  stroke-opacity: 0.7;
  vector-effect: non-scaling-stroke;
}
.left {
  fill: var(--left);
}
.right {
  fill: var(--right);
}
</style>
