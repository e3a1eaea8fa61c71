import type { TransportView } from '../../../shared/ipc/transport-views'
import { HostLink } from './host-link'
import type { ForkHost, HostCommand, HostEvent, StreamSettings } from '../protocol'
import { Retry } from './retry'

export interface ConnectionOwner {
  /** Null while there is nothing to play. */
  wantedStream(): StreamSettings | null
  /** A new host has started, and knows nothing yet. */
  onHost(): void
  /** The host's device takes audio. */
  onReady(): void
  /** `wasReady` tells a device that is lost from one that was never there. */
  onFailure(reason: string, wasReady: boolean): void
  onReport(event: Extract<HostEvent, { type: 'levels' | 'stopped' | 'inputRate' | 'recorded' }>): void
  /** `device`, `devices` or `stream` may have changed. */
  onChange(): void
}

/** Keeps one audio host running: it replaces the host when asked, and keeps trying when a device is lost. */
export class Connection {
  device: TransportView['device'] = { status: 'starting' }
  devices: TransportView['devices']
  stream: TransportView['stream']
  private link: HostLink | null = null
  /** The link before, while it fades out. */
  private closingLink: HostLink | null = null
  private readonly retry = new Retry()
  private disposed = false

  constructor(
    private readonly fork: ForkHost,
    private readonly owner: ConnectionOwner,
  ) {}

  /** With no host the command is dropped. The next host is told everything, at `onHost`. */
  send(command: HostCommand): void {
    this.link?.send(command)
  }

  /** Starts a new host, which looks for devices afresh. `shown` is the device's state meanwhile. */
  restart(shown: TransportView['device'] = { status: 'starting' }): void {
    const stream = this.owner.wantedStream()
    if (!stream || this.disposed) return
    this.retry.cancel()
    this.device = shown
    this.stream = undefined
    if (this.link) {
      this.closingLink = this.link
      this.link = null
      void this.closingLink.close().then(() => {
        this.closingLink = null
        this.restart()
      })
    } else if (!this.closingLink) {
      this.link = new HostLink(this.fork, stream, (event) => this.receive(event))
      this.owner.onHost()
    }
    this.owner.onChange()
  }

  dispose(): void {
    this.disposed = true
    this.retry.cancel()
    this.link?.kill()
    this.closingLink?.kill()
  }

  private receive(event: HostEvent): void {
    if (event.type === 'failed') return this.fail(event.reason)
    if (event.type === 'devices') {
      this.devices = event.devices
      return this.owner.onChange()
    }
    if (event.type === 'opened') {
      this.stream = event.stream
      return this.owner.onChange()
    }
    if (event.type === 'levels' && this.device.status !== 'ready') {
      this.device = { status: 'ready' }
      this.retry.hopeful = true
      this.owner.onReady()
      this.owner.onChange()
    }
    if (event.type !== 'closed') this.owner.onReport(event)
  }

  private fail(reason: string): void {
    const wasReady = this.device.status === 'ready'
    this.link = null
    this.stream = undefined
    this.device = { status: 'unavailable', reason }
    this.owner.onFailure(reason, wasReady)
    // With no list of devices PortAudio itself is missing, which waiting will not mend.
    if (this.devices) this.retry.schedule(() => this.restart(this.device))
    this.owner.onChange()
  }
}
