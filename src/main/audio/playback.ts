import { gainToDb } from '../../shared/dsp/decibels'
import type { MeterView, TransportView } from '../../shared/ipc/transport-views'
import { monitorSchema, type MonitorSettings, type ProjectProgramme } from '../../shared/project/project'
import { directionsOf } from '../../shared/rendering/layouts'
import { sameFormat, type MonitorFilters, type MonitorFormat } from '../../shared/rendering/monitor-filters'
import { PIECES } from '../../shared/rendering/pieces'
import type { ChannelSwitches } from '../../shared/rendering/programme-voice'
import type { EqKernels } from '../../shared/stages/eq-kernels'
import { HostLink } from './host-link'
import type { ForkHost, HostEvent, Levels } from './host-protocol'
import { describeProgramme, type ProgrammeDescription } from './programmes'

export interface PlayerEvents {
  onTransport(view: TransportView): void
  onMeters(view: MeterView): void
  /** Something that the user should read, such as why the sound stopped. */
  onNotice(text: string): void
  /** A programme was chosen. Answer with `setFilters` for both sets. */
  onFormat(format: MonitorFormat): void
}

type Heard = TransportView['heard']

/** All of playback's state. The audio host only follows it, so a host can be killed and replaced at any time. */
export class Playback {
  private link: HostLink | null = null
  /** The link before, while it fades out. */
  private closingLink: HostLink | null = null
  private device: TransportView['device'] = { status: 'starting' }
  private deviceNames: string[] = []
  private programme: (ProgrammeDescription & { source: ProjectProgramme; format: MonitorFormat }) | null =
    null
  private switches: ChannelSwitches[] = []
  private filters: Partial<Record<Heard, MonitorFilters>> = {}
  private headphones: EqKernels | null = null
  private settings: MonitorSettings = monitorSchema.parse({})
  private heard: Heard = 'personal'
  private playing = false
  private epoch = 0
  /** The host's own count, which includes blocks of silence. */
  private hostLateBlocks = 0
  private disposed = false
  private meters: MeterView = {
    positionSeconds: 0,
    peakDbfs: [-Infinity, -Infinity],
    clipped: false,
    channelPeakDbfs: [],
    lateBlocks: 0,
  }

  constructor(
    private readonly fork: ForkHost,
    private readonly events: PlayerEvents,
  ) {}

  /** Rejects with a `Refusal` if the programme cannot be played, and the one before it stays. */
  async setProgramme(source: ProjectProgramme): Promise<void> {
    const description = describeProgramme(source)
    const format = { directions: directionsOf(description.layout), sampleRateHz: description.sampleRateHz }
    if (this.programme && !sameFormat(this.programme.format, format)) this.filters = {}
    this.programme = { ...description, source, format }
    this.switches = format.directions.map(() => ({ solo: false, mute: false }))
    this.showSilence(0)
    if (this.link?.settings.sampleRateHz === format.sampleRateHz) this.sendEverything()
    else this.reconnect()
    this.showTransport()
    if (description.warning) this.events.onNotice(description.warning)
    this.events.onFormat(format)
  }

  /** Filters that were designed for an earlier programme's format are dropped. */
  setFilters(which: Heard, filters: MonitorFilters): void {
    if (!this.programme || !sameFormat(filters, this.programme.format)) return
    const first = !this.filters[which]
    this.filters[which] = filters
    if (which === this.heard) this.sendFilters()
    if (first) this.showTransport()
  }

  /** Null is no headphone EQ. Kernels for another rate than the programme's are never played. */
  setHeadphoneEq(kernels: EqKernels | null): void {
    this.headphones = kernels
    this.sendHeadphones()
  }

  /** For when there is no set to hear: pauses, and nothing sounds until filters come again. */
  clearFilters(): void {
    this.filters = {}
    this.playing = false
    this.sendEverything()
  }

  setMonitor(settings: MonitorSettings): void {
    const otherStream =
      settings.deviceName !== this.settings.deviceName || settings.bufferFrames !== this.settings.bufferFrames
    this.settings = settings
    if (otherStream) this.reconnect()
    else this.sendControls()
  }

  /** Sound starts as soon as the device and the filters are there. */
  play(): void {
    if (this.device.status === 'unavailable') this.events.onNotice(this.device.reason)
    else if (this.programme) this.move(true)
  }

  pause(): void {
    this.move(false)
  }

  stop(): void {
    this.move(false, 0)
  }

  seek(seconds: number): void {
    this.move(this.playing, Math.max(0, Math.min(seconds, this.programme?.durationSeconds ?? 0)))
  }

  hear(which: Heard): void {
    this.heard = which
    this.sendFilters()
    this.showTransport()
  }

  setChannel(index: number, { solo, mute }: ChannelSwitches): void {
    this.switches = this.switches.map((switches, channel) => (channel === index ? { solo, mute } : switches))
    this.sendControls()
    this.showTransport()
  }

  clearClip(): void {
    this.showMeters({ clipped: false })
  }

  /** Starts a new host, which looks for devices afresh and carries on from the same position. */
  reconnect(): void {
    if (!this.programme || this.disposed) return
    this.device = { status: 'starting' }
    if (this.link) {
      this.closingLink = this.link
      this.link = null
      void this.closingLink.close().then(() => {
        this.closingLink = null
        this.reconnect()
      })
    } else if (!this.closingLink) {
      const { deviceName, bufferFrames } = this.settings
      const stream = { deviceName, bufferFrames, sampleRateHz: this.programme.sampleRateHz }
      this.hostLateBlocks = 0
      this.link = new HostLink(this.fork, stream, (event) => this.receive(event))
      if (this.headphones) this.sendHeadphones()
      this.sendEverything()
    }
    this.showTransport()
  }

  dispose(): void {
    this.disposed = true
    this.link?.kill()
    this.closingLink?.kill()
  }

  private move(playing: boolean, seekSeconds?: number): void {
    this.playing = playing
    this.link?.send({ type: 'transport', epoch: ++this.epoch, playing, seekSeconds })
    if (seekSeconds !== undefined) this.showMeters({ positionSeconds: seekSeconds })
    this.showTransport()
  }

  private sendEverything(): void {
    if (!this.programme) return
    this.link?.send({ type: 'programme', programme: this.programme.source, channels: this.switches.length })
    this.sendControls()
    this.move(this.playing, this.meters.positionSeconds)
    this.sendFilters()
  }

  private sendControls(): void {
    const { volumeDb, loop } = this.settings
    this.link?.send({ type: 'controls', volumeDb, loop, switches: this.switches })
  }

  private sendHeadphones(): void {
    const { headphones: kernels, link } = this
    if (!kernels || kernels.sampleRateHz === link?.settings.sampleRateHz)
      link?.send({ type: 'headphones', kernels })
  }

  private sendFilters(): void {
    const filters = this.filters[this.heard]
    if (filters) this.link?.send({ type: 'filters', filters })
  }

  private receive(event: HostEvent): void {
    if (event.type === 'levels') return this.receiveLevels(event)
    if (event.type === 'devices') this.deviceNames = event.names
    if (event.type === 'stopped') {
      if (event.epoch === this.epoch) this.playing = false
      if (event.reason) this.events.onNotice(event.reason)
    }
    if (event.type === 'failed') {
      // A device that was never there is shown beside the transport. One that is lost interrupts the user.
      if (this.device.status === 'ready' || this.playing) this.events.onNotice(event.reason)
      this.link = null
      this.playing = false
      this.device = { status: 'unavailable', reason: event.reason }
      this.showSilence(this.meters.positionSeconds)
    }
    this.showTransport()
  }

  private receiveLevels({ epoch, positionSeconds, peaks, channelPeaks, lateBlocks }: Levels): void {
    if (this.device.status !== 'ready') {
      this.device = { status: 'ready' }
      this.showTransport()
    }
    const clipped = this.meters.clipped || Math.max(...peaks) > 1
    const heardLate = this.playing ? lateBlocks - this.hostLateBlocks : 0
    this.hostLateBlocks = lateBlocks
    this.meters = { ...this.meters, clipped, lateBlocks: this.meters.lateBlocks + heardLate }
    if (epoch !== this.epoch) return
    const shownSilent = [...this.meters.peakDbfs, ...this.meters.channelPeakDbfs].every(
      (db) => db === -Infinity,
    )
    if (shownSilent && Math.max(...peaks) === 0 && positionSeconds === this.meters.positionSeconds) return
    this.showMeters({
      positionSeconds,
      peakDbfs: [peakToDb(peaks[0]), peakToDb(peaks[1])],
      channelPeakDbfs: this.switches.map((_, channel) => peakToDb(channelPeaks[channel] ?? 0)),
    })
  }

  private showSilence(positionSeconds: number): void {
    const channelPeakDbfs = this.switches.map(() => -Infinity)
    this.showMeters({ positionSeconds, peakDbfs: [-Infinity, -Infinity], channelPeakDbfs })
  }

  private showMeters(change: Partial<MeterView>): void {
    this.meters = { ...this.meters, ...change }
    this.events.onMeters(this.meters)
  }

  private showTransport(): void {
    const { programme, device, deviceNames, playing, heard } = this
    this.events.onTransport({
      device,
      deviceNames,
      builtInProgrammes: PIECES.map(({ id, name }) => ({ id, name })),
      programme: programme && {
        id: programme.id,
        name: programme.name,
        layout: programme.layout.name,
        durationSeconds: programme.durationSeconds,
        channels: programme.layout.channels.map((channel, index) => ({
          ...channel,
          ...this.switches[index],
        })),
      },
      canPlay: device.status === 'ready' && this.filters[heard] !== undefined,
      playing,
      heard,
    })
  }
}

function peakToDb(peak: number): number {
  return peak === 0 ? -Infinity : gainToDb(peak)
}
