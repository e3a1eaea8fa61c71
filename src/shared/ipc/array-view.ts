import { z } from 'zod'
import type { Ear } from '../hrtf/hrtf-set'
import { arraySetupSchema } from '../project/array-setup'
import type { Beam, HrtfCurves } from '../render/renderers/array/plot-data'

export const BEAM_RANGE_HZ = { min: 100, max: 16_000 } as const

const angleDeg = z.number().min(-180).max(180)

/** The project's part, and how the page listens and plots, which lasts until the studio quits. */
const arraySettingsSchema = arraySetupSchema.extend({
  /** Positive turns the head to the left. */
  yawDeg: angleDeg,
  heard: z.enum(['array', 'direct']),
  plotAzimuthDeg: angleDeg,
  beamHz: z.number().min(BEAM_RANGE_HZ.min).max(BEAM_RANGE_HZ.max),
})

export type ArraySettings = z.output<typeof arraySettingsSchema>

export const FIRST_ARRAY_PAGE: Omit<ArraySettings, keyof typeof arraySetupSchema.shape> = {
  yawDeg: 0,
  heard: 'array',
  plotAzimuthDeg: 35,
  beamHz: 1000,
}

export const arrayIntentSchemas = {
  setArray: arraySettingsSchema.partial().extend({ gesture: z.string().max(100).optional() }),
  /** Asks for a WAV file from the ring. */
  openArrayRecording: z.undefined(),
  /** `file` asks for a scene file. */
  simulateArray: z.object({ scene: z.enum(['demo', 'file']) }),
} as const

export interface ArrayRecordingView {
  name: string
  channels: number
  sampleRateHz: number
  durationSeconds: number
  /** Where each starts. Null unless the recording is simulated. */
  sources: { name: string; azimuthDeg: number; elevationDeg: number }[] | null
}

export interface ArrayPlots {
  /** What these were calculated for, which trails the settings during a drag. */
  of: Pick<ArraySettings, 'ring' | 'plotAzimuthDeg' | 'beamHz'>
  /** 0 if no frequency can be. */
  trustedHz: number
  frequenciesHz: number[]
  /** `[order][frequency]` */
  modesDb: number[][]
  directivityDb: Record<Beam, number[]>
  beamAnglesDeg: number[]
  beamsDb: Record<Beam, number[]>
  hrtf: Record<Ear, HrtfCurves>
}

export interface ArrayView {
  settings: ArraySettings
  recording: ArrayRecordingView | null
  /** Why the recording cannot be played as things stand. */
  problem: string | null
  plots: ArrayPlots | null
  /** Why there are no plots. */
  plotProblem: string | null
}
