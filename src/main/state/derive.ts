import { isDeepStrictEqual } from 'node:util'
import { shallowReactive } from '@vue/reactivity'
import { cancel, Cancelled, newTicket, type Ticket } from '../workers/ticket'
import { againIfWorkerStopped } from '../workers/worker-link'
import { type Rank, react } from './follow'
import { describeFailure } from './notices'

/** Audible work starts first and visible work next. Background work waits for the first results of those under way. */
export type Priority = Exclude<Rank, 'output'>

export interface RunContext<Value> {
  /** The value in use, if it was kept. */
  readonly previous: Value | null
  /** Puts a part of the result, or a stand-in for it, to use before the end. */
  readonly offer: (value: Value) => void
}

export interface Derivation<Inputs, Value> {
  /** Reads reactive state, and is compared by content. Null means that there is nothing to derive. */
  inputs(): Inputs | null
  /** The ticket is cancelled once the result is of no more use. */
  run(inputs: Inputs, ticket: Ticket, context: RunContext<Value>): Value | null | Promise<Value | null>
  readonly priority: Priority
  /** How long the inputs must stay the same. `calmMs` is how long they had been so before this change. */
  readonly debounceMs?: number | ((change: { now: Inputs; before: Inputs | null; calmMs: number }) => number)
  /** With this, a run that is overtaken still finishes and is used, and the next starts this long after it. */
  readonly throttleMs?: number
  /** Whether a value for `before` may serve until the one for `now` is there. By default it may not. */
  keep?(now: Inputs, before: Inputs): boolean
  dispose?(value: Value): void
}

export const always = (): boolean => true

const foreground = new Set<Promise<unknown>>()

/** Returns the way to let go. */
function holdBackground(): () => void {
  let release = (): void => undefined
  const held = new Promise<void>((resolve) => (release = resolve))
  foreground.add(held)
  return () => {
    foreground.delete(held)
    release()
  }
}

/** A value that follows some state through slow work. All its getters are reactive. */
export class Derived<Inputs, Value> {
  private readonly state = shallowReactive({
    value: null as Value | null,
    status: 'idle' as 'idle' | 'working' | 'done' | 'failed',
    failure: null as { problem: string | null } | null,
  })
  private inputs: Inputs | null = null
  private changedAtMs = -Infinity
  private notBeforeMs = -Infinity
  /** Stands for the start that is waiting, if there is one. */
  private waiting: { timer?: NodeJS.Timeout } | null = null
  private running: { readonly ticket: Ticket; overtaken: boolean } | null = null

  constructor(private readonly how: Derivation<Inputs, Value>) {
    react(
      () => how.inputs(),
      (inputs) => this.change(inputs),
      how.priority,
    )
  }

  get value(): Value | null {
    return this.state.value
  }

  /** The value, unless it is stale or unfinished. It is right at once, whatever the order of the followers. */
  get current(): Value | null {
    const { status, value } = this.state
    return isDeepStrictEqual(this.how.inputs(), this.inputs) && status === 'done' ? value : null
  }

  get status(): 'idle' | 'working' | 'done' | 'failed' {
    return this.state.status
  }

  /** Why the last run failed, in words for the user. Null too if they cancelled it. It stays as a kept value would. */
  get problem(): string | null {
    return this.state.failure?.problem ?? null
  }

  /** Takes a value that was made elsewhere for the inputs as they are now. */
  adopt(value: Value): void {
    this.stop()
    this.inputs = this.how.inputs()
    this.settle('done', value, null)
  }

  /** For when something outside the inputs may have been mended, such as a missing file. */
  retryIfFailed(): void {
    if (this.state.status !== 'failed' || !isDeepStrictEqual(this.inputs, this.how.inputs())) return
    this.settle('working', null, null)
    this.schedule(0)
  }

  private change(now: Inputs | null): void {
    const before = this.inputs
    this.inputs = now
    if (isDeepStrictEqual(now, before)) return
    const { debounceMs = 0, throttleMs } = this.how
    const keeps = now !== null && before !== null && (this.how.keep?.(now, before) ?? false)
    const calmMs = performance.now() - this.changedAtMs
    this.changedAtMs = performance.now()
    if (keeps) this.state.status = 'working'
    else this.settle(now === null ? 'idle' : 'working', null, null)
    if (keeps && throttleMs !== undefined && this.running) this.running.overtaken = true
    else this.stop()
    if (now === null) return
    const waitMs = typeof debounceMs === 'number' ? debounceMs : debounceMs({ now, before, calmMs })
    this.notBeforeMs = Math.max(keeps && throttleMs ? this.notBeforeMs : 0, performance.now() + waitMs)
    if (!this.running) this.schedule(this.notBeforeMs - performance.now())
  }

  private stop(): void {
    if (this.running) cancel(this.running.ticket)
    clearTimeout(this.waiting?.timer)
    this.running = this.waiting = null
  }

  private schedule(waitMs: number): void {
    const waiting: NonNullable<typeof this.waiting> = (this.waiting = {})
    const start = (): void => {
      if (this.waiting === waiting && this.inputs !== null) this.start(this.inputs)
    }
    const takeTurn = (): void => {
      if (this.how.priority === 'background' && foreground.size > 0)
        void Promise.allSettled(foreground).then(start)
      else start()
    }
    if (waitMs > 0) waiting.timer = setTimeout(takeTurn, waitMs)
    else takeTurn()
  }

  private start(inputs: Inputs): void {
    const running = (this.running = { ticket: newTicket(), overtaken: false })
    this.waiting = null
    const end = (value: Value | null, failure: typeof this.state.failure): void => {
      if (running !== this.running)
        return void (value !== null && value !== this.state.value && this.how.dispose?.(value))
      this.running = null
      this.notBeforeMs = Math.max(this.notBeforeMs, performance.now() + (this.how.throttleMs ?? 0))
      this.settle(running.overtaken ? 'working' : failure ? 'failed' : 'done', value, failure)
      if (running.overtaken) this.schedule(this.notBeforeMs - performance.now())
    }
    const fail = (error: unknown): void =>
      end(null, {
        problem: error instanceof Cancelled || running !== this.running ? null : describeFailure(error),
      })
    let answered = (): void => undefined
    const offer = (value: Value): void => {
      answered()
      if (running === this.running) this.settle('working', value, null)
    }
    const run = (): ReturnType<typeof this.how.run> =>
      this.how.run(inputs, running.ticket, { previous: this.state.value, offer })
    try {
      const result = run()
      if (!(result instanceof Promise)) return end(result, null)
      if (this.how.priority !== 'background') answered = holdBackground()
      void result
        .catch((error: unknown) => (running === this.running ? againIfWorkerStopped(error, run) : null))
        .then((value) => end(value, null), fail)
        .finally(answered)
    } catch (error) {
      fail(error)
    }
  }

  private settle(
    status: typeof this.state.status,
    value: Value | null,
    failure: typeof this.state.failure,
  ): void {
    const old = this.state.value
    Object.assign(this.state, { status, value, failure })
    if (old !== null && old !== value) this.how.dispose?.(old)
  }
}

export function derive<Inputs, Value>(how: Derivation<Inputs, Value>): Derived<Inputs, Value> {
  return new Derived(how)
}
