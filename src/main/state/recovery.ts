import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { newProject, type Project } from '../../shared/project/project'
import { removeFile } from '../files/disk/held-files'
import { readProject, writeProject } from '../files/project-file'
import type { Services } from '../shell/services'
import { openProject } from './open-project'
import { type Recoverable, RecoveryCopy } from './recovery-copy'

/**
 * The copy of the project. Its runs and left tests have a file of their own, so that an edit costs the same however many there are.
 * The settings remember which project file the copy belongs to.
 */
export function projectRecovery(
  services: Pick<Services, 'userFolder' | 'document' | 'settings' | 'notices'>,
): RecoveryCopy {
  const { userFolder, document, settings, notices } = services
  const [path, runsPath] = ['recovery.auricle', 'recovery-runs.auricle'].map((name) => join(userFolder, name))
  let writtenRuns: Pick<Project, 'listening' | 'leftTests'> | null = null
  const work: Recoverable = {
    name: 'Unsaved work',
    paths: [path, runsPath],
    unsaved: () => (document.unsaved ? [document.project, document.path] : null),
    async write(): Promise<void> {
      const { project, path: recoveryOf } = document
      if (settings.values.recoveryOf !== recoveryOf) {
        // The old copy goes first, so that a crash here never pairs one project with another's file.
        await removeFile(path)
        await settings.change({ recoveryOf })
      }
      const { listening, leftTests } = project
      const isWritten = listening === writtenRuns?.listening && leftTests === writtenRuns.leftTests
      if (listening.length + leftTests.length === 0) await removeFile(runsPath)
      else if (!isWritten || !existsSync(runsPath))
        await writeProject(runsPath, { ...newProject(), listening, leftTests })
      writtenRuns = { listening, leftTests }
      await writeProject(path, { ...project, listening: [], leftTests: [] })
    },
    restore(): void {
      const { project, machine } = readProject(path)
      const { listening, leftTests } = existsSync(runsPath) ? readProject(runsPath).project : project
      openProject(
        services,
        { project: { ...project, listening, leftTests }, machine },
        settings.values.recoveryOf,
        {
          unsaved: true,
          atLaunch: true,
        },
      )
      const { serial } = document
      notices.post(
        'warning',
        'Auricle did not close properly. Your unsaved work is back, so save it now.',
        () => document.serial === serial && document.unsaved,
      )
    },
  }
  return new RecoveryCopy(work, notices)
}
