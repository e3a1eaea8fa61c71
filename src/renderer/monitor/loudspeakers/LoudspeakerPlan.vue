<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { describeDirection, type Direction, signedAzimuthDeg } from '../../../shared/hrtf/direction'
import { keyGestures } from '../../controls/gesture'
import { stepsOfKey } from '../../controls/quantity'
import { formatSigned } from '../../plots/format'
import { azimuthOfPointDeg, polarPoint } from '../../plots/polar'
import { newGesture } from '../../stores/send'
import { useViews } from '../../stores/views'
import PlanObjects from './PlanObjects.vue'
import { useLoudspeakers } from './store'

/** Ear height is the outer ring, and overhead the centre. */
const RADIUS = 150
const METER_RANGE_DB = 60
const TICKS = Array.from({ length: 12 }, (_, index) => 30 * index)

const speakers = useLoudspeakers()
const views = useViews()
const svg = useTemplateRef('svg')
const keyGesture = keyGestures()
let drag: { label: string; gesture: string; from: DOMPoint; moved: boolean } | null = null

const marks = computed(() =>
  speakers.placed.map((each) => ({
    ...each,
    ...polarPoint(each.azimuthDeg, RADIUS * (1 - Math.abs(each.elevationDeg) / 90)),
    channels: speakers.arranged.channels.flatMap(({ label, off, fold }, index) =>
      !off && (fold ?? [{ label }]).some((feed) => feed.label === each.label) ? [index] : [],
    ),
  })),
)

function levelOf(channels: number[]): number {
  const dbfs = Math.max(...channels.map((channel) => views.meters.channelPeakDbfs[channel] ?? -Infinity))
  return Math.max(0, Math.min(1, 1 + dbfs / METER_RANGE_DB))
}

function pointOf({ clientX, clientY }: PointerEvent): DOMPoint {
  return new DOMPoint(clientX, clientY).matrixTransform(svg.value?.getScreenCTM()?.inverse())
}

function grab(event: PointerEvent, label: string): void {
  if (event.button !== 0) return
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  speakers.wanted = label
  drag = { label, gesture: newGesture(), from: pointOf(event), moved: false }
}

function move(event: PointerEvent, { elevationDeg }: Direction): void {
  if (!drag) return
  const { x, y } = pointOf(event)
  drag.moved ||= Math.hypot(x - drag.from.x, y - drag.from.y) > 3
  if (!drag.moved) return
  const height = Math.round(90 * Math.max(0, 1 - Math.hypot(x, y) / RADIUS))
  const place = event.shiftKey
    ? { elevationDeg: elevationDeg < 0 ? 0 - height : height }
    : { azimuthDeg: Math.round(azimuthOfPointDeg({ x, y })) }
  speakers.place(drag.label, place, drag.gesture)
}

function release(): void {
  drag = null
}

function onKey(event: KeyboardEvent, label: string, { azimuthDeg, elevationDeg }: Direction): void {
  const steps = stepsOfKey(event)
  if (steps === 0) return
  event.preventDefault()
  event.stopPropagation()
  const place = ['ArrowLeft', 'ArrowRight'].includes(event.key)
    ? { azimuthDeg: signedAzimuthDeg(azimuthDeg - steps) }
    : { elevationDeg: Math.max(-90, Math.min(90, elevationDeg + steps)) }
  speakers.place(label, place, keyGesture())
}
</script>

<template>
  <svg ref="svg" viewBox="-215 -190 430 380" role="group" aria-label="Loudspeaker plan">
    <g class="grid" aria-hidden="true">
      <circle v-for="ring in 3" :key="ring" :r="(RADIUS * ring) / 3" :class="{ outer: ring === 3 }" />
      <template v-for="deg in TICKS" :key="deg">
        <line y1="-24" :y2="-RADIUS" :transform="`rotate(${deg})`" />
        <text v-bind="polarPoint(deg, RADIUS + (deg % 180 ? 32 : 28))">
          {{ Math.abs(signedAzimuthDeg(deg)) }}°{{ deg % 180 ? (deg < 180 ? ' L' : ' R') : '' }}
        </text>
      </template>
      <text v-for="ring in 2" :key="ring" :y="(RADIUS * ring) / 3 + 7" x="0">{{ 90 - 30 * ring }}° up</text>
    </g>
    <g aria-hidden="true" :transform="`rotate(${-views.tracking.pose.yawDeg})`">
      <ellipse cx="-12" rx="3" ry="5" fill="var(--left)" />
      <ellipse cx="12" rx="3" ry="5" fill="var(--right)" />
      <path class="head" d="M0-18l4 5.2A12 14 0 1 1-4-12.8z" />
    </g>
    <g
      v-for="mark in marks"
      :key="mark.label"
      class="speaker"
      :class="{ selected: mark.label === speakers.selected?.label, unfed: mark.channels.length === 0 }"
      :transform="`translate(${mark.x} ${mark.y})`"
      tabindex="0"
      role="slider"
      :aria-label="`Loudspeaker ${mark.label}`"
      aria-valuemin="-180"
      aria-valuemax="180"
      :aria-valuenow="signedAzimuthDeg(mark.azimuthDeg)"
      :aria-valuetext="describeDirection(mark)"
      @focus="speakers.wanted = mark.label"
      @pointerdown="grab($event, mark.label)"
      @pointermove="move($event, mark)"
      @lostpointercapture="release"
      @dblclick="speakers.reset(mark.label, ['azimuthDeg', 'elevationDeg'])"
      @keydown="onKey($event, mark.label, mark)"
    >
      <title>{{ describeDirection(mark) }}</title>
      <circle class="level" :r="13 + 8 * levelOf(mark.channels)" />
      <rect
        x="-13"
        y="-13"
        width="26"
        height="26"
        :rx="mark.elevationDeg === 0 ? 5 : 13"
        :transform="`rotate(${-mark.azimuthDeg})`"
      />
      <text>{{ mark.label }}{{ mark.elevationDeg < 0 ? '↓' : '' }}</text>
      <text v-if="mark.trimDb" class="trim" :y="mark.y < -20 ? 24 : -24">
        {{ formatSigned(mark.trimDb, 1) }} dB
      </text>
    </g>
    <PlanObjects :radius="RADIUS" />
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  height: 100%;
  touch-action: none;
}

text {
  fill: var(--text-dim);
  font-size: 9px;
  text-anchor: middle;
  dominant-baseline: central;
}

.grid circle,
.grid line {
  fill: none;
  stroke: var(--grid);
}

.grid .outer {
  stroke: var(--track);
}

.head {
  fill: var(--hover);
  stroke: var(--text-dim);
}

.speaker {
  outline: none;
  cursor: grab;
}

.speaker rect {
  fill: var(--raised);
  stroke: var(--text-dim);
}

.speaker text:not(.trim) {
  fill: var(--text);
  font-size: 9.5px;
  font-weight: 600;
}

.level {
  fill: var(--accent);
  opacity: 0.3;
}

.unfed rect {
  stroke-dasharray: 3 2;
}

.speaker:hover rect,
.selected rect {
  stroke: var(--accent);
  stroke-width: 1.5;
}

.speaker:focus-visible rect {
  stroke-width: 3;
}
</style>
