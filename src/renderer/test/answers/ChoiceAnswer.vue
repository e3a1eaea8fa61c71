<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import type { Direction } from '../../../shared/hrtf/direction'
import HeadGlyph from '../../head/HeadGlyph.vue'
import { layOutChoices } from './choice-layout'
import { useChoiceKeys } from './use-choice-keys'

/** In hundredths of the square. */
const RADIUS = 40

const props = defineProps<{ directions: readonly Direction[]; disabled?: boolean }>()
const emit = defineEmits<{ answer: [index: number] }>()

const layout = computed(() => layOutChoices(props.directions))
const numbered = computed(() => props.directions.length <= 9)
const size = computed(() => Math.min(12, layout.value.gap * RADIUS * 0.9))
const captionRadius = computed(() => RADIUS - size.value / 2 - 5.5)
useChoiceKeys(useTemplateRef('root'))
</script>

<template>
  <div ref="root" class="answer">
    <div :class="layout.viewpoint ? 'ring' : 'list'" role="group" aria-label="Answers">
      <svg v-if="layout.viewpoint" viewBox="-50 -50 100 100" aria-hidden="true">
        <circle :r="RADIUS" />
        <HeadGlyph :viewpoint="layout.viewpoint" transform="scale(0.2)" />
        <text
          v-for="{ index, x, y, caption } in layout.choices"
          :key="index"
          :x="x * captionRadius"
          :y="y * captionRadius"
        >
          {{ caption }}
        </text>
        <text v-if="layout.viewpoint === 'top'" y="-48">Front</text>
        <text v-else x="49">Front</text>
        <text y="48">Seen from {{ layout.viewpoint === 'top' ? 'above' : 'your right' }}</text>
      </svg>
      <button
        v-for="({ index, name, x, y }, at) in layout.choices"
        :key="index"
        class="choice"
        :style="{ '--x': `${50 + x * RADIUS}%`, '--y': `${50 + y * RADIUS}%`, '--size': `${size}%` }"
        :aria-label="!layout.viewpoint ? undefined : numbered ? `${at + 1}: ${name}` : name"
        :aria-keyshortcuts="numbered ? String(at + 1) : undefined"
        :disabled
        @click="emit('answer', index)"
      >
        <span v-if="!layout.viewpoint">{{ name }}</span>
        <strong v-if="numbered">{{ at + 1 }}</strong>
      </button>
    </div>
    <p class="dim">
      Click a place, {{ numbered ? 'press its number, ' : '' }}or use the arrow keys and Enter.
    </p>
  </div>
</template>

<style scoped>
.ring {
  position: relative;
  height: 100%;
  aspect-ratio: 1;
}
svg {
  position: absolute;
  inset: 0;
  overflow: visible;
}
circle {
  fill: var(--field);
  stroke: var(--track);
  vector-effect: non-scaling-stroke;
}
text {
  fill: var(--text-dim);
  font-size: 2.5px;
  text-anchor: middle;
  dominant-baseline: central;
}
.answer .ring .choice {
  position: absolute;
  top: var(--y);
  left: var(--x);
  width: var(--size);
  height: var(--size);
  border-radius: 50%;
  translate: -50% -50%;
}
strong {
  font-size: 14px;
  font-weight: 550;
}
.list {
  display: flex;
  flex-wrap: wrap;
  justify-content: center;
  gap: 8px;
  max-width: 900px;
  max-height: 100%;
  overflow-y: auto;
}
.list .choice {
  width: 160px;
  padding: 10px 0;
}
</style>
