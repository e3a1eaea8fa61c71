import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { DocumentView } from '../../shared/ipc/views'
import { newProject, type Project } from '../../shared/project/project'
import { UndoHistory, type Way } from './undo-history'

/** What undo covers. The volume is left out on purpose: undo must never make the headphones louder. */
export type Edits = Pick<
  Project,
  'source' | 'stack' | 'snapshots' | 'quality' | 'room' | 'loudspeakers' | 'array' | 'sceneFormat'
>

const UNDO_DEPTH = 500

function editsOf(project: Project): Edits {
  const { source, stack, snapshots, quality, room, loudspeakers, array, sceneFormat } = project
  return { source, stack, snapshots, quality, room, loudspeakers, array, sceneFormat }
}

/** The open project, where it is saved, and its undo history. */
export class ProjectDocument {
  readonly history = new UndoHistory<Edits>(UNDO_DEPTH)
  private current = newProject()
  /** Null when no file holds this project, as after a recovery. */
  private saved: Project | null = this.current
  private savedPath: string | null = null
  private lastGesture: string | undefined
  private readonly listeners: ((before: Project) => void)[] = []
  private readonly openListeners: (() => void)[] = []

  get project(): Project {
    return this.current
  }

  get path(): string | null {
    return this.savedPath
  }

  /** Only listening to an untitled project is no work to save. */
  get unsaved(): boolean {
    if (!this.saved) return true
    if (this.savedPath) return !isDeepStrictEqual(this.current, this.saved)
    return this.current.listening.length > 0 || !isDeepStrictEqual(editsOf(this.current), editsOf(this.saved))
  }

  get view(): DocumentView {
    return {
      project: this.current,
      name: this.savedPath ? basename(this.savedPath) : 'Untitled',
      unsaved: this.unsaved,
      ...this.history.view,
    }
  }

  /** Parts of the project that did not change keep their identity, so listeners compare with `!==`. */
  onChange(listener: (before: Project) => void): void {
    this.listeners.push(listener)
  }

  /** Called just before another project takes this one's place. */
  onOpen(listener: () => void): void {
    this.openListeners.push(listener)
  }

  open(project: Project, path: string | null, { unsaved = false } = {}): void {
    for (const listener of this.openListeners) listener()
    this.saved = unsaved ? null : project
    this.savedPath = path
    this.history.clear()
    this.lastGesture = undefined
    this.replace(project)
  }

  /** `project` is what was written, which may be older than the present one. */
  markSaved(project: Project, path: string): void {
    this.saved = project
    this.savedPath = path
    this.replace(this.current)
  }

  /** Edits in a row with the same `gesture` are undone together. */
  edit(change: Partial<Edits>, gesture?: string): void {
    const next = { ...this.current, ...change }
    if (isDeepStrictEqual(next, this.current)) return
    if (gesture === undefined || gesture !== this.lastGesture) this.history.record(editsOf(this.current))
    this.lastGesture = gesture
    this.replace(next)
  }

  /** A change that is saved with the project, outside undo. */
  adjust(change: Partial<Omit<Project, keyof Edits>>): void {
    this.replace({ ...this.current, ...change })
  }

  undo(): void {
    this.travel('undo')
  }

  redo(): void {
    this.travel('redo')
  }

  private travel(way: Way): void {
    const edits = this.history.travel(way, editsOf(this.current))
    if (!edits) return
    this.lastGesture = undefined
    this.replace({ ...this.current, ...edits })
  }

  private replace(project: Project): void {
    const before = this.current
    this.current = project
    for (const listener of this.listeners) listener(before)
  }
}
