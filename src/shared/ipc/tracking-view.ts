import { z } from 'zod'
import type { HeadPose } from '../render/tracking/head-pose'
import { invertedAxes, OSC_PRESET_IDS, type Reading } from '../render/tracking/presets'

const port = z.int().min(1024).max(65_535)
const angle = z.number().min(-180).max(180)

/** These belong to the machine, so that opening a project never opens a port. */
export const trackingSettingsSchema = z.object({
  source: z.enum(['off', 'sliders', 'osc', 'opentrack']).default('off'),
  oscPort: port.default(9000),
  opentrackPort: port.default(4242),
  /** False listens on loopback only. */
  fromNetwork: z.boolean().default(false),
  /**
   * For OSC. Absent, it is automatic, and the inversions mean what they did before there were presets: they act on the
   * numbers as sent. With any value they act after the preset.
   */
  preset: z.enum(['auto', ...OSC_PRESET_IDS]).optional(),
  invertYaw: z.boolean().default(false),
  invertPitch: z.boolean().default(false),
  invertRoll: z.boolean().default(false),
})

export type TrackingSettings = z.output<typeof trackingSettingsSchema>

export function hasEarlierInversions(settings: TrackingSettings): boolean {
  return settings.preset === undefined && invertedAxes(settings).length > 0
}

export const trackingIntentSchemas = {
  setTracking: trackingSettingsSchema,
  /** The sliders' pose. */
  turnHead: z.object({ yawDeg: angle, pitchDeg: angle, rollDeg: angle }),
  recentreHead: z.undefined(),
  /** Flips one axis of the pose as it is being read. */
  invertHeadAxis: z.object({
    axis: z.enum(['invertYaw', 'invertPitch', 'invertRoll']),
    inverted: z.boolean(),
  }),
  startTrackerCheck: z.undefined(),
  /** Cancels the check, or puts its result away. */
  closeTrackerCheck: z.undefined(),
} as const

export interface SenderView extends Reading {
  /** Of the OSC messages. opentrack's own packets have none. */
  address: string | null
  /** The address names the sender, or leaves a guess; the user chose; or inversions from before presets decide. */
  basis: 'named' | 'assumed' | 'chosen' | 'earlier'
}

export const CHECK_STEPS = ['ahead', 'left', 'up', 'tilt'] as const

export type CheckStep = (typeof CHECK_STEPS)[number]

export type TrackerCheckView =
  /** `returning`: the head has gone far enough. */
  { status: 'running'; step: CheckStep; returning: boolean } | { status: 'found' | 'failed'; text: string }

export interface TrackingView {
  settings: TrackingSettings
  pose: HeadPose
  /** Null until it is known what is being sent. */
  sender: SenderView | null
  check: TrackerCheckView | null
  listening: boolean
  /** The turned filters are being prepared. */
  preparing: boolean
  posesPerSecond: number
  dropped: number
  /** Why the port is not open. */
  problem: string | null
}
