import { existsSync } from 'node:fs'
import { basename, extname } from 'node:path'
import { BrowserWindow, dialog } from 'electron'
import { FFMPEG_EXTENSIONS, WAV_EXTENSIONS } from '../files/ffmpeg'
import { looksLikeHesuvi } from '../files/hesuvi-reader'

export const FILE_KINDS = {
  source: { name: 'SOFA files', extensions: ['sofa'] },
  project: { name: 'Auricle projects', extensions: ['auricle'] },
  programme: { name: 'Audio files', extensions: [...WAV_EXTENSIONS, ...FFMPEG_EXTENSIONS] },
} satisfies Record<string, Electron.FileFilter>

/** What the dialogs that open an HRTF offer. */
export const SOURCE_FILES: Electron.FileFilter = {
  name: 'SOFA and HeSuVi files',
  extensions: ['sofa', 'wav'],
}

export const WAV_FILES: Electron.FileFilter = { name: 'WAV files', extensions: WAV_EXTENSIONS }

export type FileKind = keyof typeof FILE_KINDS

export function kindOfFile(path: string): FileKind | undefined {
  const extension = extname(path).slice(1).toLowerCase()
  if (extension === 'wav' && looksLikeHesuvi(path)) return 'source'
  return (Object.keys(FILE_KINDS) as FileKind[]).find((kind) =>
    FILE_KINDS[kind].extensions.includes(extension),
  )
}

/** A name to suggest, without extension, that every system accepts. */
export function fileNameOf(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['untitled']
  return words.join('-').slice(0, 80)
}

function parent(): BrowserWindow {
  const [window] = BrowserWindow.getAllWindows()
  if (!window) throw new Error('A dialog needs the window')
  return window
}

/** Null if the user cancels. */
export async function askFileToOpen(title: string, filter: Electron.FileFilter): Promise<string | null> {
  const filters = [filter, { name: 'All files', extensions: ['*'] }]
  const { filePaths } = await dialog.showOpenDialog(parent(), { title, filters, properties: ['openFile'] })
  return filePaths[0] ?? null
}

/** Null if the user cancels. */
export async function askFolderToOpen(title: string): Promise<string | null> {
  const { filePaths } = await dialog.showOpenDialog(parent(), { title, properties: ['openDirectory'] })
  return filePaths[0] ?? null
}

/** Empty if the user cancels. */
export async function askFilesToOpen(title: string, filter: Electron.FileFilter): Promise<string[]> {
  const filters = [filter, { name: 'All files', extensions: ['*'] }]
  const properties: ('openFile' | 'multiSelections')[] = ['openFile', 'multiSelections']
  return (await dialog.showOpenDialog(parent(), { title, filters, properties })).filePaths
}

/** Null if the user cancels. The path always ends in the filter's extension. */
export async function askFileToSave(
  title: string,
  filter: Electron.FileFilter,
  defaultPath: string,
): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
    title,
    defaultPath,
    filters: [filter],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  })
  if (canceled || !filePath) return null
  if (filter.extensions.includes(extname(filePath).slice(1).toLowerCase())) return filePath
  const completed = `${filePath}.${filter.extensions[0]}`
  // The system asked about replacing the name as typed, not about this one.
  return !existsSync(completed) || (await confirm(`Replace ${basename(completed)}?`, 'Replace'))
    ? completed
    : null
}

export async function confirm(message: string, action: string): Promise<boolean> {
  const options = { type: 'question' as const, message, buttons: [action, 'Cancel'], cancelId: 1 }
  return (await dialog.showMessageBox(parent(), options)).response === 0
}

export async function askAboutUnsavedWork(name: string): Promise<'save' | 'discard' | 'cancel'> {
  const { response } = await dialog.showMessageBox(parent(), {
    type: 'question',
    message: `Save the changes to ${name}?`,
    buttons: ['Save', "Don't save", 'Cancel'],
    defaultId: 0,
    cancelId: 2,
  })
  return (['save', 'discard'] as const)[response] ?? 'cancel'
}
