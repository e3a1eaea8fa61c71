import type { Views } from '../../shared/ipc/views'
import { describeFailure } from '../state/notices'
import type { Playable, TrialPlayer } from './trial-player'

/** Plays the sounds of a test or a fit, and tells when the listener can have heard one. */
export class Sounder<Name extends string = 'main'> {
  sounding: Name | null = null
  private onsetTimer: NodeJS.Timeout | undefined

  constructor(
    readonly player: TrialPlayer,
    private readonly owner: { onChange(): void; onFailure(message: string): void },
  ) {}

  /** False if it never started. `onHeard` follows after `onsetSeconds`, unless a stop or another sound comes first. */
  async play(name: Name, what: Playable, onsetSeconds: number, onHeard: () => void): Promise<boolean> {
    try {
      if (!(await this.player.play(what))) return false
    } catch (error) {
      this.owner.onFailure(describeFailure(error))
      return false
    }
    this.sounding = name
    clearTimeout(this.onsetTimer)
    this.onsetTimer = setTimeout(() => {
      onHeard()
      this.owner.onChange()
    }, 1000 * onsetSeconds)
    this.owner.onChange()
    return true
  }

  /** Call on each change of the transport. The sound ran out, or was cut off with its device. */
  follow({ playing, device }: Views['transport']): void {
    if (playing || !this.sounding) return
    this.sounding = null
    if (device.status === 'unavailable') this.owner.onFailure(device.reason)
    else this.owner.onChange()
  }

  stop(): void {
    clearTimeout(this.onsetTimer)
    this.sounding = null
    this.player.stop()
  }
}
