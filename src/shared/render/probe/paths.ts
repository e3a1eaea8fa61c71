import { type Direction, RADIANS_PER_DEGREE, toVector, wrapAzimuthDeg } from '../../hrtf/direction'

export const PROBE_PATHS = ['still', 'circle', 'median', 'mirror'] as const
export type ProbePath = (typeof PROBE_PATHS)[number]

const SPEED_DEG_PER_SECOND = 45
/** The median plane is swept by polar angle: 0° is ahead, 90° above and 180° behind. Few sets reach much lower. */
const LOWEST_POLAR_DEG = -30
const POLAR_SPAN_DEG = 180 - 2 * LOWEST_POLAR_DEG
const STOPS = 8

/** How far the probe has gone since the direction was picked. */
export interface Progress {
  readonly seconds: number
  /** The changes of side that are due, for the mirror. */
  readonly swaps: number
}

/** Every path starts at the picked direction, or as near to it as it comes. */
export function directionOnPath(path: ProbePath, picked: Direction, { seconds, swaps }: Progress): Direction {
  const travelledDeg = SPEED_DEG_PER_SECOND * seconds
  switch (path) {
    case 'still':
      return picked
    case 'circle':
      return turnedRight(picked, travelledDeg)
    case 'mirror':
      return swaps % 2 === 0 ? picked : mirrorOf(picked)
    case 'median': {
      const thereAndBackDeg = (sweptDegOf(picked) + travelledDeg) % (2 * POLAR_SPAN_DEG)
      return onMedianPlane(POLAR_SPAN_DEG - Math.abs(thereAndBackDeg - POLAR_SPAN_DEG))
    }
  }
}

/** Directions spread evenly over a path, at which its loudness is measured. */
export function stopsOf(path: ProbePath, picked: Direction): Direction[] {
  if (path === 'still') return [picked]
  if (path === 'mirror') return [picked, mirrorOf(picked)]
  return Array.from({ length: STOPS }, (_, stop) =>
    path === 'circle'
      ? { azimuthDeg: (360 * stop) / STOPS, elevationDeg: picked.elevationDeg }
      : onMedianPlane((POLAR_SPAN_DEG * (stop + 0.5)) / STOPS),
  )
}

function turnedRight({ azimuthDeg, elevationDeg }: Direction, byDeg: number): Direction {
  return { azimuthDeg: wrapAzimuthDeg(azimuthDeg - byDeg), elevationDeg }
}

function mirrorOf({ azimuthDeg, elevationDeg }: Direction): Direction {
  return { azimuthDeg: wrapAzimuthDeg(180 - azimuthDeg), elevationDeg }
}

/** Counted from the sweep's low end in front. */
function sweptDegOf(direction: Direction): number {
  const [ahead, , up] = toVector(direction)
  const fromAboveDeg = Math.atan2(-ahead, up) / RADIANS_PER_DEGREE
  return Math.max(0, Math.min(POLAR_SPAN_DEG, POLAR_SPAN_DEG / 2 + fromAboveDeg))
}

function onMedianPlane(sweptDeg: number): Direction {
  const polarDeg = LOWEST_POLAR_DEG + sweptDeg
  return polarDeg <= 90
    ? { azimuthDeg: 0, elevationDeg: polarDeg }
    : { azimuthDeg: 180, elevationDeg: 180 - polarDeg }
}
