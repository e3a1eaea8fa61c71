<script setup lang="ts">
/** The sources round the head, from one viewpoint. */
import { computed, ref, useTemplateRef } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import { useSize } from '../../plots/use-size'
import { pointOnDisc, turnedByKey } from '../../head/head-input'
import { project, snap, unproject, type Viewpoint } from '../../head/head-projection'
import HeadDisc from '../../head/HeadDisc.vue'
import HeadGlyph from '../../head/HeadGlyph.vue'

const props = defineProps<{
  viewpoint: Viewpoint
  sources: readonly { name: string; direction: Direction }[]
  selected: number
}>()
const emit = defineEmits<{ select: [index: number]; move: [index: number, direction: Direction] }>()

const VIEWS = {
  top: { name: 'Top', above: 'Front', left: 'L', right: 'R', far: 'below' },
  side: { name: 'Side', above: 'Up', left: 'Behind', right: 'Front', far: 'on the left' },
} as const

const frame = useTemplateRef('frame')
const size = useSize(frame)
const view = computed(() => VIEWS[props.viewpoint])
const radiusPx = computed(() => Math.max(10, Math.min(size.value.widthPx - 96, size.value.heightPx - 56) / 2))
const markers = computed(() =>
  props.sources.map((source) => ({ ...source, ...project(props.viewpoint, source.direction) })),
)

/** A drag stays in the half of the sphere where it began. */
const dragged = ref<{ index: number; farHalf: boolean } | null>(null)

function press(event: PointerEvent, index: number): void {
  if (event.currentTarget instanceof Element) event.currentTarget.setPointerCapture(event.pointerId)
  dragged.value = { index, farHalf: markers.value[index].depth < 0 }
  emit('select', index)
}

function drag(event: PointerEvent): void {
  if (!dragged.value || !frame.value) return
  const point = pointOnDisc(event, frame.value, radiusPx.value)
  emit('move', dragged.value.index, snap(unproject(props.viewpoint, point, dragged.value.farHalf), [], []))
}

function key(event: KeyboardEvent, index: number): void {
  const turned = turnedByKey(props.sources[index].direction, event)
  if (!turned || event.ctrlKey || event.metaKey) return
  event.preventDefault()
  emit('move', index, turned)
}
</script>

<template>
  <div ref="frame" class="stage" role="group" :aria-label="`${view.name} view`">
    <svg aria-hidden="true">
      <g :transform="`translate(${size.widthPx / 2} ${size.heightPx / 2})`">
        <HeadDisc :radius-px />
        <HeadGlyph :viewpoint :transform="`scale(${radiusPx / 210})`" />
        <path
          v-if="markers[selected]"
          class="ray"
          :d="`M0 0L${markers[selected].x * radiusPx} ${markers[selected].y * radiusPx}`"
        />
        <text :y="-radiusPx - 15">{{ view.above }}</text>
        <text :x="-radiusPx - 15" y="3" class="before">{{ view.left }}</text>
        <text :x="radiusPx + 15" y="3" class="after">{{ view.right }}</text>
        <text :y="radiusPx + 22">{{ view.name }} view. Hollow is {{ view.far }}</text>
      </g>
    </svg>
    <button
      v-for="({ name, direction, x, y, depth }, index) in markers"
      :key="index"
      class="marker figures"
      :class="{ selected: index === selected, far: depth < 0 }"
      :style="{ translate: `${x * radiusPx}px ${y * radiusPx}px` }"
      :title="name"
      :aria-label="`${name}: ${describeDirection(direction)}. Source ${index + 1}. Arrow keys move it.`"
      @focus="emit('select', index)"
      @pointerdown.left="press($event, index)"
      @pointermove="drag"
      @lostpointercapture="dragged = null"
      @keydown="key($event, index)"
    >
      {{ index + 1 }}
    </button>
  </div>
</template>

<style scoped>
.stage {
  position: relative;
  flex: 1;
  contain: strict;
}
svg {
  width: 100%;
  height: 100%;
}
.ray {
  stroke: var(--accent);
  stroke-opacity: 0.6;
}
text {
  fill: var(--text-dim);
  font-size: 10px;
  text-anchor: middle;
}
.before {
  text-anchor: end;
}
.after {
  text-anchor: start;
}
.marker {
  --tone: var(--text-dim);
  position: absolute;
  inset: calc(50% - 11px) auto auto calc(50% - 11px);
  width: 22px;
  height: 22px;
  border: 1.5px solid var(--tone);
  border-radius: 50%;
  outline-offset: 2px;
  background: var(--tone);
  color: var(--panel);
  font-size: 11px;
  font-weight: 650;
  cursor: grab;
  touch-action: none;
}
.marker.selected {
  --tone: var(--accent);
  z-index: 1;
}
.marker.far {
  background: var(--field);
  color: var(--tone);
}
</style>
