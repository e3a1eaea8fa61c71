import { z } from 'zod'

export const probeIntentSchemas = {
  /** Plays the probe in the programme's place, or gives the headphones back. */
  toggleProbe: z.undefined(),
} as const

export const probeSettingsSchema = z.object({})

export interface ProbeView {
  isOn: boolean
}
