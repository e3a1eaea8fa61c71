import { existsSync } from 'node:fs'
import { basename, extname } from 'node:path'
import { BrowserWindow, clipboard, dialog } from 'electron'
import type { FileFilter } from '../files/file-kinds'

function parent(): BrowserWindow {
  const [window] = BrowserWindow.getAllWindows()
  if (!window) throw new Error('A dialog needs the window')
  return window
}

/** Null if the user cancels. */
export async function askFileToOpen(
  title: string,
  filter: FileFilter,
  defaultPath?: string,
): Promise<string | null> {
  const filters = [filter, { name: 'All files', extensions: ['*'] }]
  const { filePaths } = await dialog.showOpenDialog(parent(), {
    title,
    defaultPath,
    filters,
    properties: ['openFile'],
  })
  return filePaths[0] ?? null
}

/** Null if the user cancels. */
export async function askFolderToOpen(title: string, defaultPath?: string): Promise<string | null> {
  const { filePaths } = await dialog.showOpenDialog(parent(), {
    title,
    defaultPath,
    properties: ['openDirectory', 'createDirectory'],
  })
  return filePaths[0] ?? null
}

/** Empty if the user cancels. */
export async function askFilesToOpen(
  title: string,
  filter: FileFilter,
  defaultPath?: string,
): Promise<string[]> {
  const filters = [filter, { name: 'All files', extensions: ['*'] }]
  const properties: ('openFile' | 'multiSelections')[] = ['openFile', 'multiSelections']
  return (await dialog.showOpenDialog(parent(), { title, defaultPath, filters, properties })).filePaths
}

/** Null if the user cancels. The path always ends in the filter's extension. */
export async function askFileToSave(
  title: string,
  filter: FileFilter,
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

export function copyText(text: string): void {
  void clipboard.writeText(text)
}
