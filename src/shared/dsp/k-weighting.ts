import { biquadsGainDb, type Biquad } from './biquad'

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
