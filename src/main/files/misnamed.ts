import { extname } from 'node:path'
import { FFMPEG_EXTENSIONS, WAV_EXTENSIONS } from './ffmpeg'

/** A warning if the name of an output promises another format than it holds. A name of no known format is free. */
export function misnamedWarnings(path: string, format: 'SOFA' | 'WAV'): string[] {
  const extension = extname(path).slice(1).toLowerCase()
  const others = [...FFMPEG_EXTENSIONS, 'auricle', ...(format === 'WAV' ? ['sofa'] : WAV_EXTENSIONS)]
  return others.includes(extension)
    ? [`${path} is a ${format} file despite its name; end the name in .${format.toLowerCase()}.`]
    : []
}
