import { biquadsGainDb, type Biquad } from '../biquad'

/** The head's shelf and the high-pass of ITU-R BS.1770, which gives them for 48 kHz. */
const SECTIONS: Biquad[] = [
  {
    b0: 1.53512485958697,
    b1: -2.69169618940638,
    b2: 1.19839281085285,
    a1: -1.69065929318241,
    a2: 0.73248077421585,
  },
  { b0: 1, b1: -2, b2: 1, a1: -1.99004745483398, a2: 0.99007225036621 },
]

/** The loudness weighting of ITU-R BS.1770, up to 24 kHz. */
export function kWeightingDb(frequencyHz: number): number {
  return biquadsGainDb(SECTIONS, frequencyHz, 48_000)
}

/** The same shelf and high-pass at any rate: the analogue filters behind the standard's, transformed anew. */
export function kWeightingAt(sampleRateHz: number): Biquad[] {
  return SECTIONS.map(({ b0, b1, b2, a1, a2 }) => {
    const poleWarp = Math.sqrt((1 + a1 + a2) / (1 - a1 + a2))
    const ratio = Math.tan((Math.atan(poleWarp) * 48_000) / sampleRateHz) / poleWarp
    const moved = (c0: number, c1: number, c2: number): number[] => {
      const [high, middle, low] = [c0 - c1 + c2, 2 * (c0 - c2) * ratio, (c0 + c1 + c2) * ratio ** 2]
      return [high + middle + low, 2 * (low - high), high - middle + low]
    }
    const [b, a] = [moved(b0, b1, b2), moved(1, a1, a2)]
    return { b0: b[0] / a[0], b1: b[1] / a[0], b2: b[2] / a[0], a1: a[1] / a[0], a2: a[2] / a[0] }
  })
}
