<script setup lang="ts">
/** The handles of the selected source's path, in one view. Only the selected one is a tab stop. */
import { computed, nextTick, useTemplateRef } from 'vue'
import { describeDirection } from '../../../shared/hrtf/direction'
import { keyGestures } from '../../controls/gesture'
import { turnedByKey } from '../../head/head-input'
import { project, type Viewpoint } from '../../head/head-projection'
import { usePath } from './path-store'

const props = defineProps<{ viewpoint: Viewpoint; radiusPx: number }>()
const emit = defineEmits<{ grab: [event: PointerEvent, farHalf: boolean] }>()

/** A file's path can have thousands of points, so only this many each side of the selected one get a handle. */
const REACH = 40
const RETIME_SECONDS = 0.1

const path = usePath()
const group = useTemplateRef('group')
const gesture = keyGestures()
const handles = computed(() => {
  const first = Math.max(0, path.selected - REACH)
  return path.points
    .slice(first, path.selected + REACH + 1)
    .map((point, at) => ({ point, index: first + at, ...project(props.viewpoint, point) }))
})

function grab(event: PointerEvent, index: number, farHalf: boolean): void {
  path.select(index)
  emit('grab', event, farHalf)
}

async function key(event: KeyboardEvent): Promise<void> {
  if (event.ctrlKey || event.metaKey || event.altKey) return
  const [point, stage] = [path.points[path.selected], group.value?.parentElement]
  const turned = turnedByKey(point, event)
  const retime = (steps: number): void =>
    path.retime(point.timeSeconds + steps * RETIME_SECONDS * (event.shiftKey ? 0.1 : 1), gesture())
  const actions: Partial<Record<string, () => void>> = {
    ',': () => path.select(path.selected - 1),
    '.': () => path.select(path.selected + 1),
    Home: () => path.select(0),
    End: () => path.select(Infinity),
    PageUp: () => retime(1),
    PageDown: () => retime(-1),
    '+': path.add,
    Insert: path.add,
    Delete: path.remove,
    Backspace: path.remove,
  }
  const action = turned ? () => path.move(turned, gesture()) : actions[event.key]
  if (!action) return
  event.preventDefault()
  action()
  await nextTick()
  const selected = ['.point.selected', '.marker.selected'].map((each) =>
    stage?.querySelector<HTMLElement>(each),
  )
  selected.find(Boolean)?.focus()
}
</script>

<template>
  <div ref="group">
    <button
      v-for="{ point, index, x, y, depth } in handles"
      :key="index"
      class="point"
      :class="{ selected: index === path.selected, far: depth < 0 }"
      :style="{ translate: `${x * radiusPx}px ${y * radiusPx}px` }"
      :tabindex="index === path.selected ? 0 : -1"
      :title="`Point ${index + 1}, at ${point.timeSeconds.toFixed(2)} s`"
      :aria-label="`Point ${index + 1} of ${path.points.length}: ${describeDirection(point)}, at ${point.timeSeconds.toFixed(2)} s`"
      aria-description="Arrow keys move it, and Page Up and Page Down retime it. Comma and period choose another. Plus adds one, and Delete removes it."
      @focus="path.select(index)"
      @pointerdown.left="grab($event, index, depth < 0)"
      @keydown="key"
    />
  </div>
</template>

<style scoped>
.point {
  position: absolute;
  inset: calc(50% - 9px) auto auto calc(50% - 9px);
  width: 18px;
  height: 18px;
  border-radius: 50%;
  cursor: grab;
  touch-action: none;
}
.point::before {
  position: absolute;
  inset: 5px;
  border: 1.5px solid var(--accent);
  background: var(--accent);
  content: '';
  rotate: 45deg;
}
.point.far::before {
  background: var(--field);
}
.point.selected::before {
  inset: 3px;
  border-color: var(--text);
}
.point:focus {
  z-index: 2;
}
</style>
