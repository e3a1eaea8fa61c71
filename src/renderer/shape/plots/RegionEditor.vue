<script setup lang="ts">
/** The regions of the open EQ stage on one head view. The selected filter's has grips for its place, radius and fade. */
import { computed } from 'vue'
import { angleBetweenDeg, type Direction, signedAzimuthDeg } from '../../../shared/hrtf/direction'
import { centresOf, type Region } from '../../../shared/hrtf/region'
import { project } from '../../head/head-projection'
import { circlePath, type Disc, towardsMiddle } from '../../head/region-outline'
import { clamp } from '../../plots/scale'
import { steady } from '../../plots/steady'
import { plotDragged } from '../../stores/pace'
import { useSelection } from '../../stores/selection'
import { newGesture } from '../../stores/send'
import { usePlottedStage } from './plotted-stage'

const props = defineProps<{ disc: Disc; pointed: (event: PointerEvent, snaps: boolean) => Direction }>()
const emit = defineEmits<{ pick: [direction: Direction]; hold: [] }>()

type Part = 'place' | 'radiusDeg' | 'fadeDeg'
const TITLES: Record<Part, string> = {
  place: 'Drag to move the region',
  radiusDeg: 'Drag to set where it acts in full',
  fadeDeg: 'Drag to set where it has faded out',
}
/** Grips are kept this far apart, so that each can be caught. */
const GRIP_GAP_PX = 9

const plotted = usePlottedStage()
const selection = useSelection()
const stage = computed(() => (plotted.isSelected && plotted.stage?.type === 'eq' ? plotted.stage : null))
const index = computed(() => selection.filterOf(stage.value?.filters ?? []))
const region = steady(() => stage.value?.filters[index.value]?.region ?? null)
const others = steady(() =>
  (stage.value?.filters ?? []).flatMap(({ region }, at) => (region && at !== index.value ? region : [])),
)

function pathOf(of: Region, radiusDeg: number): string {
  return centresOf(of)
    .map((centre) => circlePath(props.disc, centre, radiusDeg))
    .join('')
}

const otherPaths = computed(() => [...new Set(others.value.map((each) => pathOf(each, each.radiusDeg)))])
const isInSight = (direction: Direction): boolean =>
  project(props.disc.viewpoint, direction).depth * (props.disc.farHalf ? -1 : 1) >= 0

/** Of a mirrored region, the side that this view shows. */
const anchor = computed(() => region.value && (centresOf(region.value).find(isInSight) ?? region.value))

const grips = computed(() => {
  if (!region.value || !anchor.value) return []
  const gapDeg = (90 * GRIP_GAP_PX) / props.disc.radiusPx
  const fullDeg = Math.max(gapDeg, region.value.radiusDeg)
  const anglesDeg = {
    fadeDeg: fullDeg + Math.max(gapDeg, region.value.fadeDeg),
    radiusDeg: fullDeg,
    place: 0,
  }
  const centre = anchor.value
  return (['fadeDeg', 'radiusDeg', 'place'] as const).map((part) => {
    const direction = towardsMiddle(props.disc, centre, anglesDeg[part])
    const { x, y } = project(props.disc.viewpoint, direction)
    return { part, shown: isInSight(direction), cx: x * props.disc.radiusPx, cy: y * props.disc.radiusPx }
  })
})

let drag: { gesture: string; isReflection: boolean } | null = null

function press(event: PointerEvent): void {
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  const isReflection =
    region.value !== null && anchor.value !== null && angleBetweenDeg(region.value, anchor.value) > 1e-3
  drag = { gesture: newGesture(), isReflection }
  emit('hold')
}

function move(part: Part, event: PointerEvent): void {
  if (event.buttons === 0) drag = null
  if (!drag || !stage.value || !region.value || !anchor.value) return
  plotDragged()
  const to = props.pointed(event, part === 'place')
  const reachDeg = Math.round(angleBetweenDeg(anchor.value, to))
  const change = {
    place: {
      azimuthDeg: signedAzimuthDeg(drag.isReflection ? -to.azimuthDeg : to.azimuthDeg),
      elevationDeg: to.elevationDeg,
    },
    radiusDeg: { radiusDeg: reachDeg },
    fadeDeg: { fadeDeg: clamp(reachDeg - region.value.radiusDeg, [0, 180]) },
  }[part]
  const filter = { ...stage.value.filters[index.value], region: { ...region.value, ...change } }
  plotted.replace({ ...stage.value, filters: stage.value.filters.with(index.value, filter) }, drag.gesture)
  // The plots and the probe go along, so that the filter stays in sight and in hearing.
  if (part === 'place') emit('pick', to)
}
</script>

<template>
  <g class="regions">
    <path v-for="path in otherPaths" :key="path" class="other" :d="path" />
    <template v-if="region">
      <path class="fade" :d="pathOf(region, region.radiusDeg + region.fadeDeg)" />
      <path class="full" :d="pathOf(region, region.radiusDeg)" />
      <circle
        v-for="{ part, shown, cx, cy } in grips"
        :key="part"
        :class="['grip', part, { hidden: !shown }]"
        :cx
        :cy
        :r="part === 'place' ? 8 : 3.5"
        @pointerdown.left.stop="press"
        @pointermove.stop="move(part, $event)"
        @dblclick.stop
      >
        <title>{{ TITLES[part] }}</title>
      </circle>
    </template>
  </g>
</template>

<style scoped>
.regions {
  fill: var(--violet);
  stroke: var(--violet);
}
.other {
  fill: none;
  stroke-opacity: 0.45;
}
.fade {
  fill-opacity: 0.12;
  stroke-dasharray: 3 3;
  stroke-opacity: 0.7;
}
.full {
  fill-opacity: 0.26;
}
.grip {
  stroke: transparent;
  stroke-width: 5;
  cursor: grab;
  pointer-events: all;
}
.grip.place {
  fill: none;
  stroke: var(--violet);
  stroke-width: 2;
  cursor: move;
}
.grip:hover {
  stroke: var(--violet);
}
/* It stays in the page, since it may hold the pointer in mid-drag. */
.grip.hidden {
  opacity: 0;
  pointer-events: none;
}
</style>
