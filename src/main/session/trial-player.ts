import { isDeepStrictEqual } from 'node:util'
import { shallowReactive } from '@vue/reactivity'
import { TEST_RATE_HZ } from '../../shared/listening/stimuli/signals'
import { headphoneCheck } from '../../shared/listening/stimuli/stimuli'
import { Refusal } from '../../shared/refusal'
import type { SourcePlan, StereoSound } from '../../shared/render/plan'
import type { Playback } from '../audio/client/playback'
import { until } from '../state/follow'
import { againIfWorkerStopped } from '../workers/worker-link'
import type { Side } from './ear-check'

export type SoundName = 'main' | 'A' | 'B' | 'X'

/** Both sounds of an ABX trial and of the next. */
const MOST_KEPT = 4

/** Plays a session's sounds, and has them rendered before they are needed. */
export class TrialPlayer<What> {
  private readonly state = shallowReactive({
    source: null as SourcePlan | null,
    name: null as SoundName | null,
  })
  private kept: { what: What | Side; sound: Promise<StereoSound> }[] = []
  private request = 0
  private onsetTimer: NodeJS.Timeout | undefined

  constructor(
    private readonly playback: Pick<Playback, 'status' | 'play' | 'pause'>,
    private readonly render: (what: What) => Promise<StereoSound>,
  ) {}

  get source(): SourcePlan | null {
    return this.state.source
  }

  get sounding(): SoundName | null {
    return this.playback.status.playing ? this.state.name : null
  }

  prepare(what: What | Side): Promise<StereoSound> {
    const known = this.kept.find((other) => isDeepStrictEqual(other.what, what))
    if (known) return known.sound
    const render = async (): Promise<StereoSound> =>
      what === 'left' || what === 'right' ? headphoneCheck(what as Side) : this.render(what)
    const entry = { what, sound: render().catch((error: unknown) => againIfWorkerStopped(error, render)) }
    this.kept = [...this.kept, entry].slice(-MOST_KEPT)
    entry.sound.catch(() => (this.kept = this.kept.filter((other) => other !== entry)))
    return entry.sound
  }

  /** Resolves as the sound starts, or with false if another sound or a stop came first. */
  async play(
    name: SoundName,
    what: What | Side,
    onsetSeconds: number,
    onHeard: () => void,
  ): Promise<boolean> {
    const { status } = this.playback
    const serial = ++this.request
    const sound = await this.prepare(what)
    await until(() => status.device.status !== 'starting')
    if (serial !== this.request) return false
    if (status.device.status === 'unavailable') throw new Refusal(status.device.reason)
    Object.assign(this.state, {
      name,
      source: { kind: 'trial', sound, serial, channels: 2, sampleRateHz: TEST_RATE_HZ },
    })
    this.playback.play()
    clearTimeout(this.onsetTimer)
    this.onsetTimer = setTimeout(onHeard, 1000 * onsetSeconds)
    return true
  }

  stop(): void {
    this.request++
    clearTimeout(this.onsetTimer)
    this.state.name = null
    this.playback.pause()
  }
}
