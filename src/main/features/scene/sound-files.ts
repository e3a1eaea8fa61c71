import { existsSync } from 'node:fs'
import { basename, dirname, join, relative } from 'node:path'
import type { SoundView } from '../../../shared/ipc/scene-page'
import { Refusal } from '../../../shared/refusal'
import type { SceneSource } from '../../../shared/render/renderers/scene/scene'
import { openWav } from '../../files/wav/reader'

/** Reads no more than the header. */
export function inspectSound(file: string): SoundView {
  try {
    const wav = openWav(file)
    wav.close()
    return { seconds: wav.frames / wav.sampleRateHz, problem: null }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    return { seconds: 0, problem: error.message }
  }
}

/** Puts `found` in the place of `lost`. Other missing files are taken to have moved with it, if they are there. */
export function relinked(sources: readonly SceneSource[], lost: string, found: string): SceneSource[] {
  return sources.map((source) => {
    if (source.file === lost) return { ...source, file: found }
    if (existsSync(source.file)) return source
    const file = join(dirname(found), relative(dirname(lost), source.file))
    // Sounds of one name from different folders are different sounds.
    const isOnlyOfItsName = sources.every(
      (other) => other.file === source.file || basename(other.file) !== basename(source.file),
    )
    const beside = isOnlyOfItsName ? [join(dirname(found), basename(source.file))] : []
    return { ...source, file: [file, ...beside].find((path) => existsSync(path)) ?? source.file }
  })
}
