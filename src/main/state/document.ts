import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { shallowReactive } from '@vue/reactivity'
import type { DocumentView } from '../../shared/ipc/views'
import { newProject, type Project } from '../../shared/project/project'
import { type Edits, editsOf, nameProjectEdit } from './project-edits'
import { UndoHistory, type Way } from './undo-history'

const UNDO_DEPTH = 500

interface State {
  project: Project
  /** Null when no file holds this project, as after a recovery. */
  saved: Project | null
  path: string | null
  serial: number
}

function stateOf(project: Project, path: string | null, serial: number): State {
  return { project, saved: project, path, serial }
}

/** The open project, where it is saved, and its undo history. */
export class ProjectDocument {
  readonly history = new UndoHistory(UNDO_DEPTH, nameProjectEdit)
  private readonly state = shallowReactive<State>(stateOf(newProject(), null, 0))
  private lastGesture: string | undefined
  private readonly openListeners: (() => void)[] = []

  /** Reactive, as every getter here is. Parts that did not change keep their identity. */
  get project(): Project {
    return this.state.project
  }

  get path(): string | null {
    return this.state.path
  }

  /** Counts the projects that have been opened. */
  get serial(): number {
    return this.state.serial
  }

  /** Only listening to an untitled project is no work to save. */
  get unsaved(): boolean {
    const { project, saved, path } = this.state
    if (!saved) return true
    if (path) return !isDeepStrictEqual(project, saved)
    const hasAnswers = project.listening.length > 0 || project.leftTests.length > 0
    return hasAnswers || !isDeepStrictEqual(editsOf(project), editsOf(saved))
  }

  get view(): DocumentView {
    const { listening: _, leftTests: __, ...project } = this.project
    return {
      project,
      name: this.path ? basename(this.path) : 'Untitled',
      unsaved: this.unsaved,
      ...this.history.view,
    }
  }

  /** Called as soon as another project has taken this one's place, before anything has followed it. */
  onOpen(listener: () => void): void {
    this.openListeners.push(listener)
  }

  open(project: Project, path: string | null, { unsaved = false } = {}): void {
    Object.assign(this.state, stateOf(project, path, this.serial + 1), unsaved && { saved: null })
    this.history.clear()
    this.lastGesture = undefined
    for (const listener of this.openListeners) listener()
  }

  /** `project` is what was written, which may be older than the present one. */
  markSaved(project: Project, path: string): void {
    Object.assign(this.state, { saved: project, path })
  }

  /** Edits in a row with the same `gesture` are undone together. */
  edit(change: Partial<Edits>, gesture?: string): void {
    const next = { ...this.project, ...change }
    if (isDeepStrictEqual(next, this.project)) return
    if (gesture === undefined || gesture !== this.lastGesture) this.history.record(editsOf(this.project))
    this.lastGesture = gesture
    this.state.project = next
  }

  /** A change that is saved with the project, outside undo. */
  adjust(change: Partial<Omit<Project, keyof Edits>>): void {
    this.state.project = { ...this.project, ...change }
  }

  nameOfNext(way: Way): string | null {
    return this.history.nameOfNext(way, editsOf(this.project))
  }

  undo(): void {
    this.travel('undo')
  }

  redo(): void {
    this.travel('redo')
  }

  private travel(way: Way): void {
    const edits = this.history.travel(way, editsOf(this.project))
    if (!edits) return
    this.lastGesture = undefined
    this.state.project = { ...this.project, ...edits }
  }
}
