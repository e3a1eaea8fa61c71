import { RADIANS_PER_DEGREE, wrapAzimuthDeg } from '../../../hrtf/direction'
import { mapEars, type HrirPair, type HrtfView } from '../../../hrtf/hrtf-set'
import { pairAt } from '../../../hrtf/interpolation'
import { Refusal } from '../../../refusal'

/** A set's responses at evenly spaced azimuths, at elevation 0. */
export interface HorizontalPlane {
  readonly sampleRateHz: number
  readonly taps: number
  readonly azimuthsDeg: readonly number[]
  readonly pairs: readonly HrirPair[]
  /** Between the measured directions near the plane. */
  readonly widestGapDeg: number
}

/** One term of a Fourier series over azimuth: a cosine or a sine of `order` turns. */
export interface Harmonic {
  readonly order: number
  readonly sine: boolean
}

const NEAR_PLANE_DEG = 20
const WIDEST_GAP_DEG = 120
const SAME_DEG = 0.01
const FEWEST_AZIMUTHS = 36
const INTERPOLATED_AZIMUTHS = 144

function azimuthsWithin(view: HrtfView, elevationDeg: number): number[] {
  const sorted = view.positions
    .filter((position) => Math.abs(position.elevationDeg) <= elevationDeg)
    .map((position) => wrapAzimuthDeg(position.azimuthDeg))
    .sort((a, b) => a - b)
  return sorted.filter((deg, index) => index === 0 || deg - sorted[index - 1] > SAME_DEG)
}

function widestGapOf(sorted: readonly number[]): number {
  if (sorted.length === 0) return 360
  return sorted.reduce((gap, deg, index) => Math.max(gap, (sorted[index + 1] ?? sorted[0] + 360) - deg), 0)
}

/** An even ring of 36 or more measurements serves as it is. Any other grid is interpolated every 2.5°. */
export function horizontalPlane(view: HrtfView): HorizontalPlane {
  const widestGapDeg = widestGapOf(azimuthsWithin(view, NEAR_PLANE_DEG))
  if (widestGapDeg > WIDEST_GAP_DEG)
    throw new Refusal(
      `The HRTF set leaves ${Math.round(widestGapDeg)}° of the horizontal plane unmeasured: a ring of microphones needs a set that goes all round the head.`,
    )
  const measured = azimuthsWithin(view, SAME_DEG)
  const even =
    measured.length >= FEWEST_AZIMUTHS &&
    measured.every((deg, index) => Math.abs(deg - measured[0] - (360 * index) / measured.length) < SAME_DEG)
  const azimuthsDeg = even
    ? measured
    : Array.from({ length: INTERPOLATED_AZIMUTHS }, (_, index) => (360 * index) / INTERPOLATED_AZIMUTHS)
  const pairs = azimuthsDeg.map((azimuthDeg) => pairAt(view, { azimuthDeg, elevationDeg: 0 }))
  return { sampleRateHz: view.sampleRateHz, taps: view.taps, azimuthsDeg, pairs, widestGapDeg }
}

/** 2N + 1 terms: the constant, then the cosine and the sine of each order. */
export function harmonicsUpTo(order: number): Harmonic[] {
  return Array.from({ length: 2 * order + 1 }, (_, index) => ({
    order: Math.ceil(index / 2),
    sine: index > 0 && index % 2 === 0,
  }))
}

export function harmonicAt({ order, sine }: Harmonic, azimuthRad: number): number {
  return sine ? Math.sin(order * azimuthRad) : Math.cos(order * azimuthRad)
}

export function weightedSum(pairs: readonly HrirPair[], weights: readonly number[]): HrirPair {
  return mapEars((ear) => {
    const sum = new Float64Array(pairs[0][ear].length)
    pairs.forEach((pair, index) => {
      const [response, weight] = [pair[ear], weights[index]]
      for (let tap = 0; tap < sum.length; tap++) sum[tap] += weight * response[tap]
    })
    return sum
  })
}

/** A harmonic's coefficient in the plane's Fourier series, as impulse responses. */
export function coefficientOf({ azimuthsDeg, pairs }: HorizontalPlane, harmonic: Harmonic): HrirPair {
  // J azimuths hold no order above J/2, and at J/2 and at 0 an order's two signs are one.
  const signs = harmonic.order === 0 ? 1 : 1 + Math.sign(pairs.length - 2 * harmonic.order)
  const scale = signs / pairs.length
  return weightedSum(
    pairs,
    azimuthsDeg.map((deg) => scale * harmonicAt(harmonic, deg * RADIANS_PER_DEGREE)),
  )
}
