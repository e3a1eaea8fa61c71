import type { Ear } from '../../../shared/hrtf/hrtf-set'
import type { Layout } from '../../../shared/render/layouts'

/** 7.1 in WAV order. FFmpeg's default mode takes the pairs in this order whatever its `map` says. */
export const INPUT_ORDER = ['FL', 'FR', 'FC', 'LFE', 'BL', 'BR', 'SL', 'SR'] as const

export type Speaker = Exclude<(typeof INPUT_ORDER)[number], 'LFE'>

/** The second half mirrors the first, so the right side has its right ear first and the centre's pair is split. */
export const HESUVI_CHANNELS: readonly (readonly [Speaker, Ear])[] = [
  ['FL', 'left'],
  ['FL', 'right'],
  ['SL', 'left'],
  ['SL', 'right'],
  ['BL', 'left'],
  ['BL', 'right'],
  ['FC', 'left'],
  ['FR', 'right'],
  ['FR', 'left'],
  ['SR', 'right'],
  ['SR', 'left'],
  ['BR', 'right'],
  ['BR', 'left'],
  ['FC', 'right'],
]

/** An export of loudspeakers, as its configuration or command must know it. */
export interface Exported {
  readonly path: string
  readonly sampleRateHz: number
  readonly taps: number
  readonly layout: Layout
  /** What the player must multiply LFE by. Null where LFE has a response of its own. */
  readonly lfeGain: number | null
}
