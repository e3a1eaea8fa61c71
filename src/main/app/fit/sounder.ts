import { LEAD_SECONDS } from '../../../shared/listening/stimuli'
import type { Playable, TrialPlayer } from '../listening/trial-player'

/** Plays a step's sound, and knows whether the listener can have heard it. */
export class Sounder {
  heard = false
  sounding = false
  private onsetTimer: NodeJS.Timeout | undefined

  constructor(
    readonly player: TrialPlayer,
    private readonly onChange: () => void,
  ) {}

  async play(what: Playable): Promise<void> {
    if (!(await this.player.play(what))) return
    this.sounding = true
    clearTimeout(this.onsetTimer)
    this.onsetTimer = setTimeout(() => {
      this.heard = true
      this.onChange()
    }, 1000 * LEAD_SECONDS)
    this.onChange()
  }

  stop(): void {
    clearTimeout(this.onsetTimer)
    this.heard = this.sounding = false
    this.player.stop()
  }
}
