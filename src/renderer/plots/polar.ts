import { RADIANS_PER_DEGREE } from '../../shared/hrtf/direction'
import type { Point } from './chart'

/** Seen from above, in SVG's axes: 0° is up the page and azimuth grows to the left. */
export function polarPoint(azimuthDeg: number, radius: number): Point {
  const angle = azimuthDeg * RADIANS_PER_DEGREE
  return { x: -radius * Math.sin(angle), y: -radius * Math.cos(angle) }
}

export function azimuthOfPointDeg({ x, y }: Point): number {
  return Math.atan2(-x, -y) / RADIANS_PER_DEGREE
}

export function sideOf(azimuthDeg: number): string {
  const size = Math.abs(Math.round(azimuthDeg))
  return size % 180 === 0 ? `${size}°` : `${size}° ${azimuthDeg > 0 ? 'left' : 'right'}`
}
