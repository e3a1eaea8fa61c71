import { rm } from 'node:fs/promises'
import { readProject, writeProject } from '../files/project-file'
import { type Recoverable, RecoveryCopy } from './recovery-copy'
import type { Services } from '../shell/services'

/** The copy of the project. The settings remember which file it belongs to. */
export function projectRecovery(path: string, { document, settings, notices }: Services): RecoveryCopy {
  const work: Recoverable = {
    name: 'Unsaved work',
    onChange: (listener) => document.onChange(listener),
    isUnsaved: () => document.unsaved,
    async write(): Promise<void> {
      const { project, path: recoveryOf } = document
      if (settings.values.recoveryOf !== recoveryOf) {
        // The old copy goes first, so that a crash here never pairs one project with another's file.
        await rm(path, { force: true })
        await settings.change({ recoveryOf })
      }
      await writeProject(path, project)
    },
    async restore(): Promise<void> {
      document.open(await readProject(path), settings.values.recoveryOf, { unsaved: true })
      notices.post('warning', 'Auricle did not close properly. Your unsaved work is back, so save it now.')
    },
  }
  return new RecoveryCopy(path, work, notices)
}
