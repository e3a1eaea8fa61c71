import type { ForkHost, HostCommand, HostEvent, HostProcess, StreamSettings } from '../protocol'

const WATCH_INTERVAL_MS = 250
const START_LIMIT_MS = 15_000
const SILENCE_LIMIT_MS = 3000
const CLOSE_LIMIT_MS = 1250

/** One audio host, watched. A host that exits or stops reporting is killed, and `failed` is its last event. */
export class HostLink {
  private readonly host: HostProcess
  private readonly watchdog: NodeJS.Timeout
  private state: 'starting' | 'running' | 'closing' | 'dead' = 'starting'
  /** Counted in ticks rather than read from a clock, so that a computer's sleep is not taken for a lost device. */
  private quietMs = 0
  private onDead = (): void => undefined

  constructor(
    fork: ForkHost,
    settings: StreamSettings,
    private readonly onEvent: (event: HostEvent) => void,
  ) {
    this.host = fork(
      (event) => this.receive(event),
      () => this.fail('The audio engine stopped unexpectedly: Auricle is starting it again.'),
    )
    this.watchdog = setInterval(() => this.watch(), WATCH_INTERVAL_MS)
    this.send({ type: 'open', ...settings })
  }

  send(command: HostCommand): void {
    if (this.state === 'starting' || this.state === 'running') this.host.send(command)
  }

  /** Fades out first if there is sound. Resolves when the device is free, within 1.25 s whatever it does. */
  close(): Promise<void> {
    if (this.state !== 'running') return Promise.resolve(this.kill())
    this.send({ type: 'close' })
    this.state = 'closing'
    this.quietMs = 0
    return new Promise((resolve) => (this.onDead = resolve))
  }

  kill(): void {
    if (this.state === 'dead') return
    this.state = 'dead'
    clearInterval(this.watchdog)
    this.host.kill()
    this.onDead()
  }

  private receive(event: HostEvent): void {
    if (event.type === 'closed') return this.kill()
    if (event.type === 'failed') return this.fail(event.reason)
    if (this.state === 'closing' || this.state === 'dead') return
    if (event.type === 'levels') this.state = 'running'
    this.quietMs = 0
    this.onEvent(event)
  }

  private watch(): void {
    this.quietMs += WATCH_INTERVAL_MS
    if (this.state === 'closing' && this.quietMs >= CLOSE_LIMIT_MS) this.kill()
    if (this.state === 'starting' && this.quietMs >= START_LIMIT_MS)
      this.fail('The audio output did not start: check it, or choose another.')
    if (this.state === 'running' && this.quietMs >= SILENCE_LIMIT_MS)
      this.fail('The audio output stopped responding: Auricle carries on when it is back.')
  }

  private fail(reason: string): void {
    const unexpected = this.state === 'starting' || this.state === 'running'
    this.kill()
    if (unexpected) this.onEvent({ type: 'failed', reason })
  }
}
