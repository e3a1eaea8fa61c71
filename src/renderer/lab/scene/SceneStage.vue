<script setup lang="ts">
/** The sources round the head, and the selected one's path, from one viewpoint. */
import { computed, shallowRef, useTemplateRef } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import { useSize } from '../../plots/use-size'
import { pointOnDisc, turnedByKey } from '../../head/head-input'
import { project, snap, unproject, type Viewpoint } from '../../head/head-projection'
import HeadDisc from '../../head/HeadDisc.vue'
import HeadGlyph from '../../head/HeadGlyph.vue'
import { keyGestures } from '../../controls/gesture'
import { newGesture } from '../../stores/send'
import { useViews } from '../../stores/views'
import { usePath } from './path-store'
import { traceOf } from './path-trace'
import PathPoints from './PathPoints.vue'
import { useRecorder } from './recorder'
import { useScene } from './store'

const props = defineProps<{ viewpoint: Viewpoint }>()

const VIEWS = {
  top: { name: 'Top', above: 'Front', left: 'L', right: 'R', far: 'below' },
  side: { name: 'Side', above: 'Up', left: 'Behind', right: 'Front', far: 'on the left' },
} as const

const [views, scene, path, recorder] = [useViews(), useScene(), usePath(), useRecorder()]
const frame = useTemplateRef('frame')
const size = useSize(frame)
const view = computed(() => VIEWS[props.viewpoint])
const radiusPx = computed(() => Math.max(10, Math.min(size.value.widthPx - 96, size.value.heightPx - 56) / 2))
const markers = computed(() =>
  scene.placed.map((source) => ({ ...source, ...project(props.viewpoint, source.direction) })),
)
const trace = computed(() => traceOf(props.viewpoint, recorder.trail ?? path.points, radiusPx.value))
const keyGesture = keyGestures()

type Mover = (to: Direction, atMs: number) => void

/** A drag stays in the half of the sphere where it began. */
const dragged = shallowRef<{ move: Mover; farHalf: boolean } | null>(null)

function directionUnder(event: MouseEvent, element: Element, farHalf: boolean): Direction {
  return snap(unproject(props.viewpoint, pointOnDisc(event, element, radiusPx.value), farHalf), [], [])
}

function grab(event: PointerEvent, farHalf: boolean, move: Mover): void {
  if (event.currentTarget instanceof Element) event.currentTarget.setPointerCapture(event.pointerId)
  dragged.value = { move, farHalf }
}

function pointMover(gesture = newGesture()): Mover {
  return (to) => path.move(to, gesture)
}

/** A source that has a path can be moved only where it is at one of its points. */
function moverOf(index: number, gesture?: string): Mover | null {
  if (path.points.length === 0) return (to) => scene.change(index, to)
  return path.selectAtPlayhead() ? pointMover(gesture) : null
}

function press(event: PointerEvent, index: number): void {
  scene.select(index)
  if (recorder.armed) recorder.start(index, event.timeStamp)
  const move = recorder.armed ? recorder.follow : moverOf(index)
  if (move) grab(event, markers.value[index].depth < 0, move)
}

function drag(event: PointerEvent): void {
  if (dragged.value && frame.value)
    dragged.value.move(directionUnder(event, frame.value, dragged.value.farHalf), event.timeStamp)
}

function release(): void {
  dragged.value = null
  recorder.finish()
}

function addPoint(event: MouseEvent): void {
  if (!frame.value || recorder.armed || scene.selected < 0) return
  const last = path.points.at(path.selected) ?? scene.placed[scene.selected].direction
  path.add(directionUnder(event, frame.value, project(props.viewpoint, last).depth < 0))
}

function key(event: KeyboardEvent, index: number): void {
  const turned = turnedByKey(scene.placed[index].direction, event)
  if (!turned || event.ctrlKey || event.metaKey) return
  event.preventDefault()
  moverOf(index, keyGesture())?.(turned, event.timeStamp)
}
</script>

<template>
  <div
    ref="frame"
    class="stage"
    role="group"
    :aria-label="`${view.name} view`"
    @pointermove="drag"
    @lostpointercapture="release"
  >
    <svg aria-hidden="true" @dblclick="addPoint">
      <g :transform="`translate(${size.widthPx / 2} ${size.heightPx / 2})`">
        <HeadDisc :radius-px />
        <HeadGlyph
          :viewpoint
          :transform="`scale(${radiusPx / 210}) rotate(${viewpoint === 'top' ? -views.tracking.pose.yawDeg : 0})`"
        />
        <path
          v-if="markers[scene.selected]"
          class="ray"
          :d="`M0 0L${markers[scene.selected].x * radiusPx} ${markers[scene.selected].y * radiusPx}`"
        />
        <path class="trace far" :d="trace.far" />
        <path class="trace" :d="trace.near" />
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
      :class="{ selected: index === scene.selected, far: depth < 0, armed: recorder.armed }"
      :style="{ translate: `${x * radiusPx}px ${y * radiusPx}px` }"
      :title="name"
      :aria-label="`${name}: ${describeDirection(direction)}. Source ${index + 1}. Arrow keys move it.`"
      @focus="scene.select(index)"
      @pointerdown.left="press($event, index)"
      @keydown="key($event, index)"
    >
      {{ index + 1 }}
    </button>
    <PathPoints
      v-if="!recorder.armed"
      :viewpoint
      :radius-px
      @grab="(event, farHalf) => grab(event, farHalf, pointMover())"
    />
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
.trace {
  fill: none;
  stroke: var(--accent);
  stroke-linejoin: round;
  stroke-width: 2;
}
.trace.far {
  stroke-dasharray: 3 4;
  stroke-width: 1.5;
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
.marker.armed {
  box-shadow:
    0 0 0 2px var(--panel),
    0 0 0 4px var(--danger);
}
.marker.far {
  background: var(--field);
  color: var(--tone);
}
</style>
