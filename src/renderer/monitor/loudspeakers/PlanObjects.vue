<script setup lang="ts">
/** An ADM master's objects at the playhead. They keep just inside the loudspeakers, whose labels they would hide. */
import { computed, onMounted, onUnmounted } from 'vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

const props = defineProps<{ radius: number }>()
const INSET = 0.84
const RAISED = 0.5

const views = useViews()
onMounted(() => void send('showObjects', { shown: true }))
onUnmounted(() => void send('showObjects', { shown: false }))

const marks = computed(() => {
  if (!views.objects) return []
  const { startSeconds, stepSeconds, objects } = views.objects
  const step = Math.floor((views.meters.positionSeconds - startSeconds) / stepSeconds + 1e-6)
  const scale = INSET * props.radius
  return objects.flatMap(({ name, track, places }, key) => {
    // After a seek, nothing is drawn until the places there have come.
    if (step < 0 || 4 * step >= places.length) return []
    const [right, front, height, size] = places.subarray(4 * step, 4 * step + 4)
    if (Number.isNaN(right)) return []
    const place = `translate(${(scale * right).toFixed(1)} ${(-scale * front).toFixed(1)})`
    return { key, title: `${name}, track ${track + 1}`, place, size, isRaised: height >= RAISED }
  })
})
</script>

<template>
  <g v-if="views.objects" role="img" :aria-label="`Objects: ${marks.length}`">
    <g v-for="{ key, title, place, size, isRaised } in marks" :key class="object" :transform="place">
      <title>{{ title }}</title>
      <circle v-if="size > 0" class="size" :r="(4 + 0.3 * radius * size).toFixed(1)" />
      <circle r="3.5" :class="{ raised: isRaised }" />
    </g>
    <g class="legend" :transform="`translate(${-radius - 52} ${radius + 16})`">
      <circle r="3.5" /><text x="9">Object</text> <circle r="3.5" cy="13" class="raised" /><text x="9" y="13"
        >Raised</text
      >
    </g>
  </g>
</template>

<style scoped>
circle {
  fill: var(--text);
  stroke: var(--text);
  stroke-width: 1.2;
}

.raised {
  fill: var(--panel);
}

.size {
  stroke: none;
  opacity: 0.08;
  pointer-events: none;
}

text {
  fill: var(--text-dim);
  font-size: 9px;
  dominant-baseline: central;
}
</style>
