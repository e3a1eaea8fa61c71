import { z } from 'zod'
import { BUFFER_FRAMES } from './buffer-sizes'
import { liveInputSchema, outputPairSchema } from './live-input'

export const VOLUME_RANGE_DB = { min: -60, max: 12 } as const
export const DIM_RANGE_DB = { min: -40, max: -3 } as const

/** The outputs whose automatic buffer has had to lengthen. */
export const automaticBuffersSchema = z.array(
  z.object({ deviceName: z.string(), bufferFrames: z.literal(BUFFER_FRAMES) }),
)
export type AutomaticBuffers = z.output<typeof automaticBuffersSchema>

/** How this machine listens. No project holds any of it, so opening one changes neither the level nor the device. */
export const monitorSchema = z.strictObject({
  volumeDb: z.number().min(VOLUME_RANGE_DB.min).max(VOLUME_RANGE_DB.max),
  dim: z.boolean(),
  dimDb: z.number().min(DIM_RANGE_DB.min).max(DIM_RANGE_DB.max),
  mono: z.boolean(),
  limiter: z.boolean(),
  /** Null is the system's default output. */
  deviceName: z.string().nullable(),
  outputPair: outputPairSchema,
  input: liveInputSchema,
  bufferFrames: z.literal([...BUFFER_FRAMES, 'automatic']),
})

export type MonitorSettings = z.output<typeof monitorSchema>

export const DEFAULT_MONITOR: MonitorSettings = {
  volumeDb: -12,
  dim: false,
  dimDb: -20,
  mono: false,
  limiter: false,
  deviceName: null,
  outputPair: 1,
  input: { deviceName: null, channels: null, routes: null },
  bufferFrames: 'automatic',
}

/** The volume with the dim in it. */
export function heardVolumeDb({ volumeDb, dim, dimDb }: MonitorSettings): number {
  return volumeDb + (dim ? dimDb : 0)
}
