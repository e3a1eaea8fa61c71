import { extname } from 'node:path'
import { WAV_EXTENSIONS } from '../programme/ffmpeg'

const EXTENSIONS = { SOFA: ['sofa'], WAV: WAV_EXTENSIONS, JSON: ['json'], text: ['txt'] }
/** Endings that promise no format: a version such as `.v2` or `.1`, a long word, or a scratch file's. */
const FREE = /^(v?\d+|tmp|temp|part|out|.{8,}|.*\W.*|)$/

/** A warning if the name of an output promises another format than it holds. */
export function misnamedWarnings(path: string, format: keyof typeof EXTENSIONS): string[] {
  const extension = extname(path).slice(1).toLowerCase()
  const own = EXTENSIONS[format]
  if (own.includes(extension) || FREE.test(extension)) return []
  const next =
    extension === 'mhr' ? " OpenAL Soft's makemhr makes an .mhr file from the export for makemhr." : ''
  return [`${path} is a ${format} file despite its name; end the name in .${own[0]}.${next}`]
}
