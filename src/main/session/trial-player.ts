import { isDeepStrictEqual } from 'node:util'
import { shallowReactive } from '@vue/reactivity'
import { TEST_RATE_HZ } from '../../shared/listening/stimuli/signals'
import { headphoneCheck } from '../../shared/listening/stimuli/stimuli'
import { Refusal } from '../../shared/refusal'
import type { SourcePlan, StereoSound } from '../../shared/render/plan'
import type { Playback } from '../audio/client/playback'
import type { Activity } from '../state/activity'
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
    versions: undefined as Activity['versions'],
  })
  private kept: { what: What | Side; sound: Promise<StereoSound> }[] = []
  private request = 0
  private onsetTimer: NodeJS.Timeout | undefined
  private onsetAtMs = 0
  /** What each pair of the source's channels holds, while they loop. */
  private looping: readonly What[] | null = null

  constructor(
    private readonly playback: Pick<Playback, 'status' | 'play' | 'pause'>,
    private readonly render: (what: What) => Promise<StereoSound>,
  ) {}

  get source(): SourcePlan | null {
    return this.state.source
  }

  get versions(): Activity['versions'] {
    return this.state.versions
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
    const source = await this.load([what])
    if (!source) return false
    this.looping = null
    this.start({ name, source, versions: undefined }, onsetSeconds)
    this.awaitOnset(onHeard)
    return true
  }

  /**
   * The same for equally long sounds that loop side by side, of which the one at `place` is heard. While they loop, a
   * call only moves the graph's crossfade, and does the same work whether or not two of them are alike.
   */
  async playAmong(
    name: SoundName,
    { whats, place }: { whats: readonly What[]; place: number },
    onsetSeconds: number,
    onHeard: () => void,
  ): Promise<boolean> {
    const versions = {
      silenced: whats.flatMap((_, at) => [at !== place, at !== place]),
      loop: { enabled: true, region: { startSeconds: onsetSeconds, endSeconds: Infinity } },
    }
    if (this.sounding && isDeepStrictEqual(whats, this.looping)) Object.assign(this.state, { name, versions })
    else {
      const source = await this.load(whats)
      if (!source) return false
      this.looping = whats
      this.start({ name, source, versions }, onsetSeconds)
    }
    this.awaitOnset(onHeard)
    return true
  }

  stop(): void {
    this.request++
    clearTimeout(this.onsetTimer)
    this.state.name = null
    this.playback.pause()
  }

  /** Null if another sound or a stop came first. */
  private async load(whats: readonly (What | Side)[]): Promise<SourcePlan | null> {
    const { status } = this.playback
    const serial = ++this.request
    const [sound, ...others] = await Promise.all(whats.map((what) => this.prepare(what)))
    await until(() => status.device.status !== 'starting')
    if (serial !== this.request) return null
    if (status.device.status === 'unavailable') throw new Refusal(status.device.reason)
    return { kind: 'trial', sound, others, serial, channels: 2 * whats.length, sampleRateHz: TEST_RATE_HZ }
  }

  private start(state: typeof this.state, onsetSeconds: number): void {
    Object.assign(this.state, state)
    this.playback.play()
    this.onsetAtMs = performance.now() + 1000 * onsetSeconds
  }

  private awaitOnset(onHeard: () => void): void {
    clearTimeout(this.onsetTimer)
    this.onsetTimer = setTimeout(onHeard, Math.max(0, this.onsetAtMs - performance.now()))
  }
}
