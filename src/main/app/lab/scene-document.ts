import { basename, parse } from 'node:path'
import { FIRST_SCENE_VIEW, type SceneView } from '../../../shared/ipc/scene-page'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { type SceneSource, sceneSourceSchema } from '../../../shared/rendering/scene/scene'
import { DEFAULT_FORMAT, type FormatSettings } from '../../../shared/rendering/scene/settings'
import { resourcePath } from '../../files/resources'
import { refuseToReplaceInput } from '../../files/same-file'
import { readScene, writeScene } from '../../files/scene-file'
import { openSceneSounds } from '../../files/scene-sounds'
import type * as Dialogs from '../dialogs'

export const SCENE_FILES = { name: 'Scenes', extensions: ['json'] }

const EXAMPLE = [
  { name: 'Speech', azimuthDeg: 15, elevationDeg: 0, gainDb: 0 },
  { name: 'Cello', azimuthDeg: 70, elevationDeg: 0, gainDb: -4 },
  { name: 'Flute', azimuthDeg: 305, elevationDeg: 30, gainDb: -6 },
  { name: 'Cymbals', azimuthDeg: 220, elevationDeg: 10, gainDb: -6 },
]
/** Edits of one value that follow each other this closely are undone together. */
const GESTURE_MS = 700
const MOST_UNDO_STEPS = 200

interface State {
  readonly sources: readonly SceneSource[]
  readonly format: FormatSettings
}

/** The Lab's scene, with its own file and its own undo. */
export class SceneDocument {
  state: State = {
    sources: EXAMPLE.map((source) =>
      sceneSourceSchema.parse({
        ...source,
        file: resourcePath('programme', `${source.name.toLowerCase()}.wav`),
      }),
    ),
    format: DEFAULT_FORMAT,
  }
  private saved = this.state.sources
  private path: string | null = null
  private past: State[] = []
  private future: State[] = []
  private gesture = { name: '', atMs: 0 }
  private readonly listeners: (() => void)[]

  constructor(
    onChange: () => void,
    private readonly dialogs: Pick<typeof Dialogs, 'askAboutUnsavedWork' | 'askFileToSave'>,
  ) {
    this.listeners = [onChange]
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener)
  }

  /** Takes the sources that a crash left unsaved. */
  recover(sources: readonly SceneSource[]): void {
    this.state = { ...this.state, sources }
    this.changed()
  }

  get view(): Omit<SceneView, 'method'> {
    const { sources, format } = this.state
    return {
      name: this.path ? basename(this.path) : FIRST_SCENE_VIEW.name,
      unsaved: sources !== this.saved,
      canUndo: this.past.length > 0,
      canRedo: this.future.length > 0,
      sources: sources.map((source) => ({ ...source, name: source.name ?? parse(source.file).name })),
      format,
    }
  }

  edit(change: Partial<State>, gesture = ''): void {
    const atMs = performance.now()
    if (!gesture || gesture !== this.gesture.name || atMs - this.gesture.atMs > GESTURE_MS)
      this.past = [...this.past, this.state].slice(-MOST_UNDO_STEPS)
    this.gesture = { name: gesture, atMs }
    this.future = []
    this.state = { ...this.state, ...change }
    this.changed()
  }

  undo(): void {
    this.step(this.past, this.future)
  }

  redo(): void {
    this.step(this.future, this.past)
  }

  /** Returns warnings. If one file cannot be read, none is added. */
  add(files: string[]): readonly string[] {
    const count = this.state.sources.length
    if (count + files.length > LIMITS.sceneSources)
      throw new Refusal(`A scene holds ${LIMITS.sceneSources} sources. Remove some first.`)
    // Steps of 47° keep new sources from hiding each other.
    const added = files.map((file, at) =>
      sceneSourceSchema.parse({ file, azimuthDeg: (47 * (count + at) + 250) % 360 }),
    )
    const warnings = checkSounds(added)
    this.edit({ sources: [...this.state.sources, ...added] })
    return warnings
  }

  /** Returns warnings. */
  async open(path: string): Promise<readonly string[]> {
    const warnings = checkSounds(readScene(path).sources)
    if (!(await this.mayLeave())) return []
    // Read again, since the answer may have saved to this very file.
    this.saved = readScene(path).sources
    this.state = { ...this.state, sources: this.saved }
    this.path = path
    this.past = []
    this.future = []
    this.changed()
    return warnings
  }

  /** False if the user cancels. */
  async save(): Promise<boolean> {
    const path = await this.dialogs.askFileToSave('Save scene', SCENE_FILES, this.path ?? 'scene.json')
    if (!path) return false
    const { sources } = this.state
    refuseToReplaceInput(path, ...sources.map(({ file }) => file))
    await writeScene(path, { sources: [...sources] })
    this.saved = sources
    this.path = path
    this.changed()
    return true
  }

  /** Offers to save. False if the user would rather stay. */
  async mayLeave(): Promise<boolean> {
    if (this.state.sources === this.saved) return true
    const answer = await this.dialogs.askAboutUnsavedWork(this.view.name)
    return answer === 'save' ? this.save() : answer === 'discard'
  }

  private changed(): void {
    for (const listener of this.listeners) listener()
  }

  private step(from: State[], to: State[]): void {
    const state = from.pop()
    if (!state) return
    to.push(this.state)
    this.state = state
    this.gesture.name = ''
    this.changed()
  }
}

function checkSounds(sources: readonly SceneSource[]): readonly string[] {
  const sounds = openSceneSounds(sources)
  sounds.close()
  return sounds.warnings
}
