import { extname } from 'node:path'
import { computed, shallowRef } from '@vue/reactivity'
import { changedSource, type ScenePlotsView, type SceneView } from '../../../shared/ipc/scene-page'
import type { SceneSource } from '../../../shared/render/renderers/scene/scene'
import { PIECE_SAMPLE_RATE_HZ } from '../../../shared/render/sources/pieces'
import { kindOfFile, WAV_FILES } from '../../files/file-kinds'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { activityView } from '../../state/activity'
import { derive } from '../../state/derive'
import type { ProjectDocument } from '../../state/document'
import type { Way } from '../../state/undo-history'
import { deriveSceneRenderers, type SceneRenderers } from './renderers'
import { SCENE_FILES, SceneDocument } from './scene-document'

/** The Lab's scene. While its page is on show, it has the headphones, and its plots follow it. */
export class SceneController {
  readonly document: SceneDocument
  private readonly method = shallowRef<SceneView['method']>('format')
  private readonly renderers: SceneRenderers

  constructor(private readonly services: Services) {
    this.document = new SceneDocument(services.dialogs)
    const measured = derive({
      priority: 'audible',
      inputs: () =>
        this.shown ? this.document.sources.map(({ file, startSeconds }) => ({ file, startSeconds })) : null,
      run(sounds) {
        const opened = openSceneSounds(sounds)
        opened.close()
        return sounds.length > 0 ? { sounds, sampleRateHz: opened.sampleRateHz, frames: opened.frames } : null
      },
    })
    // A file that has gone is reported, and the scene stays open to be mended.
    services.notices.follow('error', () => measured.problem)
    const rateHz = computed((last: number = PIECE_SAMPLE_RATE_HZ) => measured.value?.sampleRateHz ?? last)
    this.renderers = deriveSceneRenderers(services, () => (this.shown ? rateHz.value : null))
    services.activities.offer(() => {
      if (!this.shown) return null
      const [sampleRateHz, { sounds, frames = 0 }] = [rateHz.value, measured.value ?? {}]
      const heard = this.renderers.of(this.method.value)
      return {
        ...heard,
        kind: 'scene',
        sampleRateHz,
        view: activityView(this.document.view.name, frames / sampleRateHz),
        source: sounds ? { kind: 'scene', sounds, sampleRateHz, channels: sounds.length } : null,
        placements: this.document.sources,
      }
    })
  }

  readonly views = {
    scene: (): SceneView => ({ ...this.document.view, method: this.method.value }),
    scenePlots: (): ScenePlotsView => this.renderers.plots(),
  }

  readonly intents = {
    openScene: async (): Promise<void> => {
      const path = await this.services.dialogs.askFileToOpen('Open scene', SCENE_FILES)
      if (path) this.warn(await this.document.open(path))
    },
    saveScene: async (): Promise<void> => void (await this.document.save()),
    addSceneSources: async (): Promise<void> => {
      const files = await this.services.dialogs.askFilesToOpen('Add sounds', WAV_FILES)
      if (files.length > 0) this.warn(this.document.add(files))
    },
    removeSceneSource: ({ index }): void =>
      this.document.edit(this.document.sources.filter((_, at) => at !== index)),
    changeSceneSource: ({ index, change }): void =>
      this.editSource(
        index,
        (source) => changedSource(source, change),
        `${index} ${Object.keys(change).join()}`,
      ),
    dropScenePath: ({ index }): void => this.editSource(index, (source) => ({ ...source, path: undefined })),
    setSceneFormat: ({ format, gesture }): void => {
      this.document.endGesture()
      this.services.document.edit({ sceneFormat: format }, gesture)
    },
    setSceneMethod: ({ method }): void => void (this.method.value = method),
  } satisfies Partial<IntentHandlers>

  /** The project, but on this page whichever of the scene and the project has the next step that way. */
  documentTo(way: Way): SceneDocument | ProjectDocument {
    const { document } = this.services
    const isScene = this.shown && this.document.history.orderOfNext(way) > document.history.orderOfNext(way)
    return isScene ? this.document : document
  }

  /** A sound or a scene that is dropped on the page. False for any other file. */
  async take(path: string): Promise<boolean> {
    if (!this.shown) return false
    if (kindOfFile(path) === 'programme') this.warn(this.document.add([path]))
    else if (extname(path).toLowerCase() === '.json') this.warn(await this.document.open(path))
    else return false
    return true
  }

  private warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.services.notices.post('warning', warning)
  }

  private editSource(index: number, edit: (source: SceneSource) => SceneSource, gesture?: string): void {
    const sources = this.document.sources.map((source, at) => (at === index ? edit(source) : source))
    this.document.edit(sources, gesture)
  }

  private get shown(): boolean {
    return this.services.activities.state.page === 'scene'
  }
}
