import { isDeepStrictEqual } from 'node:util'
import type { Trial } from '../../shared/listening/run'
import { TEST_RATE_HZ } from '../../shared/listening/stimuli/signals'
import { Refusal } from '../../shared/refusal'
import type { StereoSound } from '../../shared/render/stimulus-voice'
import type { Playback } from '../audio/client/playback'
import type { VoiceHandle } from '../audio/client/take-over'
import type { FitSound } from '../features/fit/fit-calls'
import type { Services } from '../shell/services'
import type { Side } from './ear-check'

/** A trial of a test or a fit, or the headphone check on one side. */
export type Playable = Trial | FitSound | Side

/** Both sounds of an ABX trial and of the next. */
const MOST_KEPT = 4

/** Holds the headphones for the length of a test, and has the job worker render sounds before they are needed. */
export class TrialPlayer {
  private readonly voice: VoiceHandle<'stimulus'>
  private kept: { what: Playable; sound: Promise<StereoSound> }[] = []
  private request = 0

  constructor(
    private readonly services: Services,
    private readonly playback: Playback,
  ) {
    this.voice = playback.takeOver({
      kind: 'stimulus',
      setup: null,
      name: 'Listening test',
      sampleRateHz: TEST_RATE_HZ,
      durationSeconds: 0,
    })
  }

  prepare(what: Playable): Promise<StereoSound> {
    const known = this.kept.find((other) => isDeepStrictEqual(other.what, what))
    if (known) return known.sound
    const { calls } = this.services.jobWorker
    const entry = {
      what,
      sound:
        typeof what === 'string'
          ? calls.headphoneCheck(what)
          : 'condition' in what
            ? calls.renderTrial(what)
            : calls.renderFitSound(what),
    }
    this.kept = [...this.kept, entry].slice(-MOST_KEPT)
    entry.sound.catch(() => (this.kept = this.kept.filter((other) => other !== entry)))
    return entry.sound
  }

  /** Resolves as the sound starts, or with false if another sound or a stop came first. */
  async play(what: Playable): Promise<boolean> {
    const request = ++this.request
    const sound = await this.prepare(what)
    await this.deviceStarted()
    if (request !== this.request) return false
    const { device } = this.services.board.all.transport
    if (device.status === 'unavailable') throw new Refusal(device.reason)
    this.voice.update({ type: 'sound', sound })
    this.playback.seek(0)
    this.playback.play()
    return true
  }

  stop(): void {
    this.request++
    this.playback.pause()
  }

  release(): void {
    this.request++
    this.voice.release()
  }

  private deviceStarted(): Promise<void> {
    const { board } = this.services
    return new Promise((resolve) => {
      const check = (): void => {
        if (board.all.transport.device.status === 'starting') return
        unsubscribe()
        resolve()
      }
      const unsubscribe = board.subscribe(check)
      check()
    })
  }
}
