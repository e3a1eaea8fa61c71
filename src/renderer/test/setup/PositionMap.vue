<script setup lang="ts">
import { computed } from 'vue'
import type { Direction } from '../../../shared/hrtf/direction'
import { project, type Viewpoint } from '../../head/head-projection'
import HeadGlyph from '../../head/HeadGlyph.vue'

const props = defineProps<{ viewpoint: Viewpoint; positions: readonly Direction[]; marked: number | null }>()
const points = computed(() => props.positions.map((position) => project(props.viewpoint, position)))
</script>

<template>
  <svg viewBox="-70 -68 140 150" width="140" height="150" aria-hidden="true">
    <circle class="disc" r="60" />
    <HeadGlyph :viewpoint transform="scale(0.26)" />
    <circle
      v-for="({ x, y }, at) in points"
      :key="at"
      class="point"
      :class="{ marked: at === marked }"
      :cx="x * 60"
      :cy="y * 60"
      :r="at === marked ? 6 : 3.5"
    />
    <text y="78">{{ viewpoint === 'top' ? 'Top' : 'Side' }}</text>
  </svg>
</template>

<style scoped>
.disc {
  fill: var(--field);
  stroke: var(--track);
}
.point {
  fill: var(--text);
}
.marked {
  fill: var(--accent);
}
text {
  fill: var(--text-dim);
  font-size: 10px;
  text-anchor: middle;
}
</style>
