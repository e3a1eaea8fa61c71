import { LIMITS } from '../../../limits'
import { WrongCall } from '../../../refusal'

/** Omnidirectional microphones round the equator of a rigid sphere. Microphone m is at azimuth 360° m / M. */
export interface RingGeometry {
  readonly microphones: number
  readonly ringRadiusM: number
  /** 0 is a ring in free air. */
  readonly sphereRadiusM: number
}

export interface Ring extends RingGeometry {
  /** The highest circular harmonic that is used. */
  readonly order: number
  /** The most that an eigenbeam may be amplified. */
  readonly limitDb: number
}

/** The ring of Zhang, Chen and Xing. The gain limit is ours. */
export const PAPER_RING: Ring = {
  microphones: 24,
  ringRadiusM: 0.093,
  sphereRadiusM: 0.085,
  order: 12,
  limitDb: 40,
}

export const RING_RANGES = {
  microphones: { min: 2, max: LIMITS.audioChannels },
  ringRadiusM: { min: 0.005, max: 0.5 },
  sphereRadiusM: { min: 0, max: 0.5 },
  order: { min: 0, max: LIMITS.audioChannels / 2 },
  limitDb: { min: 0, max: 80 },
} as const

export function highestOrder(microphones: number): number {
  return Math.floor(microphones / 2)
}

export function microphoneAzimuthRad(microphone: number, microphones: number): number {
  return (2 * Math.PI * microphone) / microphones
}

export function checkGeometry({ ringRadiusM, sphereRadiusM }: RingGeometry): void {
  if (sphereRadiusM > ringRadiusM)
    throw new WrongCall(
      `A ring of radius ${ringRadiusM} m would lie inside a sphere of radius ${sphereRadiusM} m: make the sphere's radius at most the ring's.`,
    )
}

export function checkRing(ring: Ring): void {
  const { order, microphones } = ring
  checkGeometry(ring)
  if (order > highestOrder(microphones))
    throw new WrongCall(
      `Order ${order} is too high for a ring of ${microphones} microphones: use order ${highestOrder(microphones)} or lower.`,
    )
}
