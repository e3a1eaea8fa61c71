import { basename, extname } from 'node:path'
import { computed, shallowRef } from '@vue/reactivity'
import type { Direction } from '../../../shared/hrtf/direction'
import {
  changedSource,
  type ScenePlotsView,
  type SceneView,
  type SoundView,
} from '../../../shared/ipc/scene-page'
import { withPath } from '../../../shared/render/renderers/scene/paths'
import { directionAt } from '../../../shared/render/renderers/scene/placement'
import { MOST_FILTERS_SHOWN } from '../../../shared/render/renderers/scene/plot-data'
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
import { inspectSound } from './sound-files'

/** The Lab's scene. While its page is on show, it has the headphones, and its plots follow it. */
export class SceneController {
  readonly document: SceneDocument
  private readonly method = shallowRef<SceneView['method']>('format')
  private readonly renderers: SceneRenderers
  /** Counts the times that the files are to be looked at again, though their names are the same. */
  private readonly looks = shallowRef(0)
  private readonly sounds: () => ReadonlyMap<string, SoundView> | null

  constructor(private readonly services: Services) {
    this.document = new SceneDocument(services.dialogs)
    const inspected = derive({
      priority: 'audible',
      inputs: () =>
        this.shown ? { files: this.document.sources.map(({ file }) => file), looks: this.looks.value } : null,
      run: ({ files }) => new Map([...new Set(files)].map((file) => [file, inspectSound(file)])),
    })
    this.sounds = () => inspected.value
    const measured = derive({
      priority: 'audible',
      inputs: () =>
        this.shown
          ? {
              sounds: this.document.sources.map(({ file, startSeconds }) => ({ file, startSeconds })),
              looks: this.looks.value,
            }
          : null,
      run({ sounds }) {
        const opened = openSceneSounds(sounds)
        opened.close()
        return sounds.length > 0 ? { sounds, sampleRateHz: opened.sampleRateHz, frames: opened.frames } : null
      },
    })
    // A file that has gone is reported, and the scene stays open to be mended.
    services.notices.follow('error', () => measured.problem)
    const rateHz = computed((last: number = PIECE_SAMPLE_RATE_HZ) => measured.value?.sampleRateHz ?? last)
    this.renderers = deriveSceneRenderers(
      services,
      () => (this.shown ? rateHz.value : null),
      () => this.directDirections(),
    )
    services.activities.offer(() => {
      if (!this.shown) return null
      const [sampleRateHz, { sounds, frames = 0 }] = [rateHz.value, measured.value ?? {}]
      const heard = this.renderers.of(this.method.value)
      return {
        ...heard,
        // With no sound to play, Play is off.
        renderers: sounds ? heard.renderers : {},
        kind: 'scene',
        sampleRateHz,
        view: activityView(this.document.view.name, frames / sampleRateHz),
        source: sounds ? { kind: 'scene', sounds, sampleRateHz, channels: sounds.length } : null,
        placements: this.document.sources,
        lab: {
          sources: this.document.sources,
          design:
            this.method.value === 'format'
              ? { kind: 'format', settings: services.document.project.sceneFormat }
              : { kind: 'direct' },
        },
      }
    })
  }

  readonly views = {
    scene: (): SceneView => ({
      ...this.document.view,
      sounds: this.document.sources.flatMap(({ file }) => this.sounds()?.get(file) ?? []),
      method: this.method.value,
    }),
    scenePlots: (): ScenePlotsView => this.renderers.plots(),
  }

  readonly intents = {
    openScene: async (): Promise<void> => {
      const path = await this.services.dialogs.askFileToOpen('Open scene', SCENE_FILES)
      if (path) await this.open(path)
    },
    saveScene: async (): Promise<void> => void (await this.document.saveAs()),
    locateSceneSound: async ({ index }): Promise<void> => {
      const lost = this.document.sources.at(index)?.file
      const found = lost && (await this.services.dialogs.askFileToOpen(`Locate ${basename(lost)}`, WAV_FILES))
      if (!lost || !found) return
      this.warn(this.document.relink(lost, found))
      this.looks.value++
    },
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
    setScenePath: ({ index, path, gesture }): void =>
      // The window names each drag, and a recording may pause for any time.
      this.editSource(index, (source) => withPath(source, path), gesture && `${index} ${gesture}`, Infinity),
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
    else if (extname(path).toLowerCase() === '.json') await this.open(path)
    else return false
    return true
  }

  /** Save and Save as, which on this page are the scene's. Its format is in the project, so Save keeps that too. */
  saveIntents(
    project: Pick<IntentHandlers, 'save' | 'saveAs'>,
  ): Pick<IntentHandlers, 'save' | 'saveAs' | 'saveProject'> {
    const { activities, document } = this.services
    const isScene = (): boolean => activities.current.kind === 'scene'
    return {
      saveProject: project.save,
      save: async (nothing): Promise<void> => {
        if (!isScene() || ((await this.document.save()) && document.path && document.unsaved))
          await project.save(nothing)
      },
      saveAs: (nothing) => (isScene() ? this.intents.saveScene() : project.saveAs(nothing)),
    }
  }

  private async open(path: string): Promise<void> {
    this.warn(await this.document.open(path))
    this.looks.value++
  }

  private directDirections(): Direction[] | null {
    if (this.method.value !== 'direct') return null
    return this.document.sources.slice(0, MOST_FILTERS_SHOWN).map((source) => {
      const { azimuthDeg, elevationDeg } = directionAt(source, source.startSeconds)
      return { azimuthDeg, elevationDeg }
    })
  }

  private warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.services.notices.post('warning', warning)
  }

  private editSource(
    index: number,
    edit: (source: SceneSource) => SceneSource,
    gesture?: string,
    pauseMs?: number,
  ): void {
    const sources = this.document.sources.map((source, at) => (at === index ? edit(source) : source))
    this.document.edit(sources, gesture, pauseMs)
  }

  get shown(): boolean {
    return this.services.activities.state.page === 'scene'
  }
}
