import type { PoseForm } from '../../../shared/render/tracking/presets'
import { isPose, type PoseMessage, type SentPose } from './packets'

/** How long a quaternion waits for its last part, which a sender may leave out when it has not changed. */
const WAIT_MS = 8

const atRest = (): Record<PoseForm, number[]> => ({ angles: [0, 0, 0], quaternion: [1, 0, 0, 0] })

/**
 * Puts together poses whose numbers come one by one. An angle acts at once. A quaternion waits for `qz`, because half
 * of a new one with half of the old can point anywhere: q and −q are the same pose, and senders jump between them.
 */
export class PoseAssembler {
  private values = atRest()
  /** The places that the pose under way has filled. */
  private readonly filled = new Set<number>()
  private waiting: NodeJS.Timeout | undefined

  constructor(private readonly onPose: (pose: SentPose) => void) {}

  /** Takes one packet's messages. True if they begin a pose, and false if they only add to one. */
  add(messages: readonly PoseMessage[]): boolean {
    const begins = this.filled.size === 0 || messages.some(({ first }) => this.filled.has(first))
    if (begins) this.filled.clear()
    for (const { form, first, values } of messages) {
      this.values[form].splice(first, values.length, ...values)
      this.filled.add(first)
    }
    const last = messages[messages.length - 1]
    if (last.first + last.values.length < 4 && last.form === 'quaternion')
      this.waiting ??= setTimeout(() => this.finish(last), WAIT_MS)
    else this.finish(last)
    return begins
  }

  reset(): void {
    this.stopWaiting()
    this.values = atRest()
    this.filled.clear()
  }

  private finish({ address, form }: PoseMessage): void {
    this.stopWaiting()
    const pose = { address, form, values: [...this.values[form]] }
    if (isPose(pose)) this.onPose(pose)
  }

  private stopWaiting(): void {
    clearTimeout(this.waiting)
    this.waiting = undefined
  }
}
