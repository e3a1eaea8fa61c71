import {
  type Driver,
  HOST_APIS,
  INPUT_QUEUE_BLOCKS,
  type Latency,
  type Stream,
  type StreamRequest,
} from './driver'
import type { Library, NativeStream } from './library'

/**
 * The addon's two queues, around a PortAudio callback. PortAudio's blocking calls are no use here: DirectSound and
 * WDM-KS have none, and each of the other host APIs fills and paces them in its own way.
 */
class KoffiStream implements Stream {
  readonly latency: Latency
  private readonly native: NativeStream
  private readonly captured: Float32Array[] = []
  private readonly queued: Float32Array[] = []
  private readonly block: Float32Array
  private xrun = false
  private waiting: (() => void)[] = []

  constructor(
    library: Library,
    private readonly request: StreamRequest,
  ) {
    this.block = new Float32Array(request.blockFrames * (request.output?.channels ?? 0))
    this.native = library.open(request, (input, xrun) => this.exchange(input, xrun))
    this.latency = this.native.latency
  }

  /** WASAPI must be started by the thread that initialized COM. */
  async start(): Promise<void> {
    const { output, input } = this.request
    if ((output ?? input)?.device.hostApi === HOST_APIS.wasapi) this.native.startOnThisThread()
    else await this.native.start()
  }

  async read(into: Float32Array): Promise<void> {
    let block: Float32Array | undefined
    while (!(block = this.captured.shift())) await this.nextBlock()
    into.set(block)
  }

  async write(samples: Float32Array): Promise<void> {
    const copy = samples.slice()
    while (this.queued.length >= this.request.queueLength) await this.nextBlock()
    this.queued.push(copy)
  }

  takeXrun(): boolean {
    const { xrun } = this
    this.xrun = false
    return xrun
  }

  async close(): Promise<void> {
    await this.native.abort()
    this.native.close()
  }

  private nextBlock(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve))
  }

  /** A block that is not ready is silent. Its input is dropped with it, so that a duplex stream keeps its delay. */
  private exchange(input: Float32Array | null, xrun: boolean): Float32Array | null {
    const { block, queued, captured } = this
    const isReady = queued.length * (queued[0]?.length ?? 0) >= block.length
    const hasRoom = captured.length < INPUT_QUEUE_BLOCKS
    this.xrun ||= xrun || !isReady || !hasRoom
    if (input && isReady && hasRoom) captured.push(input)
    if (!isReady) block.fill(0)
    for (let at = 0; isReady && at < block.length; at += queued.shift()?.length ?? 0) block.set(queued[0], at)
    for (const wake of this.waiting.splice(0)) wake()
    return this.request.output ? block : null
  }
}

/** PortAudio with no compiled code of ours. */
export function koffiDriver(library: Library): Driver {
  return {
    name: 'koffi',
    listDevices: () => library.listDevices(),
    open: (request) => new KoffiStream(library, request),
  }
}
