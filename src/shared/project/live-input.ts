import { z } from 'zod'

export const MOST_DEVICE_CHANNELS = 64
export const LIVE_RATES_HZ = [44_100, 48_000, 88_200, 96_000, 176_400, 192_000] as const

/** What the workstation sends. `layout` is as `parseLayout` reads it. */
export const liveProgrammeSchema = z.strictObject({
  kind: z.literal('live'),
  layout: z.string().max(400),
  sampleRateHz: z.literal(LIVE_RATES_HZ),
})

const inputIndex = z
  .int()
  .min(0)
  .max(MOST_DEVICE_CHANNELS - 1)

export const liveInputSchema = z.strictObject({
  /** Null is the system's default input. */
  deviceName: z.string().nullable().default(null),
  /** How many of the device's inputs to open. Null is as many as the layout has channels. */
  channels: z.int().min(1).max(MOST_DEVICE_CHANNELS).nullable().default(null),
  /** For each channel of the layout, the inputs that are summed into it, counted from 0. Null is one to one. */
  routes: z
    .array(z.array(inputIndex).max(MOST_DEVICE_CHANNELS))
    .max(MOST_DEVICE_CHANNELS)
    .nullable()
    .default(null),
})

/** Pair 1 is outputs 1 and 2. */
export const outputPairSchema = z
  .int()
  .min(1)
  .max(MOST_DEVICE_CHANNELS / 2)

export type LiveProgramme = z.output<typeof liveProgrammeSchema>
export type LiveInputSettings = z.output<typeof liveInputSchema>
