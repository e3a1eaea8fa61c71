import { messageOf, Refusal } from '../../../shared/refusal'
import type { LiveInput } from '../../../shared/render/sources/live/live-input'
import type { LiveLevels } from '../protocol'
import type { Device, Driver, Stream, StreamRequest } from './portaudio'

/** It is emptied as fast as it fills, so its length adds no delay. */
const QUEUE_BLOCKS = 64
const QUIET_LIMIT_SECONDS = 3

/** Feeds a `LiveInput` from an input device, which has a stream and a clock of its own. */
export class Capture {
  private readonly stream: Stream
  private failure: string | null = null
  /** Counted in blocks of output, so that a computer's sleep is not taken for a lost device. */
  private quietFrames = 0
  /** Whether the device has delivered anything yet. */
  started = false

  constructor(
    driver: Driver,
    private readonly input: LiveInput,
    devices: Device[],
    private readonly request: Omit<StreamRequest, 'queueLength'>,
  ) {
    this.stream = driver.openStream('input', devices, { ...request, queueLength: QUEUE_BLOCKS })
  }

  start(): void {
    this.stream.start()
    this.read().catch((error: unknown) => (this.failure = `failed (${messageOf(error)})`))
  }

  /** Call before each block of output. Throws once the input is lost. */
  advance(): void {
    const { blockFrames, sampleRateHz } = this.request
    this.quietFrames += blockFrames
    if (this.quietFrames > QUIET_LIMIT_SECONDS * sampleRateHz) this.failure ??= 'stopped responding'
    if (this.failure)
      throw new Refusal(`The audio input ${this.failure}: Auricle carries on when it is back.`)
    this.input.advance(performance.now() / 1000)
  }

  takeLevels(outputQueueFrames: number): LiveLevels {
    const { router, bridge } = this.input
    return {
      inputPeaks: router.takePeaks(),
      latencyMs: (1000 * (bridge.latencyFrames + outputQueueFrames)) / this.request.sampleRateHz,
      driftPpm: bridge.driftPpm,
      dropouts: bridge.dropouts,
    }
  }

  private async read(): Promise<void> {
    const samples = new Float32Array(this.request.channels * this.request.blockFrames)
    const bytes = Buffer.from(samples.buffer)
    for (;;) {
      const { buf } = await this.stream.read(bytes.length)
      if (buf.copy(bytes) < bytes.length) throw new Error('its stream ended')
      this.input.capture(samples, performance.now() / 1000)
      this.quietFrames = 0
      this.started = true
    }
  }
}
