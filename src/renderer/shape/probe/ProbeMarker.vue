<script setup lang="ts">
/** Where a moving probe is on a head view. It is dashed while it is in the half that the view does not show. */
import { computed } from 'vue'
import { project, type Viewpoint } from '../../head/head-projection'
import { useViews } from '../../stores/views'

const props = defineProps<{ viewpoint: Viewpoint; radiusPx: number; farHalf: boolean }>()
const views = useViews()
const point = computed(() => views.probe.movingAt && project(props.viewpoint, views.probe.movingAt))
</script>

<template>
  <circle
    v-if="point"
    class="probe-marker"
    :class="{ hidden: farHalf ? point.depth > 0 : point.depth < 0 }"
    :cx="point.x * radiusPx"
    :cy="point.y * radiusPx"
    r="6.5"
  />
</template>

<style scoped>
.probe-marker {
  fill: color-mix(in srgb, var(--warning) 35%, transparent);
  stroke: var(--warning);
  stroke-width: 2;
}
.hidden {
  fill: none;
  stroke-dasharray: 2.6 2.5;
}
</style>
