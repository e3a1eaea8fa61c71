import { z } from 'zod'
import { type Direction, toVector } from '../../../hrtf/direction'

/** As many as the minimum-phase parts have taps, which makes the format exact. */
export const MAX_CHANNELS = 128
export const SPATIAL_WEIGHTS = ['none', 'front', 'front-back', 'median', 'horizontal'] as const

/** The defaults are the paper's condition 5. */
export const formatSettingsSchema = z.strictObject({
  /** For each ear. */
  channels: z.int().min(1).max(MAX_CHANNELS).default(4),
  /** The all-pass coefficient as it would be at 44.1 or 48 kHz. 0 weights all frequencies alike. */
  warping: z.number().min(0).max(0.95).default(0.76),
  weight: z.enum(SPATIAL_WEIGHTS).default('none'),
  ratio: z.number().min(1).max(10_000).default(64),
  focus: z.number().min(0).max(0.99).default(0),
})

export type FormatSettings = z.infer<typeof formatSettingsSchema>

export const DEFAULT_FORMAT: FormatSettings = formatSettingsSchema.parse({})

export interface Preset {
  readonly condition: number
  readonly title: string
  /** Null is direct convolution. */
  readonly settings: FormatSettings | null
}

function preset(condition: number, title: string, changes: Partial<FormatSettings>): Preset {
  return { condition, title, settings: { ...DEFAULT_FORMAT, ...changes } }
}

/** The listening conditions of Rio, Vandernoot and Warusfel (DAFx 2003). */
export const PRESETS: readonly Preset[] = [
  { condition: 1, title: 'Direct convolution', settings: null },
  preset(2, '2 channels', { channels: 2, warping: 0 }),
  preset(3, '2 channels, warped', { channels: 2 }),
  preset(4, '4 channels', { warping: 0 }),
  preset(5, '4 channels, warped', {}),
  preset(6, '4 channels, warped, front', { weight: 'front' }),
  preset(7, '4 channels, warped, narrow front', { weight: 'front', focus: 0.6 }),
  preset(8, '4 channels, warped, front and back', { weight: 'front-back', focus: 0.6 }),
]

/** From 1 in the rejected directions to `ratio` in the favoured ones. The paper gives no formula. */
export function spatialWeight(direction: Direction, { weight, ratio, focus }: FormatSettings): number {
  const [x, y, z] = toVector(direction)
  const shapes = {
    none: 0,
    front: (1 + x) / 2,
    'front-back': x * x,
    median: 1 - y * y,
    horizontal: 1 - z * z,
  }
  return ratio ** (Math.min(1, Math.max(0, shapes[weight])) ** (1 / (1 - focus)))
}
