import { shallowRef } from '@vue/reactivity'
import { Refusal } from '../../../shared/refusal'
import type { StereoSound } from '../../../shared/render/plan'
import type { HostCommand, Recorded, RecordingRequest } from '../protocol'

interface Pending {
  readonly id: number
  resolve(outcome: Recorded | null): void
  reject(error: Error): void
}

/** Main's end of a measuring host's recorder. No sound is ever sent twice, so a new host always starts silent. */
export class Recordings {
  /** Set when the microphones would not run at the rate that they were asked for. */
  readonly inputRateHz = shallowRef<number | null>(null)
  /** The left and the right microphone's, linear, since the host's report before. */
  readonly peaks = shallowRef<readonly number[]>([0, 0])
  private pending: Pending | null = null
  private lastId = 0

  constructor(private readonly send: (command: HostCommand) => void) {}

  /** Null if it was stopped. Refuses if the host goes meanwhile. The sound's two sides are those of the output pair. */
  play(sound: StereoSound, record = { recordFromFrame: 0, recordFrames: 0 }): Promise<Recorded | null> {
    this.take()?.resolve(null)
    const request: RecordingRequest = { id: ++this.lastId, sound, ...record }
    this.send({ type: 'record', request })
    return new Promise((resolve, reject) => (this.pending = { id: request.id, resolve, reject }))
  }

  stop(): void {
    this.send({ type: 'record', request: null })
    this.take()?.resolve(null)
  }

  receive(outcome: Recorded): void {
    if (outcome.id === this.pending?.id) this.take()?.resolve(outcome)
  }

  loseHost(reason: string): void {
    this.peaks.value = [0, 0]
    this.take()?.reject(new Refusal(reason))
  }

  private take(): Pending | null {
    const { pending } = this
    this.pending = null
    return pending
  }
}
