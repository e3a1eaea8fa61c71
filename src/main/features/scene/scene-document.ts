import { basename, parse } from 'node:path'
import { shallowReactive } from '@vue/reactivity'
import type { SceneView } from '../../../shared/ipc/scene-page'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { type SceneSource, sceneSourceSchema } from '../../../shared/render/renderers/scene/scene'
import { clipPath } from '../../files/lab/clips'
import { readScene, writeScene } from '../../files/lab/scene-file'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import { refuseToReplaceInput } from '../../files/disk/same-file'
import type * as Dialogs from '../../shell/dialogs'
import { changedKeys, type ListWords, nameListEdit, nameSettingEdit } from '../../state/edit-names'
import { PendingWrites } from '../../state/pending-writes'
import { UndoHistory, type Way } from '../../state/undo-history'
import { inspectSound, relinked } from './sound-files'

export const SCENE_FILES = { name: 'Scenes', extensions: ['json'] }

const EXAMPLE = [
  { name: 'Speech', file: clipPath('speech'), azimuthDeg: 15, elevationDeg: 0, gainDb: 0 },
  { name: 'Cello', file: clipPath('cello'), azimuthDeg: 70, elevationDeg: 0, gainDb: -4 },
  { name: 'Flute', file: clipPath('flute'), azimuthDeg: 305, elevationDeg: 30, gainDb: -6 },
  { name: 'Cymbals', file: clipPath('cymbals'), azimuthDeg: 220, elevationDeg: 10, gainDb: -6 },
]
/** Edits of one value that follow each other this closely are undone together. */
const GESTURE_MS = 700
const MOST_UNDO_STEPS = 200

type Sources = readonly SceneSource[]

const EXAMPLE_SOURCES: Sources = EXAMPLE.map((source) => sceneSourceSchema.parse(source))

const SOURCE_WORDS: ListWords<SceneSource> = {
  plural: 'sources',
  titleOf: ({ name, file }) => name ?? parse(file).name,
  nameChange(before, after) {
    const [title, keys] = [SOURCE_WORDS.titleOf(after), changedKeys(before, after)]
    if (keys.includes('file')) return `Locate ${title}`
    if (keys.includes('path')) return `${title} path`
    return keys.every((key) => key.endsWith('Deg')) ? `Move ${title}` : nameSettingEdit(title, keys)
  },
}

/** The Lab's scene, with its own file and its own undo. */
export class SceneDocument {
  readonly history = new UndoHistory<Sources>(MOST_UNDO_STEPS, (before, after) =>
    nameListEdit(before, after, SOURCE_WORDS),
  )
  private readonly state = shallowReactive({
    sources: EXAMPLE_SOURCES,
    saved: EXAMPLE_SOURCES,
    path: null as string | null,
  })
  private gesture = { name: '', atMs: 0 }
  private readonly saves = new PendingWrites()

  constructor(private readonly dialogs: Pick<typeof Dialogs, 'askAboutUnsavedWork' | 'askFileToSave'>) {}

  /** Reactive, as `view` is. */
  get sources(): Sources {
    return this.state.sources
  }

  /** Takes the sources that a crash left unsaved. */
  recover(sources: Sources): void {
    this.state.sources = sources
  }

  get view(): Omit<SceneView, 'method' | 'sounds'> {
    const { sources } = this
    return {
      name: this.state.path ? basename(this.state.path) : 'Example scene',
      unsaved: sources !== this.state.saved,
      ...this.history.view,
      sources: sources.map((source) => ({ ...source, name: SOURCE_WORDS.titleOf(source) })),
    }
  }

  /** Edits of one gesture are one undo step, unless more than `pauseMs` passes between them. */
  edit(sources: Sources, gesture = '', pauseMs = GESTURE_MS): void {
    const atMs = performance.now()
    if (!gesture || gesture !== this.gesture.name || atMs - this.gesture.atMs > pauseMs)
      this.history.record(this.sources)
    this.gesture = { name: gesture, atMs }
    this.state.sources = sources
  }

  /** The next edit is a step of its own, however soon it comes. */
  endGesture(): void {
    this.gesture.name = ''
  }

  nameOfNext(way: Way): string | null {
    return this.history.nameOfNext(way, this.sources)
  }

  undo(): void {
    this.step('undo')
  }

  redo(): void {
    this.step('redo')
  }

  /** Returns warnings. If one file cannot be read, none is added. */
  add(files: string[]): readonly string[] {
    const count = this.sources.length
    if (count + files.length > LIMITS.sceneSources)
      throw new Refusal(`A scene holds ${LIMITS.sceneSources} sources. Remove some first.`)
    // Steps of 47° keep new sources from hiding each other.
    const added = files.map((file, at) =>
      sceneSourceSchema.parse({ file, azimuthDeg: (47 * (count + at) + 250) % 360 }),
    )
    const warnings = checkSounds(added)
    this.edit([...this.sources, ...added])
    return warnings
  }

  /** Takes `found` for the file `lost`, and for other missing files those that moved with it. Returns warnings. */
  relink(lost: string, found: string): readonly string[] {
    const warnings = checkSounds([sceneSourceSchema.parse({ file: found, azimuthDeg: 0 })])
    if (found !== lost) this.edit(relinked(this.sources, lost, found))
    return warnings
  }

  /** Returns warnings. A scene opens even if some of its sounds do not. */
  async open(path: string): Promise<readonly string[]> {
    const warnings = checkSounds(readScene(path).sources.filter(({ file }) => !inspectSound(file).problem))
    if (!(await this.mayLeave())) return []
    // Read again, since the answer may have saved to this very file.
    this.state.saved = readScene(path).sources
    this.state.sources = this.state.saved
    this.state.path = path
    this.history.clear()
    return warnings
  }

  /** Asks for a name if the scene has none. False if the user cancels. */
  save(): Promise<boolean> {
    return this.state.path ? this.write(this.state.path) : this.saveAs()
  }

  async saveAs(): Promise<boolean> {
    const path = await this.dialogs.askFileToSave('Save scene', SCENE_FILES, this.state.path ?? 'scene.json')
    return path ? this.write(path) : false
  }

  /** Offers to save. False if the user would rather stay. */
  async mayLeave(): Promise<boolean> {
    await this.saves.succeeded()
    if (this.sources === this.state.saved) return true
    const answer = await this.dialogs.askAboutUnsavedWork(this.view.name)
    return answer === 'save' ? this.save() : answer === 'discard'
  }

  private async write(path: string): Promise<true> {
    const { sources } = this
    refuseToReplaceInput(path, ...sources.map(({ file }) => file))
    await this.saves.add(async () => {
      await writeScene(path, { sources: [...sources] })
      this.state.saved = sources
      this.state.path = path
    })
    return true
  }

  private step(way: Way): void {
    const sources = this.history.travel(way, this.sources)
    if (!sources) return
    this.state.sources = sources
    this.endGesture()
  }
}

function checkSounds(sources: Sources): readonly string[] {
  const sounds = openSceneSounds(sources)
  sounds.close()
  return sounds.warnings
}
