// The bundled clips, which a scene file names, so that it does not depend on where Auricle is installed.
import { existsSync, readFileSync, statSync } from 'node:fs'
import { PIECE_CLIPS, type PieceClip } from '../../../shared/render/sources/pieces'
import { resourcePath } from '../resources'

export function clipPath(clip: PieceClip): string {
  return resourcePath('programme', `${clip}.wav`)
}

function isCopy(path: string, original: string): boolean {
  try {
    return (
      statSync(path).size === statSync(original).size && readFileSync(path).equals(readFileSync(original))
    )
  } catch {
    return false
  }
}

/** The clip at this path in any installation, even one that has gone. Another sound in such a place is no clip. */
export function clipAt(path: string): PieceClip | undefined {
  const slashed = path.replaceAll('\\', '/').toLowerCase()
  const clip = PIECE_CLIPS.find((name) => slashed.endsWith(`/resources/programme/${name}.wav`))
  if (!clip) return undefined
  return path === clipPath(clip) || !existsSync(path) || isCopy(path, clipPath(clip)) ? clip : undefined
}
