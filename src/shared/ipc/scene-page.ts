import { z } from 'zod'
import type { ScenePlotData } from '../render/renderers/scene/plot-data'
import { type SceneSource, sceneSourceSchema } from '../render/renderers/scene/scene'
import { formatSettingsSchema } from '../render/renderers/scene/settings'

const index = z.int().nonnegative()
const { azimuthDeg, elevationDeg, gainDb, startSeconds, channels } = sceneSourceSchema.shape
const sourceChange = z
  .object({
    azimuthDeg,
    elevationDeg: elevationDeg.unwrap(),
    gainDb: gainDb.unwrap(),
    startSeconds: startSeconds.unwrap(),
    /** Null is all of the format's. */
    channels: channels.unwrap().nullable(),
  })
  .partial()

export type SourceChange = z.infer<typeof sourceChange>

export const sceneIntentSchemas = {
  openScene: z.undefined(),
  saveScene: z.undefined(),
  addSceneSources: z.undefined(),
  removeSceneSource: z.object({ index }),
  changeSceneSource: z.object({ index, change: sourceChange }),
  dropScenePath: z.object({ index }),
  setSceneFormat: z.object({ format: formatSettingsSchema, gesture: z.string().max(100).optional() }),
  setSceneMethod: z.object({ method: z.enum(['format', 'direct']) }),
}

export interface SceneView {
  name: string
  unsaved: boolean
  canUndo: boolean
  canRedo: boolean
  sources: (SceneSource & { name: string })[]
  method: 'format' | 'direct'
}

export interface ScenePlotsView {
  /** While `busy`, `data` is the last that was shown. */
  busy: boolean
  data: ScenePlotData | null
  reason: string | null
  /** How far the filters that are heard have come, while the page has none to play. */
  preparedFraction?: number
}

export function changedSource<Source extends SceneSource>(source: Source, change: SourceChange): Source {
  const { channels = source.channels, ...rest } = change
  return { ...source, ...rest, channels: channels ?? undefined }
}
