import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { messageOf } from '../../shared/refusal'
import { readProject, writeProject } from '../files/project-file'
import { setAside } from '../files/set-aside'
import type { Notices } from './notices'
import type { ProjectDocument } from './project-document'
import type { Settings } from './settings'

/** A crash loses at most this much work. */
const WRITE_EVERY_MS = 400

/** Keeps a copy of unsaved work. A clean quit removes it, so a copy found at launch means a crash. */
export class Recovery {
  private timer: NodeJS.Timeout | undefined
  private writing = Promise.resolve()
  private watching = false

  constructor(
    private readonly path: string,
    private readonly document: ProjectDocument,
    private readonly settings: Settings,
    private readonly notices: Notices,
  ) {
    document.onChange(() => {
      if (this.watching) this.timer ??= setTimeout(() => this.update(), WRITE_EVERY_MS)
    })
  }

  get found(): boolean {
    return existsSync(this.path)
  }

  /** Opens the copy, if there is one, and starts keeping it up to date. */
  async start(): Promise<void> {
    if (this.found) await this.restore()
    this.watching = true
  }

  /** Resolves once the copy is up to date, and rejects if it cannot be written. */
  flush(): Promise<void> {
    const written = this.writing.then(() => this.write())
    this.writing = written.catch(() => undefined)
    return written
  }

  async discard(): Promise<void> {
    this.watching = false
    clearTimeout(this.timer)
    await this.writing
    await rm(this.path, { force: true })
  }

  private async restore(): Promise<void> {
    try {
      this.document.open(await readProject(this.path), this.settings.values.recoveryOf, { unsaved: true })
      this.notices.post(
        'warning',
        'Auricle did not close properly. Your unsaved work is back, so save it now.',
      )
    } catch (error) {
      const keptAs = setAside(this.path)
      this.notices.post(
        'error',
        `Unsaved work could not be recovered, and is kept as ${keptAs}. ${messageOf(error)}`,
      )
    }
  }

  private update(): void {
    this.timer = undefined
    this.writing = this.writing.then(() => this.write()).catch(this.notices.report)
  }

  private async write(): Promise<void> {
    const { project, path, unsaved } = this.document
    if (!unsaved) return rm(this.path, { force: true })
    if (this.settings.values.recoveryOf !== path) {
      // The old copy goes first, so that a crash here never pairs one project with another's file.
      await rm(this.path, { force: true })
      await this.settings.change({ recoveryOf: path })
    }
    await writeProject(this.path, project)
  }
}
