import { z } from 'zod'
import type { Direction } from '../hrtf/direction'
import { PROBE_PATHS, type ProbePath } from '../render/probe/paths'

/** No more of the user's own sound is played. */
export const LONGEST_PROBE_SECONDS = 30

const soundSchema = z.enum(['noise', 'speech', 'file'])
const pathSchema = z.enum(PROBE_PATHS)

export type ProbeSound = z.output<typeof soundSchema>

export const PROBE_SOUND_LABELS = { noise: 'Noise', speech: 'Speech' } as const
export const PROBE_PATH_LABELS: Record<ProbePath, string> = {
  still: 'Stay here',
  circle: 'Circle',
  median: 'Median',
  mirror: 'Front/back',
}

export const probeIntentSchemas = {
  /** Plays the probe in the programme's place, or gives the headphones back. */
  toggleProbe: z.undefined(),
  /** Gives the headphones back, if the probe has them. */
  stopProbe: z.undefined(),
  setProbe: z.strictObject({ sound: soundSchema, path: pathSchema }).partial(),
  /** Asks for an audio file, and makes it the probe's sound. */
  chooseProbeFile: z.undefined(),
} as const

export const probeSettingsSchema = z.object({
  sound: soundSchema.catch('noise'),
  path: pathSchema.catch('still'),
  /** The user's own sound. It is remembered while another is chosen. */
  file: z.string().min(1).nullable().catch(null),
})

export interface ProbeView {
  isOn: boolean
  sound: ProbeSound
  path: ProbePath
  fileName: string | null
  /** Where the probe is while it follows a path. Null while it is off or stays at the picked direction. */
  movingAt: Direction | null
}
