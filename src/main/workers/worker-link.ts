import type { Worker } from 'node:worker_threads'
import type { BirpcReturn } from 'birpc'
import type { HrtfSet } from '../../shared/hrtf/hrtf-set'
import { Refusal } from '../../shared/refusal'
import type { NamedSet } from '../features/shape/compared-set'
import { openChannel } from './channel'

export interface SourceHolder {
  useSource(set: HrtfSet): void
  useCompared?(other: NamedSet | null): void
}

class WorkerStopped extends Refusal {}

/** Work whose worker died is worth one more try, in a new worker. Any other error is thrown again. */
export function againIfWorkerStopped<Result>(error: unknown, work: () => Result): Result {
  if (error instanceof WorkerStopped) return work()
  throw error
}

/** Main's end of a worker. A worker that dies fails its calls, and the next call starts a new one. */
export class WorkerLink<Remote extends SourceHolder, Local extends object = object> {
  private channel: BirpcReturn<Remote, Local> | null = null
  private worker: Worker | null = null
  private source: HrtfSet | null = null
  private compared: NamedSet | null = null

  constructor(
    private readonly spawn: () => Worker,
    private readonly local: Local,
    { onDemand = false } = {},
  ) {
    if (!onDemand) this.start()
  }

  get calls(): BirpcReturn<Remote, Local> {
    return this.channel ?? this.start()
  }

  /** Calls are served in order, so every later call sees this set. Its responses are shared, not copied. */
  useSource(set: HrtfSet): void {
    if (set === this.source) return
    this.source = set
    if (this.channel) this.sendSource(this.channel)
  }

  useCompared(other: NamedSet | null): void {
    this.compared = other
    if (this.channel) this.sendCompared(this.channel)
  }

  /** Gives the worker's memory back. Call it while no call is under way. */
  stop(): void {
    this.channel = null
    void this.worker?.terminate()
  }

  private sendCompared(channel: BirpcReturn<Remote, Local>): void {
    void (channel as unknown as BirpcReturn<Required<SourceHolder>>).useCompared.asEvent(this.compared)
  }

  private sendSource(channel: BirpcReturn<Remote, Local>): void {
    const holder = channel as unknown as BirpcReturn<SourceHolder>
    if (this.source) void holder.useSource.asEvent(this.source)
  }

  private start(): BirpcReturn<Remote, Local> {
    const worker = (this.worker = this.spawn())
    const channel = openChannel<Remote, Local>(worker, this.local)
    let cause = 'for no known reason'
    worker.on('error', (error: Error) => (cause = `with "${error.message}"`))
    worker.on('exit', () => {
      if (this.channel === channel) this.channel = null
      channel.$close(new WorkerStopped(`A background task stopped ${cause}. Nothing is lost, so try again.`))
    })
    worker.unref()
    this.channel = channel
    this.sendSource(channel)
    if (this.compared) this.sendCompared(channel)
    return channel
  }
}
