import { basename } from 'node:path'
import type { IntentPayload } from '../../../shared/ipc/intents'
import { newProject } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { FILE_KINDS, type FileKind, kindOfFile, SOURCE_FILES } from '../../files/file-kinds'
import { programmeOfFiles } from '../../files/programme/programmes'
import { readProject, writeProject } from '../../files/project-file'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { openProject } from '../../state/open-project'
import { PendingWrites } from '../../state/pending-writes'
import { loadHeadphoneEq } from '../monitor/headphone-eq'
import type { ProgrammeLoader } from '../monitor/programme'
import { audioFilesIn, isFolder } from './dropped-folder'
import { suggestPath } from './suggested-path'

const OPEN_TITLES: Record<IntentPayload<'open'>['kind'], string> = {
  source: 'Open HRTF',
  project: 'Open project',
  programme: 'Open programme',
}

/** Only the worker that reads a SOFA file can tell, and it answers with this advice. */
function isHeadphoneMeasurement(error: unknown): boolean {
  return error instanceof Refusal && error.message.endsWith('load it as a headphone EQ.')
}

/** Opening and saving. Every path here comes from a dialog, a drop, the command line or the recent files. */
export class ProjectFiles {
  private readonly saves = new PendingWrites()

  constructor(
    private readonly services: Services,
    private readonly programme: ProgrammeLoader,
  ) {}

  readonly intents = {
    newProject: async (): Promise<void> => {
      if (await this.mayLeaveProject()) this.services.document.open(newProject(), null)
    },
    open: async ({ kind }): Promise<void> => {
      if (kind === 'programme')
        return this.openProgramme(
          await this.services.dialogs.askFilesToOpen(OPEN_TITLES[kind], FILE_KINDS[kind]),
        )
      const path = await this.services.dialogs.askFileToOpen(
        OPEN_TITLES[kind],
        kind === 'source' ? SOURCE_FILES : FILE_KINDS[kind],
      )
      if (path) await this.open(path, kind)
    },
    useBundledSource: (): void => this.services.source.useBundled(),
    locateSource: (): Promise<void> => this.locateSource(),
    setSourceReading: (change): Promise<void> => this.services.source.reread(change),
    save: async (): Promise<void> => void (await this.save(this.services.document.path)),
    saveAs: async (): Promise<void> => void (await this.save(null)),
  } satisfies Partial<IntentHandlers>

  async open(path: string, askedFor?: FileKind): Promise<void> {
    if (!askedFor && isFolder(path)) return this.openProgramme(audioFilesIn(path))
    const kind = askedFor ?? kindOfFile(path)
    if (kind === 'headphoneEq') return this.openHeadphoneEq(path)
    if (kind === 'source') {
      try {
        await this.services.source.open(path)
      } catch (error) {
        if (!askedFor && isHeadphoneMeasurement(error)) return this.openHeadphoneEq(path)
        throw error
      }
    } else if (kind === 'programme') await this.programme.choose({ kind: 'file', path })
    else if (kind === 'project') await this.openProject(path)
    else
      throw new Refusal(
        `${basename(path)} is not a .sofa, .auricle or audio file, or a headphone EQ's .txt or .csv, so Auricle cannot open it.`,
      )
    await this.services.settings.noteRecentFile(path, kind)
  }

  /** Several files are the stems of one programme. They are no recent file, since one stem would open alone. */
  async openProgramme(paths: readonly string[]): Promise<void> {
    if (paths.length > 1) await this.programme.choose(programmeOfFiles(paths))
    else if (paths.length === 1) await this.open(paths[0], 'programme')
  }

  /** Offers to save unsaved work. False if the user would rather stay. */
  async mayLeaveProject(): Promise<boolean> {
    const { document } = this.services
    await this.saves.succeeded()
    if (!document.unsaved) return true
    const answer = await this.services.dialogs.askAboutUnsavedWork(document.view.name)
    return answer === 'save' ? this.save(document.path) : answer === 'discard'
  }

  private async openProject(path: string): Promise<void> {
    readProject(path)
    // Read again after the question, since the answer may have saved to this very file.
    if (await this.mayLeaveProject()) openProject(this.services, readProject(path), path)
  }

  private async openHeadphoneEq(path: string): Promise<void> {
    const name = await loadHeadphoneEq(this.services, path)
    this.services.notices.post('success', `${name} is among your headphone EQs, and is switched on.`)
  }

  private async locateSource(): Promise<void> {
    const { source } = this.services.document.project
    const path = await this.services.dialogs.askFileToOpen("Locate the project's HRTF", SOURCE_FILES)
    if (!path) return
    const reading = source.kind === 'file' ? source.reading : undefined
    const found = (await this.services.source.open(path, reading)).source
    if (source.kind === 'file' && found.kind === 'file' && found.sha256 !== source.sha256)
      this.services.notices.post(
        'warning',
        `${basename(path)} differs from the file that this project was made with, so it may sound different.`,
        () => this.services.document.project.source === found,
      )
  }

  private async save(knownPath: string | null): Promise<boolean> {
    const { document, settings } = this.services
    const path =
      knownPath ??
      (await this.services.dialogs.askFileToSave(
        'Save project',
        FILE_KINDS.project,
        suggestPath(document, '.auricle'),
      ))
    if (!path) return false
    const { project, serial } = document
    await this.saves.add(async () => {
      await writeProject(path, project)
      if (document.serial === serial) document.markSaved(project, path)
    })
    await settings.noteRecentFile(path, 'project')
    return true
  }
}
