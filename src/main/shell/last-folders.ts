import { stat } from 'node:fs/promises'
import { dirname, isAbsolute, join } from 'node:path'
import { type FileFilter, SOURCE_FILES } from '../files/file-kinds'
import type { Notices } from '../state/notices'
import type { Settings } from '../state/settings'
import type * as Dialogs from './dialogs'

/**
 * The same dialogs, each opening where its kind of file was last chosen. From version 43, Electron leaves that to the
 * application. A kind goes by its filter's first extension, and a suggested path that has a folder keeps it.
 */
export function withLastFolders(
  dialogs: typeof Dialogs,
  settings: Settings,
  notices: Notices,
): typeof Dialogs {
  async function folderOf({ extensions: [kind] }: FileFilter): Promise<string | undefined> {
    const folder = settings.values.lastFolders[kind]
    const stats = folder ? await stat(folder).catch(() => null) : null
    return stats?.isDirectory() ? folder : undefined
  }

  function note({ extensions: [kind] }: FileFilter, folder: string): void {
    const { lastFolders } = settings.values
    if (lastFolders[kind] !== folder)
      settings.change({ lastFolders: { ...lastFolders, [kind]: folder } }).catch(notices.report)
  }

  return {
    ...dialogs,
    async askFileToOpen(title, filter): Promise<string | null> {
      const path = await dialogs.askFileToOpen(title, filter, await folderOf(filter))
      if (path) note(filter, dirname(path))
      return path
    },
    async askFilesToOpen(title, filter): Promise<string[]> {
      const paths = await dialogs.askFilesToOpen(title, filter, await folderOf(filter))
      if (paths.length > 0) note(filter, dirname(paths[0]))
      return paths
    },
    // With no suggestion, it is a folder of sets.
    async askFolderToOpen(title, suggested): Promise<string | null> {
      if (suggested) return dialogs.askFolderToOpen(title, suggested)
      const folder = await dialogs.askFolderToOpen(title, await folderOf(SOURCE_FILES))
      if (folder) note(SOURCE_FILES, folder)
      return folder
    },
    async askFileToSave(title, filter, suggested): Promise<string | null> {
      const start = isAbsolute(suggested) ? suggested : join((await folderOf(filter)) ?? '', suggested)
      const path = await dialogs.askFileToSave(title, filter, start)
      if (path) note(filter, dirname(path))
      return path
    },
  }
}
