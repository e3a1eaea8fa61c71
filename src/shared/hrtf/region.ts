import { raisedCosine } from '../dsp/windows'
import { angleBetweenDeg, type Direction, wrapAzimuthDeg } from './direction'

/** A circle on the sphere with a soft edge. `mirror` adds its reflection in the median plane. */
export interface Region extends Direction {
  readonly radiusDeg: number
  readonly fadeDeg: number
  readonly mirror: boolean
}

/** A direction that lies on an edge by its angles must not fall either side of it by rounding. */
const EDGE_DEG = 1e-6

/** The region's centre, and its reflection if that is another direction. */
export function centresOf({ azimuthDeg, elevationDeg, mirror }: Region): Direction[] {
  const [own, other] = [azimuthDeg, -azimuthDeg].map((deg) => ({
    azimuthDeg: wrapAzimuthDeg(deg + 0),
    elevationDeg,
  }))
  return mirror && angleBetweenDeg(own, other) > EDGE_DEG ? [own, other] : [own]
}

/** 1 within the radius and 0 beyond the fade, with a raised cosine between. No region is the whole sphere. */
export function regionWeight(region: Region | undefined, direction: Direction): number {
  if (!region) return 1
  const nearestDeg = Math.min(...centresOf(region).map((centre) => angleBetweenDeg(centre, direction)))
  const beyondDeg = nearestDeg - region.radiusDeg
  if (beyondDeg <= EDGE_DEG) return 1
  return beyondDeg >= region.fadeDeg - EDGE_DEG ? 0 : 1 - raisedCosine(beyondDeg / region.fadeDeg)
}
