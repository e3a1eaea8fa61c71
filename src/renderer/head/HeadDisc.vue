<script setup lang="ts">
/** The disc that a half of the sphere is projected on, centred on the origin, with a circle every 30°. */
defineProps<{ radiusPx: number }>()
</script>

<template>
  <g>
    <circle class="disc" :r="radiusPx" />
    <circle v-for="third in 2" :key="third" class="grid" :r="(radiusPx * third) / 3" />
    <path class="grid" :d="`M${-radiusPx} 0H${radiusPx}M0 ${-radiusPx}V${radiusPx}`" />
  </g>
</template>

<style scoped>
.disc {
  fill: var(--field);
  stroke: var(--track);
}
.grid {
  fill: none;
  stroke: var(--grid);
}
</style>
