<script setup lang="ts">
import { shallowRef } from 'vue'
import type { LineChart, Point } from './chart'
import PlotLegend from './PlotLegend.vue'
import PlotlyCanvas from './PlotlyCanvas.vue'
import './plots.css'

defineProps<{ chart: LineChart }>()
const emit = defineEmits<{ pick: [x: number] }>()
const hovered = shallowRef<Point | null>(null)
</script>

<template>
  <div class="plot">
    <div class="plot-bar">
      <slot />
      <PlotLegend :chart :at-x="hovered?.x ?? null" />
    </div>
    <PlotlyCanvas :chart @hover="hovered = $event" @pick="emit('pick', $event.x)" />
  </div>
</template>
