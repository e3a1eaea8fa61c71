import { AUTOMATIC_BUFFER_FRAMES, type BufferFrames } from '../../../shared/project/buffer-sizes'
import type { StreamSettings } from '../protocol'

/** From this size on a step adds much delay, and one dropout may be an accident. It takes a second within this time. */
const RECURRENCE = { fromFrames: 512, seconds: 600 }

/** Chooses the buffer: the user's, or an automatic one that lengthens after dropouts. */
export class BufferChoice {
  private readonly lengthened: Map<string, BufferFrames>
  private lastDropoutSeconds = -Infinity

  constructor(private readonly settings: Pick<StreamSettings, 'bufferFrames' | 'automaticBuffers'>) {
    this.lengthened = new Map(settings.automaticBuffers.map((each) => [each.deviceName, each.bufferFrames]))
  }

  framesFor(deviceName: string): BufferFrames {
    const { bufferFrames } = this.settings
    return bufferFrames === 'automatic'
      ? (this.lengthened.get(deviceName) ?? AUTOMATIC_BUFFER_FRAMES[0])
      : bufferFrames
  }

  /** Call for each dropout that was heard. Says whether the device's buffer is now longer. */
  lengthensAfterDropout(deviceName: string, nowSeconds: number): boolean {
    const present = this.framesFor(deviceName)
    const longer = AUTOMATIC_BUFFER_FRAMES.find((frames) => frames > present)
    const isDue = present < RECURRENCE.fromFrames || nowSeconds - this.lastDropoutSeconds < RECURRENCE.seconds
    this.lastDropoutSeconds = isDue ? -Infinity : nowSeconds
    if (this.settings.bufferFrames !== 'automatic' || !longer || !isDue) return false
    this.lengthened.set(deviceName, longer)
    return true
  }
}
