import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { messageOf } from '../../../shared/refusal'
import { readScene, writeScene } from '../../files/scene-file'
import { setAside } from '../../files/set-aside'
import type { Notices } from '../notices'
import type { SceneDocument } from './scene-document'

/** A crash loses at most this much work. */
const WRITE_EVERY_MS = 400

/** Keeps a copy of the Lab's unsaved scene. A clean quit removes it, so a copy found at launch means a crash. */
export class SceneRecovery {
  private timer: NodeJS.Timeout | undefined
  private writing = Promise.resolve()
  private watching = false

  constructor(
    private readonly path: string,
    private readonly scene: SceneDocument,
    private readonly notices: Notices,
  ) {
    scene.onChange(() => {
      if (this.watching) this.timer ??= setTimeout(() => this.update(), WRITE_EVERY_MS)
    })
  }

  /** Opens the copy, if there is one, and starts keeping it up to date. */
  start(): void {
    this.watching = true
    if (!existsSync(this.path)) return
    try {
      this.scene.recover(readScene(this.path).sources)
      this.notices.post('warning', 'Your unsaved scene is back in the Lab, so save it now.')
    } catch (error) {
      const keptAs = setAside(this.path)
      this.notices.post(
        'error',
        `An unsaved scene could not be recovered, and is kept as ${keptAs}. ${messageOf(error)}`,
      )
    }
  }

  async discard(): Promise<void> {
    this.watching = false
    clearTimeout(this.timer)
    await this.writing
    await rm(this.path, { force: true })
  }

  private update(): void {
    this.timer = undefined
    this.writing = this.writing.then(() => this.write()).catch(this.notices.report)
  }

  private write(): Promise<void> {
    if (!this.scene.view.unsaved) return rm(this.path, { force: true })
    return writeScene(this.path, { sources: [...this.scene.state.sources] })
  }
}
