import { z } from 'zod'
import type { SceneCosts } from '../render/renderers/scene/costs'
import type { DirectPlotData, ScenePlotData } from '../render/renderers/scene/plot-data'
import {
  firstOutOfOrder,
  pathPointSchema,
  type SceneSource,
  sceneSourceSchema,
} from '../render/renderers/scene/scene'
import { formatSettingsSchema } from '../render/renderers/scene/settings'

const index = z.int().nonnegative()
const gesture = z.string().max(100).optional()
const path = z
  .array(pathPointSchema)
  .refine((points) => firstOutOfOrder(points) < 0, 'its points must be in order of time')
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
  /** Asks for a name. */
  saveScene: z.undefined(),
  /** On the scene page, `save` and `saveAs` are the scene's. */
  saveProject: z.undefined(),
  locateSceneSound: z.object({ index }),
  addSceneSources: z.undefined(),
  removeSceneSource: z.object({ index }),
  changeSceneSource: z.object({ index, change: sourceChange }),
  /** With one point, the source stays there. */
  setScenePath: z.object({ index, path, gesture }),
  dropScenePath: z.object({ index }),
  setSceneFormat: z.object({ format: formatSettingsSchema, gesture }),
  setSceneMethod: z.object({ method: z.enum(['format', 'direct']) }),
}

export interface SoundView {
  seconds: number
  /** Why the file cannot be played. The `locateSceneSound` intent mends it. */
  problem: string | null
}

export interface SceneView {
  name: string
  unsaved: boolean
  canUndo: boolean
  canRedo: boolean
  sources: (SceneSource & { name: string })[]
  /** One for each source, while the page is on show. */
  sounds: SoundView[]
  method: 'format' | 'direct'
}

export interface ScenePlotsView {
  /** While `busy`, the data are the last that were shown. */
  busy: boolean
  data: ScenePlotData | null
  /** In place of `data`, while direct convolution is chosen. */
  direct: (DirectPlotData & { costs: SceneCosts | null }) | null
  reason: string | null
  /** How far the filters that are heard have come, while the page has none to play. */
  preparedFraction?: number
}

export function changedSource<Source extends SceneSource>(source: Source, change: SourceChange): Source {
  const { channels = source.channels, ...rest } = change
  return { ...source, ...rest, channels: channels ?? undefined }
}
