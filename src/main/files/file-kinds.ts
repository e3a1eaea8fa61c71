import { extname } from 'node:path'
import { mayBeAdm } from './adm/reader'
import { FFMPEG_EXTENSIONS, WAV_EXTENSIONS } from './programme/ffmpeg'
import { looksLikeHesuvi } from './sets/hesuvi-reader'
import { fieldOfTracks } from './programme/ambisonics'
import { openWav } from './wav/reader'
import { windowsNameProblem } from './disk/windows-names'

export interface FileFilter {
  name: string
  extensions: string[]
}

export const FILE_KINDS = {
  source: { name: 'SOFA files', extensions: ['sofa'] },
  project: { name: 'Auricle projects', extensions: ['auricle'] },
  programme: { name: 'Audio files', extensions: [...WAV_EXTENSIONS, 'amb', ...FFMPEG_EXTENSIONS] },
  headphoneEq: { name: 'EQ text', extensions: ['txt', 'csv'] },
  testSetup: { name: 'Set-ups of listening tests', extensions: ['auricle-test'] },
} satisfies Record<string, FileFilter>

/** What the dialogs that open an HRTF offer. */
export const SOURCE_FILES: FileFilter = {
  name: 'SOFA and HeSuVi files',
  extensions: ['sofa', 'wav'],
}

export const WAV_FILES: FileFilter = { name: 'WAV files', extensions: WAV_EXTENSIONS }

export type FileKind = keyof typeof FILE_KINDS

/** A short master, or a room's response in Ambisonics, can have a set's channels and its shape. */
function saysItIsImmersive(path: string): boolean {
  const wav = openWav(path)
  wav.close()
  return mayBeAdm(wav.header) || fieldOfTracks(path, wav.header.ixml.tracks) !== null
}

export function kindOfFile(path: string): FileKind | undefined {
  return extname(path).toLowerCase() === '.wav' && looksLikeHesuvi(path) && !saysItIsImmersive(path)
    ? 'source'
    : kindOfName(path)
}

/** Reads no file, so it takes a HeSuVi set for a programme. */
export function kindOfName(path: string): FileKind | undefined {
  const extension = extname(path).slice(1).toLowerCase()
  return (Object.keys(FILE_KINDS) as FileKind[]).find((kind) =>
    FILE_KINDS[kind].extensions.includes(extension),
  )
}

/** A name to suggest, without extension, that every system accepts. */
export function fileNameOf(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['untitled']
  const name = words.join('-').slice(0, 80)
  return windowsNameProblem(name) ? `${name}-1` : name
}
