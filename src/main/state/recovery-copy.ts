import { existsSync } from 'node:fs'
import { shallowRef } from '@vue/reactivity'
import { messageOf } from '../../shared/refusal'
import { listOf } from '../../shared/words'
import { removeFile } from '../files/disk/held-files'
import { setAside } from '../files/disk/set-aside'
import { always, derive } from './derive'
import { flush } from './follow'
import type { Notices } from './notices'
import { PendingWrites } from './pending-writes'

/** A crash loses about this much work at most. */
const WRITE_THROTTLE_MS = 400

export interface Recoverable {
  /** Begins a sentence, such as "Unsaved work". */
  readonly name: string
  /** The first is written last, so it says whether there is a copy. */
  readonly paths: readonly string[]
  /** What would be lost, from reactive state. Null if all is saved. */
  unsaved(): unknown
  write(): Promise<void>
  /** Opens the copy and tells the user. */
  restore(): void
}

/** Keeps a copy of something unsaved. A clean quit removes it, so a copy found at launch means a crash. */
export class RecoveryCopy {
  private readonly writes = new PendingWrites()
  private readonly watching = shallowRef(false)

  constructor(
    private readonly work: Recoverable,
    private readonly notices: Notices,
  ) {
    const copy = derive({
      priority: 'background',
      throttleMs: WRITE_THROTTLE_MS,
      keep: always,
      inputs: () => (this.watching.value ? [work.unsaved()] : null),
      run: () => this.flush(),
    })
    notices.follow('error', () => copy.problem)
  }

  get found(): boolean {
    return existsSync(this.work.paths[0])
  }

  /** Opens the copy, if there is one, and starts keeping it up to date. */
  readonly start = (): void => {
    const { name, paths } = this.work
    try {
      if (this.found) this.work.restore()
    } catch (error) {
      const keptAs = listOf(paths.filter(existsSync).map(setAside), 'and')
      this.notices.post(
        'error',
        `${name} could not be recovered, and is kept as ${keptAs}. ${messageOf(error)}`,
      )
    }
    this.watching.value = true
  }

  /** Resolves once the copy is up to date, and rejects if it cannot be written. */
  flush(): Promise<void> {
    return this.writes.add(() => (this.work.unsaved() ? this.work.write() : this.remove()))
  }

  discard(): Promise<void> {
    this.watching.value = false
    flush()
    return this.writes.add(() => this.remove())
  }

  private async remove(): Promise<void> {
    for (const path of this.work.paths) await removeFile(path)
  }
}
