import { AUTOMATIC_BUFFER_FRAMES, type BufferFrames } from '../../../shared/project/buffer-sizes'
import type { StreamSettings } from '../protocol'

/** One dropout may be an accident, such as the computer's sleep. A second within this time is taken for a habit. */
const RECURRENCE_SECONDS = 600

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
    const longer = AUTOMATIC_BUFFER_FRAMES.find((frames) => frames > this.framesFor(deviceName))
    const recurs = nowSeconds - this.lastDropoutSeconds < RECURRENCE_SECONDS
    this.lastDropoutSeconds = recurs ? -Infinity : nowSeconds
    if (this.settings.bufferFrames !== 'automatic' || !longer || !recurs) return false
    this.lengthened.set(deviceName, longer)
    return true
  }
}
