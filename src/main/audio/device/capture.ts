import { messageOf, Refusal } from '../../../shared/refusal'
import type { LiveInput } from '../../../shared/render/sources/live/live-input'
import type { Port } from './open-streams'

const QUIET_LIMIT_SECONDS = 3

type Listener = Pick<LiveInput, 'connect' | 'capture'> & Partial<Pick<LiveInput, 'advance'>>

/** Feeds live input or a recorder, from a duplex stream or from a stream with a clock of its own. */
export class Capture {
  /** Whether the device has delivered anything yet. */
  started = false
  private readonly samples: Float32Array
  private failure: string | null = null
  /** Counted in blocks of output, so that a computer's sleep is not taken for a lost device. */
  private quietFrames = 0
  private isClosed = false

  constructor(
    private readonly port: Port,
    readonly isDuplex: boolean,
    private readonly input: Listener,
  ) {
    this.samples = new Float32Array(port.channels * port.pacing.blockFrames)
    input.connect({ inputs: port.channels, blockFrames: port.pacing.blockFrames, hasOwnClock: !isDuplex })
  }

  async start(): Promise<void> {
    if (this.isDuplex) return
    await this.port.stream.start()
    this.keepReading().catch((error: unknown) => (this.failure = `failed (${messageOf(error)})`))
  }

  /** Call before each block of output. A duplex stream is waited for here. Throws once the input is lost. */
  async advance(): Promise<void> {
    if (this.isDuplex) await this.read()
    this.quietFrames += this.port.pacing.blockFrames
    if (this.quietFrames > QUIET_LIMIT_SECONDS * this.port.sampleRateHz) this.failure ??= 'stopped responding'
    if (this.failure)
      throw new Refusal(`The audio input ${this.failure}: Auricle carries on when it is back.`)
    this.input.advance?.(performance.now() / 1000)
  }

  /** Whether a stream of its own has lost input since the last call. A duplex stream's xruns are its output's. */
  takeXrun(): boolean {
    return !this.isDuplex && this.port.stream.takeXrun()
  }

  async close(): Promise<void> {
    this.isClosed = true
    if (!this.isDuplex) await this.port.stream.close()
  }

  private async keepReading(): Promise<void> {
    while (!this.isClosed) await this.read()
  }

  private async read(): Promise<void> {
    await this.port.stream.read(this.samples)
    if (this.isClosed) return
    this.input.capture(this.samples, performance.now() / 1000)
    this.quietFrames = 0
    this.started = true
  }
}
