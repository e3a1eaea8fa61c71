import { z } from 'zod'
import { LIMITS } from '../../../limits'
import { PIECE_CLIPS } from '../../sources/pieces'
import { MAX_CHANNELS } from './settings'

export const LATEST_SECONDS = 86_400
const azimuthDeg = z.number().min(-1e7).max(1e7)
const elevationDeg = z.number().min(-90).max(90).default(0)
const seconds = z.number().min(0).max(LATEST_SECONDS)

export const pathPointSchema = z.strictObject({ timeSeconds: seconds, azimuthDeg, elevationDeg })

export const sceneSourceSchema = z.strictObject({
  file: z.string().min(1),
  name: z.string().optional(),
  comment: z.string().optional(),
  azimuthDeg,
  elevationDeg,
  gainDb: z.number().min(-120).max(120).default(0),
  startSeconds: seconds.default(0),
  /** Use only this many of the format's channels. */
  channels: z.int().min(1).max(MAX_CHANNELS).optional(),
  path: z.array(pathPointSchema).optional(),
})

export const sceneSchema = z.object({ sources: z.array(sceneSourceSchema).max(LIMITS.sceneSources) })

/** In a file, a source has either a `file` or the name of a bundled `clip`. */
export const storedSceneSchema = z.object({
  sources: z.array(
    sceneSourceSchema.partial({ file: true }).extend({ clip: z.enum(PIECE_CLIPS).optional() }),
  ),
})

/** The index of the first point that is earlier than the one before it, or −1. */
export function firstOutOfOrder(path: readonly PathPoint[]): number {
  return path.findIndex((point, at) => at > 0 && point.timeSeconds < path[at - 1].timeSeconds)
}

export type PathPoint = z.infer<typeof pathPointSchema>
export type SceneSource = z.infer<typeof sceneSourceSchema>
export type Scene = z.infer<typeof sceneSchema>
