import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { messageOf } from '../../shared/refusal'
import { setAside } from '../files/set-aside'
import type { Notices } from './notices'

/** A crash loses at most this much work. */
const WRITE_EVERY_MS = 400

export interface Recoverable {
  /** Begins a sentence, such as "Unsaved work". */
  readonly name: string
  onChange(listener: () => void): void
  isUnsaved(): boolean
  write(): Promise<void>
  /** Opens the copy and tells the user. */
  restore(): Promise<void> | void
}

/** Keeps a copy of something unsaved. A clean quit removes it, so a copy found at launch means a crash. */
export class RecoveryCopy {
  private timer: NodeJS.Timeout | undefined
  private writing = Promise.resolve()
  private watching = false

  constructor(
    private readonly path: string,
    private readonly work: Recoverable,
    private readonly notices: Notices,
  ) {
    work.onChange(() => {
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
    const written = this.writing.then(() =>
      this.work.isUnsaved() ? this.work.write() : rm(this.path, { force: true }),
    )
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
      await this.work.restore()
    } catch (error) {
      const keptAs = setAside(this.path)
      this.notices.post(
        'error',
        `${this.work.name} could not be recovered, and is kept as ${keptAs}. ${messageOf(error)}`,
      )
    }
  }

  private update(): void {
    this.timer = undefined
    this.flush().catch(this.notices.report)
  }
}
