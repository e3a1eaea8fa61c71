import { extname } from 'node:path'
import { changedSource, type SceneView } from '../../../shared/ipc/scene-page'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { PIECE_SAMPLE_RATE_HZ } from '../../../shared/render/sources/pieces'
import type { SceneFilters, SceneSet } from '../../../shared/render/renderers/scene/scene-voice'
import type { SceneSource } from '../../../shared/render/renderers/scene/scene'
import type { FormatSettings } from '../../../shared/render/renderers/scene/settings'
import type { Playback } from '../../audio/client/playback'
import type { Heard, VoiceHandle } from '../../audio/client/take-over'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import { cancel, Cancelled, fractionDone, newTicket, type Ticket } from '../../workers/ticket'
import {
  askAboutUnsavedWork,
  askFilesToOpen,
  askFileToOpen,
  kindOfFile,
  askFileToSave,
  WAV_FILES,
} from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import { newestOnly } from '../../state/newest-only'
import { describeFailure } from '../../state/notices'
import { onPage } from '../../shell/on-page'
import type { ProjectDocument } from '../../state/document'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'
import type { Way } from '../../state/undo-history'
import { SCENE_FILES, SceneDocument } from './scene-document'

const PROGRESS_MS = 150

/** Makes the sound and the plots follow the Lab's scene, while its page is on show. */
export class SceneFeed {
  readonly scene = new SceneDocument(() => this.follow(), { askAboutUnsavedWork, askFileToSave })
  private shown = false
  private method: SceneView['method'] = 'format'
  private voice: VoiceHandle<'scene'> | null = null
  /** The files and starts that the voice was opened with. */
  private sounds = ''
  private sampleRateHz = PIECE_SAMPLE_RATE_HZ
  private format: FormatSettings | null = null
  private filters: Partial<Record<Heard, SceneFilters>> = {}
  private sets: Partial<Record<Heard, SceneSet>> = {}
  private ticket = newTicket()
  private readonly requestDesign: () => void

  constructor(
    private readonly services: Services,
    private readonly source: SourceKeeper,
    private readonly player: Playback,
  ) {
    const { board, document, notices } = services
    this.requestDesign = newestOnly(() => this.design(), notices.report)
    onPage(board, 'scene', (shown) => {
      this.shown = shown
      if (shown) return this.follow()
      cancel(this.ticket)
      this.voice?.release()
      this.voice = this.format = null
      this.filters = {}
      this.sets = {}
    })
    const renewSets = (): void => {
      this.sets = {}
      this.redesign()
    }
    source.onChange(renewSets)
    document.onChange(({ stack, sceneFormat }) => {
      if (stack !== document.project.stack) renewSets()
      else if (sceneFormat !== document.project.sceneFormat) this.redesign()
    })
  }

  readonly intents = {
    openScene: async (): Promise<void> => {
      const path = await askFileToOpen('Open scene', SCENE_FILES)
      if (path) this.warn(await this.scene.open(path))
    },
    saveScene: async (): Promise<void> => void (await this.scene.save()),
    addSceneSources: async (): Promise<void> => {
      const files = await askFilesToOpen('Add sounds', WAV_FILES)
      if (files.length > 0) this.warn(this.scene.add(files))
    },
    removeSceneSource: ({ index }): void =>
      this.scene.edit(this.scene.sources.filter((_, at) => at !== index)),
    changeSceneSource: ({ index, change }): void =>
      this.editSource(
        index,
        (source) => changedSource(source, change),
        `${index} ${Object.keys(change).join()}`,
      ),
    dropScenePath: ({ index }): void => this.editSource(index, (source) => ({ ...source, path: undefined })),
    setSceneFormat: ({ format, gesture }): void => {
      this.scene.endGesture()
      this.services.document.edit({ sceneFormat: format }, gesture)
    },
    setSceneMethod: ({ method }): void => {
      this.method = method
      this.voice?.update({ type: 'method', method })
      this.show()
    },
  } satisfies Partial<IntentHandlers>

  /** The project, but on this page whichever of the scene and the project has the next step that way. */
  documentTo(way: Way): SceneDocument | ProjectDocument {
    const { document } = this.services
    const isScene = this.shown && this.scene.history.orderOfNext(way) > document.history.orderOfNext(way)
    return isScene ? this.scene : document
  }

  /** A sound or a scene that is dropped on the page. False for any other file. */
  async take(path: string): Promise<boolean> {
    if (!this.shown) return false
    if (kindOfFile(path) === 'programme') this.warn(this.scene.add([path]))
    else if (extname(path).toLowerCase() === '.json') this.warn(await this.scene.open(path))
    else return false
    return true
  }

  private warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.services.notices.post('warning', warning)
  }

  private editSource(index: number, edit: (source: SceneSource) => SceneSource, gesture?: string): void {
    const sources = this.scene.sources.map((source, at) => (at === index ? edit(source) : source))
    this.scene.edit(sources, gesture)
  }

  private show(): void {
    this.services.board.show('scene', { ...this.scene.view, method: this.method })
  }

  private follow(): void {
    this.show()
    if (!this.shown) return
    const { sources } = this.scene
    const sounds = JSON.stringify([
      this.scene.view.name,
      sources.map((each) => [each.file, each.startSeconds]),
    ])
    if (this.voice && sounds === this.sounds) this.voice.update({ type: 'placements', placements: sources })
    else this.openVoice(sources)
    this.sounds = sounds
    if (!this.format) this.redesign()
  }

  /** A file that has gone is reported, and the scene stays open to be mended. */
  private measure(sources: readonly SceneSource[]): { sampleRateHz: number; frames: number } {
    const silence = { sampleRateHz: this.sampleRateHz, frames: 0 }
    try {
      const sounds = openSceneSounds(sources)
      sounds.close()
      return sources.length > 0 ? sounds : silence
    } catch (error) {
      this.services.notices.report(error)
      return silence
    }
  }

  private openVoice(setup: readonly SceneSource[]): void {
    const { sampleRateHz, frames } = this.measure(setup)
    const { name } = this.scene.view
    const durationSeconds = frames / sampleRateHz
    this.voice = this.player.takeOver({ kind: 'scene', setup, name, sampleRateHz, durationSeconds })
    this.voice.update({ type: 'method', method: this.method })
    if (sampleRateHz !== this.sampleRateHz) {
      this.sampleRateHz = sampleRateHz
      this.filters = {}
      this.sets = {}
      this.redesign()
    }
    for (const which of ['personal', 'original'] as const) {
      this.sendSet(which)
      this.sendFilters(which)
    }
  }

  private sendFilters(which: Heard): void {
    const filters = this.filters[which]
    if (filters) this.voice?.setFilters(which, { type: 'filters', which, filters })
  }

  private sendSet(which: Heard): void {
    const direct = this.sets[which]
    if (direct) this.voice?.update({ type: which, direct })
  }

  private redesign(): void {
    if (!this.shown) return
    const { board } = this.services
    this.format = this.services.document.project.sceneFormat
    cancel(this.ticket)
    this.ticket = newTicket()
    if (!board.all.scenePlots.busy) board.show('scenePlots', { ...board.all.scenePlots, busy: true })
    this.requestDesign()
  }

  private play(which: Heard, filters: SceneFilters, sampleRateHz: number): void {
    if (!this.shown || sampleRateHz !== this.sampleRateHz) throw new Cancelled()
    this.filters[which] = filters
    this.sendFilters(which)
  }

  private async withProgress(design: () => Promise<SceneFilters>, ticket: Ticket): Promise<SceneFilters> {
    const { board } = this.services
    const show = (preparedFraction?: number): void =>
      board.show('scenePlots', { ...board.all.scenePlots, preparedFraction })
    show(0)
    const timer = setInterval(() => show(fractionDone(ticket)), PROGRESS_MS)
    try {
      return await design()
    } finally {
      clearInterval(timer)
      show()
    }
  }

  /** The set that is heard comes first, as a draft if there is nothing to play yet. The plots come last. */
  private async design(): Promise<void> {
    const { board, document, jobWorker } = this.services
    const { ticket, format, sampleRateHz, sets } = this
    if (!format) return
    if (!this.source.loaded)
      return board.show('scenePlots', {
        busy: false,
        data: null,
        reason: 'No HRTF is loaded. Open one in Shape.',
      })
    const stack = withoutHeadphoneEq(document.project.stack)
    const heard = board.all.transport.heard === 'original' ? 'original' : 'personal'
    try {
      for (const which of [heard, heard === 'personal' ? 'original' : 'personal'] as const) {
        const stages = which === 'personal' ? stack : null
        const request = [stages, format, sampleRateHz, ticket] as const
        const exact = (): Promise<SceneFilters> => jobWorker.calls.sceneFilters(...request)
        const draftFirst = async (): Promise<SceneFilters> => {
          const draft = await jobWorker.calls.sceneDraft(...request)
          if (draft) this.play(which, draft, sampleRateHz)
          return exact()
        }
        const isFirst = !this.filters.personal && !this.filters.original
        this.play(which, await (isFirst ? this.withProgress(draftFirst, ticket) : exact()), sampleRateHz)
        if (sets[which]) continue
        sets[which] = await jobWorker.calls.sceneSet(stages, sampleRateHz, ticket)
        if (sets === this.sets) this.sendSet(which)
      }
      const data = await jobWorker.calls.scenePlots(stack, format, sampleRateHz, ticket)
      board.show('scenePlots', { busy: ticket !== this.ticket, data, reason: null })
    } catch (error) {
      if (!(error instanceof Cancelled))
        board.show('scenePlots', { busy: false, data: null, reason: describeFailure(error) })
    }
  }
}
