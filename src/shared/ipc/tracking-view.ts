import { z } from 'zod'
import type { HeadPose } from '../render/tracking/head-pose'

const port = z.int().min(1024).max(65_535)
const angle = z.number().min(-180).max(180)

/** These belong to the machine, so that opening a project never opens a port. */
export const trackingSettingsSchema = z.object({
  source: z.enum(['off', 'sliders', 'osc', 'opentrack']).default('off'),
  oscPort: port.default(9000),
  opentrackPort: port.default(4242),
  /** False listens on loopback only. */
  fromNetwork: z.boolean().default(false),
  invertYaw: z.boolean().default(false),
  invertPitch: z.boolean().default(false),
  invertRoll: z.boolean().default(false),
})

export type TrackingSettings = z.output<typeof trackingSettingsSchema>

export const trackingIntentSchemas = {
  setTracking: trackingSettingsSchema,
  /** The sliders' pose. */
  turnHead: z.object({ yawDeg: angle, pitchDeg: angle, rollDeg: angle }),
  recentreHead: z.undefined(),
} as const

export interface TrackingView {
  settings: TrackingSettings
  pose: HeadPose
  listening: boolean
  /** The turned filters are being prepared. */
  preparing: boolean
  posesPerSecond: number
  dropped: number
  /** Why the port is not open. */
  problem: string | null
}
