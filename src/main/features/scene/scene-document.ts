import { basename, parse } from 'node:path'
import { FIRST_SCENE_VIEW, type SceneView } from '../../../shared/ipc/scene-page'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { type SceneSource, sceneSourceSchema } from '../../../shared/render/renderers/scene/scene'
import { resourcePath } from '../../files/resources'
import { refuseToReplaceInput } from '../../files/same-file'
import { readScene, writeScene } from '../../files/lab/scene-file'
import { openSceneSounds } from '../../files/lab/scene-sounds'
import type * as Dialogs from '../../shell/dialogs'
import { UndoHistory, type Way } from '../../state/undo-history'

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

type Sources = readonly SceneSource[]

/** The Lab's scene, with its own file and its own undo. */
export class SceneDocument {
  readonly history = new UndoHistory<Sources>(MOST_UNDO_STEPS)
  sources: Sources = EXAMPLE.map((source) =>
    sceneSourceSchema.parse({
      ...source,
      file: resourcePath('programme', `${source.name.toLowerCase()}.wav`),
    }),
  )
  private saved = this.sources
  private path: string | null = null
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
  recover(sources: Sources): void {
    this.sources = sources
    this.changed()
  }

  get view(): Omit<SceneView, 'method'> {
    const { sources } = this
    return {
      name: this.path ? basename(this.path) : FIRST_SCENE_VIEW.name,
      unsaved: sources !== this.saved,
      ...this.history.view,
      sources: sources.map((source) => ({ ...source, name: source.name ?? parse(source.file).name })),
    }
  }

  edit(sources: Sources, gesture = ''): void {
    const atMs = performance.now()
    if (!gesture || gesture !== this.gesture.name || atMs - this.gesture.atMs > GESTURE_MS)
      this.history.record(this.sources)
    this.gesture = { name: gesture, atMs }
    this.sources = sources
    this.changed()
  }

  /** The next edit is a step of its own, however soon it comes. */
  endGesture(): void {
    this.gesture.name = ''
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

  /** Returns warnings. */
  async open(path: string): Promise<readonly string[]> {
    const warnings = checkSounds(readScene(path).sources)
    if (!(await this.mayLeave())) return []
    // Read again, since the answer may have saved to this very file.
    this.saved = readScene(path).sources
    this.sources = this.saved
    this.path = path
    this.history.clear()
    this.changed()
    return warnings
  }

  /** False if the user cancels. */
  async save(): Promise<boolean> {
    const path = await this.dialogs.askFileToSave('Save scene', SCENE_FILES, this.path ?? 'scene.json')
    if (!path) return false
    const { sources } = this
    refuseToReplaceInput(path, ...sources.map(({ file }) => file))
    await writeScene(path, { sources: [...sources] })
    this.saved = sources
    this.path = path
    this.changed()
    return true
  }

  /** Offers to save. False if the user would rather stay. */
  async mayLeave(): Promise<boolean> {
    if (this.sources === this.saved) return true
    const answer = await this.dialogs.askAboutUnsavedWork(this.view.name)
    return answer === 'save' ? this.save() : answer === 'discard'
  }

  private changed(): void {
    for (const listener of this.listeners) listener()
  }

  private step(way: Way): void {
    const sources = this.history.travel(way, this.sources)
    if (!sources) return
    this.sources = sources
    this.endGesture()
    this.changed()
  }
}

function checkSounds(sources: Sources): readonly string[] {
  const sounds = openSceneSounds(sources)
  sounds.close()
  return sounds.warnings
}
