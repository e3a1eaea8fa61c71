<script setup lang="ts">
/** The loudspeaker stays where it is, and the listener turns and nods. */
import { computed } from 'vue'
import type { Direction } from '../../shared/hrtf/direction'
import HeadGlyph from '../head/HeadGlyph.vue'

const RADIUS = 92
const SPEAKER = 'M-8-20h16v9l13 13h-42l13-13zM-8-11h16M-11 8q11 7 22 0M-17 14q17 11 34 0'

/** Of the loudspeaker, as the listener has it. Null draws the headphones. */
const props = defineProps<{ direction: Direction | null; label: string }>()

const pose = computed(() => {
  const { azimuthDeg = 0, elevationDeg = 0 } = props.direction ?? {}
  const facesAway = Math.abs(azimuthDeg) > 90
  // Looking down raises a loudspeaker ahead, and lowers one behind.
  return { rightDeg: azimuthDeg, downDeg: facesAway ? -elevationDeg : elevationDeg, facesAway }
})

/** Clockwise from the top. */
function pointAt(angleDeg: number, radius = RADIUS): { x: number; y: number } {
  const angle = (angleDeg * Math.PI) / 180
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) }
}

function wedge(fromDeg: number, byDeg: number): string {
  const [from, to] = [pointAt(fromDeg), pointAt(fromDeg + byDeg)]
  return `M0 0L${from.x} ${from.y}A${RADIUS} ${RADIUS} 0 0 ${byDeg > 0 ? 1 : 0} ${to.x} ${to.y}Z`
}
</script>

<template>
  <svg v-if="!direction" viewBox="-150 -110 300 220" role="img" :aria-label="label">
    <ellipse class="face" rx="44" ry="56" cy="6" />
    <path class="band" d="M-58 0C-62-88 62-88 58 0" />
    <rect x="-68" y="-14" width="22" height="50" rx="9" fill="var(--left)" />
    <rect x="46" y="-14" width="22" height="50" rx="9" fill="var(--right)" />
    <text x="-84" y="15">L</text>
    <text x="84" y="15">R</text>
    <text y="98">From behind</text>
  </svg>
  <svg v-else :viewBox="`-130 -168 ${pose.downDeg ? 570 : 260} 305`" role="img" :aria-label="label">
    <circle class="guide" :r="RADIUS" />
    <path class="guide axis" d="M0 0V-124" />
    <path class="speaker" :d="SPEAKER" transform="translate(0 -146)" />
    <path v-if="pose.rightDeg" class="wedge" :d="wedge(0, pose.rightDeg)" />
    <g :transform="`rotate(${pose.rightDeg})`">
      <path class="gaze" d="M0-40V-104M-7-94 0-105 7-94" />
      <ellipse class="face" rx="58" ry="17" cy="8" />
      <HeadGlyph viewpoint="top" transform="scale(0.72)" />
    </g>
    <text v-if="pose.rightDeg" class="angle" v-bind="pointAt(pose.rightDeg / 2, RADIUS + 20)" dy="5">
      {{ Math.abs(pose.rightDeg) }}°
    </text>
    <text y="130">From above</text>
    <g v-if="pose.downDeg" transform="translate(262 0)">
      <path class="guide axis" d="M0 0H128" />
      <path class="speaker" :d="SPEAKER" transform="translate(152 0) rotate(90)" />
      <g :transform="pose.facesAway ? 'scale(-1 1)' : undefined">
        <path class="wedge" :d="wedge(90, pose.downDeg)" />
        <g :transform="`rotate(${pose.downDeg})`">
          <path class="gaze" d="M30 0H104M94-7 105 0 94 7" />
          <HeadGlyph viewpoint="side" transform="scale(0.85)" />
        </g>
      </g>
      <text
        class="angle"
        v-bind="pointAt((pose.facesAway ? -1 : 1) * (90 + pose.downDeg / 2), RADIUS + 22)"
        dy="5"
      >
        {{ Math.abs(pose.downDeg) }}°
      </text>
      <text y="130">From the side</text>
    </g>
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  height: 100%;
  min-height: 0;
}
text {
  fill: var(--text-dim);
  font-size: 11px;
  text-anchor: middle;
}
.angle {
  fill: var(--accent);
  font-size: 14px;
  font-weight: 600;
}
.guide {
  fill: none;
  stroke: var(--track);
}
.axis {
  stroke: var(--text-dim);
  stroke-dasharray: 3 4;
}
.speaker {
  fill: none;
  stroke-linecap: round;
  stroke: var(--text);
  stroke-width: 1.5;
  stroke-linejoin: round;
}
.face {
  fill: var(--raised);
  stroke: var(--track);
}
.wedge {
  fill: var(--accent);
  opacity: 0.16;
}
.gaze,
.band {
  fill: none;
  stroke: var(--accent);
  stroke-width: 2.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.band {
  stroke: var(--text-dim);
  stroke-width: 6;
}
</style>
