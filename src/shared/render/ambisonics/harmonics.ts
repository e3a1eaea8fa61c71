import type { Vector } from '../../hrtf/direction'

export function channelsOfOrder(order: number): number {
  return (order + 1) ** 2
}

/** Of a channel in ACN order. */
export function orderOfChannel(channel: number): number {
  return Math.floor(Math.sqrt(channel))
}

/**
 * AmbiX's gains for a plane wave from a unit vector: real spherical harmonics in ACN order and SN3D, without the
 * Condon–Shortley sign.
 */
export function harmonicsAt(
  [x, y, z]: Vector,
  order: number,
  into: Float64Array = new Float64Array(channelsOfOrder(order)),
): Float64Array {
  // (x + jy) to the power m carries both the azimuth and the power of the elevation's cosine.
  for (let m = 0, cosine = 1, sine = 0, sectoral = 1; m <= order; m++) {
    for (let n = m, value = sectoral, before = 0; n <= order; n++) {
      into[n * n + n - m] = value * sine
      into[n * n + n + m] = value * cosine
      const next =
        ((2 * n + 1) * z * value - Math.sqrt(n * n - m * m) * before) / Math.sqrt((n + 1) ** 2 - m * m)
      before = value
      value = next
    }
    sectoral *= m === 0 ? 1 : Math.sqrt((2 * m + 1) / (2 * m + 2))
    const turned = cosine * x - sine * y
    sine = sine * x + cosine * y
    cosine = turned
  }
  return into
}

/** FuMa's channels in their order, and where each goes in AmbiX. */
export const FUMA_LETTERS = 'WXYZRSTUVKLMNOPQ'
export const FUMA_CHANNELS = [0, 3, 1, 2, 6, 7, 5, 8, 4, 12, 13, 11, 14, 10, 15, 9] as const

/** `[order][|degree|]` */
const FUMA_GAINS = [
  [Math.SQRT2],
  [1, 1],
  [1, Math.sqrt(3) / 2, Math.sqrt(3) / 2],
  [1, Math.sqrt(32 / 45), Math.sqrt(5) / 3, Math.sqrt(5 / 8)],
]

export type Normalization = 'SN3D' | 'N3D' | 'FuMa'

/** The gain that brings a channel, numbered by ACN, to SN3D. */
export function gainToSn3d(channel: number, normalization: Normalization): number {
  const order = orderOfChannel(channel)
  if (normalization === 'FuMa') return FUMA_GAINS[order][Math.abs(channel - order * order - order)]
  return normalization === 'N3D' ? 1 / Math.sqrt(2 * order + 1) : 1
}
