import { basename, dirname, join, parse } from 'node:path'
import { type ExportSettings, extensionOf, plainSettings } from '../../shared/hrtf/export-targets'
import { newProject } from '../../shared/project/project'
import { Refusal } from '../../shared/refusal'
import { readProject, writeProject } from '../files/project-file'
import { bundledSetPath } from '../files/resources'
import { refuseToReplaceInput } from '../files/same-file'
import {
  askAboutUnsavedWork,
  askFileToOpen,
  askFileToSave,
  FILE_KINDS,
  type FileKind,
  kindOfFile,
  SOURCE_FILES,
  WAV_FILES,
} from './dialogs'
import type { IntentHandlers } from './ipc'
import { PendingWrites } from './pending-writes'
import type { PlaybackFeed } from './playback-feed'
import type { Services } from './services'
import { acousticsOf } from '../../shared/rendering/room/settings'
import type { SourceKeeper } from './source-keeper'

const OPEN_TITLES: Record<FileKind, string> = {
  source: 'Open HRTF',
  project: 'Open project',
  programme: 'Open programme',
}

/** The File menu. Every path here comes from a dialog, a drop, the command line or the recent files. */
export class FileActions {
  private readonly saves = new PendingWrites()
  private readonly exports = new PendingWrites()
  private lastExport = { settings: plainSettings('sofa'), inRoom: false }

  constructor(
    private readonly services: Services,
    private readonly source: SourceKeeper,
    private readonly playback: PlaybackFeed,
  ) {}

  readonly intents = {
    newProject: async (): Promise<void> => {
      const { document } = this.services
      if (await this.mayLeaveProject())
        document.open({ ...newProject(), monitor: document.project.monitor }, null)
    },
    open: async ({ kind }): Promise<void> => {
      const path = await askFileToOpen(OPEN_TITLES[kind], kind === 'source' ? SOURCE_FILES : FILE_KINDS[kind])
      if (path) await this.open(path, kind)
    },
    useBundledSource: (): void => this.source.useBundled(),
    locateSource: (): Promise<void> => this.locateSource(),
    save: async (): Promise<void> => void (await this.save(this.services.document.path)),
    saveAs: async (): Promise<void> => void (await this.save(null)),
    bounce: (): Promise<void> => this.bounce(),
    askForExport: (): void =>
      this.services.board.show('exportRequests', this.services.board.all.exportRequests + 1),
    exportSofa: (): Promise<void> => this.exportSet(this.lastExport),
    exportSet: (choice): Promise<void> => this.exportSet((this.lastExport = choice)),
    exportRoom: (): Promise<void> => this.exportSet({ settings: plainSettings('sofa'), inRoom: true }),
  } satisfies Partial<IntentHandlers>

  async open(path: string, kind = kindOfFile(path)): Promise<void> {
    if (kind === 'source') await this.source.open(path)
    else if (kind === 'programme') await this.playback.choose({ kind: 'file', path })
    else if (kind === 'project') await this.openProject(path)
    else
      throw new Refusal(
        `${basename(path)} is not a .sofa, .auricle or audio file, so Auricle cannot open it.`,
      )
    await this.services.settings.noteRecentFile(path)
  }

  /** Lets exports finish, then offers to save. False if one failed, or if the user would rather stay. */
  async mayQuit(): Promise<boolean> {
    return (await this.exports.succeeded()) && this.mayLeaveProject()
  }

  /** Offers to save unsaved work. False if the user would rather stay. */
  private async mayLeaveProject(): Promise<boolean> {
    const { document } = this.services
    await this.saves.succeeded()
    if (!document.unsaved) return true
    const answer = await askAboutUnsavedWork(document.view.name)
    return answer === 'save' ? this.save(document.path) : answer === 'discard'
  }

  private async openProject(path: string): Promise<void> {
    await readProject(path)
    // Read again after the question, since the answer may have saved to this very file.
    if (await this.mayLeaveProject()) this.services.document.open(await readProject(path), path)
  }

  private async locateSource(): Promise<void> {
    const { source } = this.services.document.project
    const path = await askFileToOpen("Locate the project's HRTF", SOURCE_FILES)
    if (!path) return
    const found = (await this.source.open(path)).source
    if (source.kind === 'file' && found.kind === 'file' && found.sha256 !== source.sha256)
      this.services.notices.post(
        'warning',
        `${basename(path)} differs from the file that this project was made with, so it may sound different.`,
      )
  }

  private async save(knownPath: string | null): Promise<boolean> {
    const { document, settings } = this.services
    const path =
      knownPath ?? (await askFileToSave('Save project', FILE_KINDS.project, this.suggest('.auricle')))
    if (!path) return false
    const { project } = document
    await this.saves.add(async () => {
      await writeProject(path, project)
      document.markSaved(project, path)
    })
    await settings.noteRecentFile(path)
    return true
  }

  private async exportSet({
    settings,
    inRoom,
  }: {
    settings: ExportSettings
    inRoom: boolean
  }): Promise<void> {
    const { document, jobs, jobWorker, notices } = this.services
    this.requireSource()
    const extension = extensionOf(settings.target)
    const path = await askFileToSave(
      'Export',
      extension === 'sofa' ? FILE_KINDS.source : WAV_FILES,
      this.suggest(`-${inRoom ? 'room' : 'personal'}.${extension}`),
    )
    if (!path) return
    // The source may have changed behind the dialog, and the worker still holds the one before.
    this.requireSource()
    const { source, stack, room, programme } = document.project
    const directions = this.playback.room.format?.directions ?? []
    if (programme.kind === 'file') refuseToReplaceInput(path, programme.path)
    if (room.measured) refuseToReplaceInput(path, room.measured.path)
    refuseToReplaceInput(path, source.kind === 'file' ? source.path : bundledSetPath())
    const { notices: warnings, companion } = await jobs.run(`Exporting ${basename(path)}`, (ticket) =>
      this.exports.watch(
        inRoom
          ? jobWorker.calls.exportRoom(path, stack, settings, acousticsOf(room), directions, ticket)
          : jobWorker.calls.exportSet(path, stack, settings, ticket),
      ),
    )
    notices.post('success', `Exported ${basename(path)}${companion ? ` and ${basename(companion)}` : ''}.`)
    if (warnings.length > 0) notices.post('warning', warnings.join(' '))
  }

  private async bounce(): Promise<void> {
    const { board, document, jobs, jobWorker, notices } = this.services
    this.requireSource()
    const shown = board.all.transport.programme
    if (!shown || shown.id === 'voice' || shown.id === 'live')
      throw new Refusal('Only a file or a built-in programme can be bounced, so choose one first.')
    const stem = shown.id === 'file' ? parse(shown.name).name : shown.id
    const path = await askFileToSave(
      'Bounce',
      WAV_FILES,
      join(dirname(this.suggest('')), `${stem}-binaural.wav`),
    )
    const programme = this.playback.playable.current
    if (!path || !programme) return
    this.requireSource()
    const { project } = document
    if (project.programme.kind === 'file') refuseToReplaceInput(path, project.programme.path)
    if (project.source.kind === 'file') refuseToReplaceInput(path, project.source.path)
    const { heard, programme: playing } = board.all.transport
    const channels = playing?.channels ?? []
    const anySolo = channels.some(({ solo }) => solo)
    const sounding = channels.map(({ solo, mute }) => !mute && (solo || !anySolo))
    const { peakDbfs } = await jobs.run(`Bouncing ${basename(path)}`, (ticket) =>
      this.exports.watch(jobWorker.calls.bounce({ path, project, programme, heard, sounding }, ticket)),
    )
    const level =
      peakDbfs === -Infinity
        ? 'is silent'
        : `peaks at ${peakDbfs > 0 ? '+' : '−'}${Math.abs(peakDbfs).toFixed(1)} dBFS`
    if (peakDbfs > 0)
      notices.post(
        'warning',
        `Bounced ${basename(path)}. It ${level}, which a float file keeps but a player may clip.`,
      )
    else notices.post('success', `Bounced ${basename(path)}. It ${level}.`)
  }

  private requireSource(): void {
    if (!this.source.loaded) throw new Refusal('No HRTF is loaded, so there is nothing to export.')
  }

  /** A file name after the project's, or else after the source's, in the same folder. */
  private suggest(ending: string): string {
    const { path, project } = this.services.document
    const model = path ?? (project.source.kind === 'file' ? project.source.path : null)
    return model ? join(dirname(model), parse(model).name + ending) : `KEMAR${ending}`
  }
}
