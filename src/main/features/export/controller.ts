import { basename, dirname, join, parse } from 'node:path'
import { type ExportSettings, extensionOf, plainSettings } from '../../../shared/hrtf/export-targets'
import { Refusal } from '../../../shared/refusal'
import { acousticsOf } from '../../../shared/render/room/settings'
import { bundledSetPath } from '../../files/resources'
import { refuseToReplaceInput } from '../../files/same-file'
import { askFileToSave, FILE_KINDS, WAV_FILES } from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import { PendingWrites } from '../../state/pending-writes'
import type { PlaybackFeed } from '../monitor/controller'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'
import { suggestPath } from '../project/suggested-path'

interface ExportChoice {
  readonly settings: ExportSettings
  readonly inRoom: boolean
}

/** Exporting the personal set, and bouncing the programme through it. */
export class ExportActions {
  private readonly writes = new PendingWrites()
  private lastExport: ExportChoice = { settings: plainSettings('sofa'), inRoom: false }

  constructor(
    private readonly services: Services,
    private readonly source: SourceKeeper,
    private readonly playback: PlaybackFeed,
  ) {}

  readonly intents = {
    bounce: (): Promise<void> => this.bounce(),
    askForExport: (): void => this.openDialog(false),
    exportAgain: (): Promise<void> => this.exportSet(this.lastExport),
    exportSet: (choice): Promise<void> => this.exportSet((this.lastExport = choice)),
    askForRoomExport: (): void => this.openDialog(true),
  } satisfies Partial<IntentHandlers>

  /** Waits for the files that are being written. False if one failed. */
  finish(): Promise<boolean> {
    return this.writes.succeeded()
  }

  private openDialog(withRoom: boolean): void {
    const { board } = this.services
    this.requireSource()
    board.show('exportRequests', { count: board.all.exportRequests.count + 1, withRoom })
  }

  private async exportSet({ settings, inRoom }: ExportChoice): Promise<void> {
    const { document, jobs, jobWorker, notices } = this.services
    this.requireSource()
    const extension = extensionOf(settings.target)
    const path = await askFileToSave(
      'Export',
      extension === 'sofa' ? FILE_KINDS.source : WAV_FILES,
      suggestPath(document, `-${inRoom ? 'room' : 'personal'}.${extension}`),
    )
    if (!path) return
    this.checkTarget(path)
    const { stack, room } = document.project
    const directions = this.playback.room.format?.directions ?? []
    const { notices: warnings, companion } = await jobs.run(`Exporting ${basename(path)}`, (ticket) =>
      this.writes.watch(
        inRoom
          ? jobWorker.calls.exportRoom(path, stack, settings, acousticsOf(room), directions, ticket)
          : jobWorker.calls.exportSet(path, stack, settings, ticket),
      ),
    )
    const done = `Exported ${basename(path)}${companion ? ` and ${basename(companion)}` : ''}.`
    // One notice, since a warning outlasts a success and alone would read as a failure.
    notices.post(warnings.length > 0 ? 'warning' : 'success', [done, ...warnings].join(' '))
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
      join(dirname(suggestPath(document, '')), `${stem}-binaural.wav`),
    )
    const programme = this.playback.playable.current
    if (!path || !programme) return
    this.checkTarget(path)
    const { project } = document
    const { heard, programme: playing } = board.all.transport
    const channels = playing?.channels ?? []
    const anySolo = channels.some(({ solo }) => solo)
    const sounding = channels.map(({ solo, mute }) => !mute && (solo || !anySolo))
    const { peakDbfs } = await jobs.run(`Bouncing ${basename(path)}`, (ticket) =>
      this.writes.watch(jobWorker.calls.bounce({ path, project, programme, heard, sounding }, ticket)),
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

  private checkTarget(path: string): void {
    // The source may have changed behind the dialog, and the worker still holds the one before.
    this.requireSource()
    const { source, room, programme } = this.services.document.project
    if (programme.kind === 'file') refuseToReplaceInput(path, programme.path)
    if (room.measured) refuseToReplaceInput(path, room.measured.path)
    refuseToReplaceInput(path, source.kind === 'file' ? source.path : bundledSetPath())
  }

  private requireSource(): void {
    if (!this.source.loaded) throw new Refusal('No HRTF is loaded: choose Open HRTF… first.')
  }
}
