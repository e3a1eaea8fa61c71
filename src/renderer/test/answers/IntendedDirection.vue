<script setup lang="ts">
import { computed } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import { project } from '../../head/head-projection'
import HeadGlyph from '../../head/HeadGlyph.vue'

const props = defineProps<{ direction: Direction }>()
const point = computed(() => project('top', { ...props.direction, elevationDeg: 0 }))
</script>

<template>
  <figure aria-label="Intended direction">
    <svg viewBox="-50 -50 100 100" aria-hidden="true">
      <circle class="disc" r="42" />
      <HeadGlyph viewpoint="top" transform="scale(0.26)" />
      <circle class="marker" :cx="point.x * 42" :cy="point.y * 42" r="5" />
    </svg>
    <figcaption>{{ describeDirection(direction) }}</figcaption>
  </figure>
</template>

<style scoped>
figure {
  margin: 0;
  font-size: 14px;
  text-align: center;
}
svg {
  width: 200px;
}
.disc {
  fill: var(--field);
  stroke: var(--track);
  vector-effect: non-scaling-stroke;
}
.marker {
  fill: var(--accent);
}
</style>
