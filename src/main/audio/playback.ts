import { isDeepStrictEqual } from 'node:util'
import type { TransportView } from '../../shared/ipc/transport-views'
import { heardVolumeDb } from '../../shared/project/monitor-section'
import { monitorSchema, type MonitorSettings, type ProjectProgramme } from '../../shared/project/project'
import { type LoudspeakerSetup, STANDARD_SETUP } from '../../shared/rendering/loudspeaker-setup'
import {
  sameFormat,
  sameShape,
  type MonitorFilters,
  type MonitorFormat,
} from '../../shared/rendering/monitor-filters'
import { PIECES } from '../../shared/rendering/pieces'
import type { ChannelSwitches } from '../../shared/rendering/programme-voice'
import type { EqKernels } from '../../shared/stages/eq-kernels'
import { HeardRooms } from './heard-rooms'
import { HostLink } from './host-link'
import type { ForkHost, HostCommand, HostEvent, Levels, StreamSettings } from './host-protocol'
import { Meters } from './meters'
import { describeProgramme, type ProgrammeDescription } from '../files/programmes'
import type { PlayerEvents } from './player-events'
import { programmeFormatOf, programmeViewOf } from './programme-view'
import { Retry } from './retry'
import { sectionCommandOf } from './section-command'
import { streamSettingsOf } from './stream-settings'
import { type Heard, TakeOver, type VoiceHandle, type VoiceRequest } from './take-over'
import type { VoiceKind } from './voice-kinds'

/** All of playback's state. The audio host only follows it, so a host can be killed and replaced at any time. */
export class Playback {
  readonly rooms = new HeardRooms((command) => this.link?.send(command))
  private link: HostLink | null = null
  /** The link before, while it fades out. */
  private closingLink: HostLink | null = null
  private device: TransportView['device'] = { status: 'starting' }
  private devices: TransportView['devices']
  private readonly retry = new Retry()
  /** Playback was cut off by a failure, and goes on when the device is back. */
  private interrupted = false
  private programme: (ProgrammeDescription & { source: ProjectProgramme; format: MonitorFormat }) | null =
    null
  private switches: ChannelSwitches[] = []
  private filters: Partial<Record<Heard, MonitorFilters>> = {}
  private headphones: EqKernels | null = null
  private settings: MonitorSettings = monitorSchema.parse({})
  private loudspeakers = STANDARD_SETUP
  private heard: Heard = 'personal'
  private downmix = false
  private playing = false
  private epoch = 0
  private disposed = false
  private voice: TakeOver | null = null
  private readonly kept = new Map<string, HostCommand>()
  private readonly meters = new Meters((view) => this.events.onMeters(view))

  constructor(
    private readonly fork: ForkHost,
    private readonly events: PlayerEvents,
  ) {}

  /** Of what is playing. */
  get sampleRateHz(): number | undefined {
    return (this.voice?.request ?? this.programme)?.sampleRateHz
  }

  private get stream(): StreamSettings | null {
    const { settings, sampleRateHz, programme } = this
    const liveChannels = !this.voice && programme?.source.kind === 'live' ? this.switches.length : null
    return sampleRateHz ? streamSettingsOf(settings, sampleRateHz, liveChannels) : null
  }

  /** Rejects with a `Refusal` if the programme cannot be played, and the one before it stays. */
  async setProgramme(source: ProjectProgramme): Promise<void> {
    const description = describeProgramme(source, this.loudspeakers.layout)
    const format = programmeFormatOf(description, this.loudspeakers)
    if (this.programme && !sameFormat(this.programme.format, format)) this.filters = {}
    this.programme = { ...description, source, format }
    this.switches = format.directions.map(() => ({ solo: false, mute: false }))
    if (this.voice) this.voice.programmeSeconds = 0
    else this.load(0)
    if (description.warning) this.events.onNotice(description.warning)
    this.events.onFormat(format)
  }

  /** The filters that are playing stay until those for the new format come. */
  setLoudspeakers(setup: LoudspeakerSetup): void {
    this.loudspeakers = setup
    if (!this.programme) return
    this.programme.format = programmeFormatOf(this.programme, this.loudspeakers)
    this.sendControls()
    this.showTransport()
    this.events.onFormat(this.programme.format)
  }

  /** Plays a voice in the programme's place. It starts paused, unless it carries on from a voice of its own kind. */
  takeOver<Kind extends VoiceKind>(request: VoiceRequest<Kind>): VoiceHandle<Kind> {
    const { positionSeconds } = this.meters
    const carriesOn = this.voice?.request.kind === request.kind
    const voice = new TakeOver(request, this.voice?.programmeSeconds ?? positionSeconds)
    this.changeVoice(voice, carriesOn && this.playing, carriesOn ? positionSeconds : 0)
    return {
      update: (message): void => {
        voice.messages.set(message.type, message)
        if (voice === this.voice) this.link?.send({ type: 'update', message })
      },
      setFilters: (which, message): void => {
        const first = !voice.filters[which]
        voice.filters[which] = message
        if (voice === this.voice && which === this.heard) this.sendFilters()
        if (first) this.showTransport()
      },
      release: (): void => {
        if (voice === this.voice) this.changeVoice(null, false, voice.programmeSeconds)
      },
    }
  }

  /** Filters that were designed for another rate or channel count are dropped. */
  setFilters(which: Heard, filters: MonitorFilters): void {
    if (!this.programme || !sameShape(filters, this.programme.format)) return
    const first = !this.filters[which]
    this.filters[which] = filters
    if (which === this.heard && !this.voice) this.sendFilters()
    if (first) this.showTransport()
  }

  /** Null is no headphone EQ. Kernels for another rate than the programme's are never played. */
  setHeadphoneEq(kernels: EqKernels | null): void {
    this.headphones = kernels
    this.sendHeadphones()
  }

  /** Sends a command to this host and to every later one, until another takes its key. */
  keep(key: string, command: HostCommand): void {
    this.kept.set(key, command)
    this.link?.send(command)
  }

  /** For when there is no set to hear: pauses, and nothing sounds until filters come again. */
  clearFilters(): void {
    this.filters = {}
    if (this.voice) this.voice.filters = {}
    this.playing = this.interrupted = false
    this.sendEverything()
  }

  setMonitor(settings: MonitorSettings): void {
    const before = this.stream
    this.settings = settings
    if (isDeepStrictEqual(before, this.stream)) this.sendControls()
    else this.reconnect()
  }

  /** Sound starts as soon as the device and the filters are there. */
  play(): void {
    if (this.device.status === 'unavailable') this.events.onNotice(this.device.reason)
    else if (this.sampleRateHz) this.move(true)
  }

  pause(): void {
    this.interrupted = false
    this.move(false)
  }

  stop(): void {
    this.interrupted = false
    this.move(false, 0)
  }

  seek(seconds: number): void {
    const durationSeconds = (this.voice?.request ?? this.programme)?.durationSeconds ?? 0
    this.move(this.playing, Math.max(0, Math.min(seconds, durationSeconds)))
  }

  hear(which: TransportView['heard']): void {
    this.downmix = which === 'downmix'
    if (which !== 'downmix') this.heard = which
    this.rooms.hear(this.heard)
    this.sendControls()
    this.sendFilters()
    this.showTransport()
  }

  setChannel(index: number, { solo, mute }: ChannelSwitches): void {
    this.switches = this.switches.map((switches, channel) => (channel === index ? { solo, mute } : switches))
    this.sendControls()
    this.showTransport()
  }

  clearClip(): void {
    this.meters.show({ clipped: false, mostLimiterDb: 0 })
  }

  resetLoudness(): void {
    this.link?.send({ type: 'resetLoudness' })
  }

  clearDropouts(): void {
    this.meters.show({ lateBlocks: 0 })
  }

  /** Starts a new host, which looks for devices afresh and carries on from the same position. */
  reconnect(shown: TransportView['device'] = { status: 'starting' }): void {
    const { stream } = this
    if (!stream || this.disposed) return
    this.retry.cancel()
    this.device = shown
    if (this.link) {
      this.closingLink = this.link
      this.link = null
      void this.closingLink.close().then(() => {
        this.closingLink = null
        this.reconnect()
      })
    } else if (!this.closingLink) {
      this.meters.startHost()
      this.link = new HostLink(this.fork, stream, (event) => this.receive(event))
      if (this.headphones) this.sendHeadphones()
      for (const command of this.kept.values()) this.link.send(command)
      this.sendEverything()
    }
    this.showTransport()
  }

  dispose(): void {
    this.disposed = true
    this.retry.cancel()
    this.link?.kill()
    this.closingLink?.kill()
  }

  private changeVoice(voice: TakeOver | null, playing: boolean, positionSeconds: number): void {
    this.voice = voice
    this.interrupted = false
    this.playing = playing
    this.load(positionSeconds)
    this.events.onVoice?.()
  }

  private load(positionSeconds: number): void {
    this.meters.showSilence(positionSeconds, this.voice ? 0 : this.switches.length)
    if (isDeepStrictEqual(this.link?.settings, this.stream)) this.sendEverything()
    else this.reconnect()
    this.showTransport()
  }

  private move(playing: boolean, seekSeconds?: number): void {
    this.playing = playing
    this.link?.send({ type: 'transport', epoch: ++this.epoch, playing, seekSeconds })
    if (seekSeconds !== undefined) this.meters.show({ positionSeconds: seekSeconds })
    this.showTransport()
  }

  private sendEverything(): void {
    if (this.voice) for (const command of this.voice.commands) this.link?.send(command)
    else if (!this.programme) return
    else
      this.link?.send({ type: 'programme', programme: this.programme.source, channels: this.switches.length })
    this.sendControls()
    this.rooms.resend()
    this.move(this.playing, this.meters.positionSeconds)
    this.sendFilters()
  }

  private sendControls(): void {
    this.link?.send({ type: 'routes', routes: this.settings.input?.routes ?? null })
    const { settings, switches } = this
    this.link?.send({ type: 'controls', volumeDb: heardVolumeDb(settings), loop: settings.loop, switches })
    this.link?.send(sectionCommandOf(settings, this.voice ?? this.programme, this.loudspeakers, this.downmix))
  }

  private sendHeadphones(): void {
    const { headphones: kernels, link } = this
    if (!kernels || kernels.sampleRateHz === link?.settings.sampleRateHz)
      link?.send({ type: 'headphones', kernels })
  }

  private sendFilters(): void {
    const filters = this.filters[this.heard]
    const message = this.voice?.filters[this.heard]
    if (message) this.link?.send({ type: 'update', message })
    else if (filters && !this.voice) this.link?.send({ type: 'filters', filters })
  }

  private receive(event: HostEvent): void {
    if (event.type === 'levels') return this.receiveLevels(event)
    if (event.type === 'devices') this.devices = event.devices
    if (event.type === 'stopped') {
      if (event.epoch === this.epoch) this.playing = false
      if (event.reason) this.events.onNotice(event.reason)
    }
    if (event.type === 'failed') {
      // A device that was never there is shown beside the transport. One that is lost interrupts the user.
      if (this.device.status === 'ready' || this.playing) this.events.onNotice(event.reason)
      // A listening test's trial is replayed by its listener, not resumed in the middle.
      this.interrupted ||= this.playing && this.voice?.request.kind !== 'stimulus'
      this.link = null
      this.playing = false
      this.device = { status: 'unavailable', reason: event.reason }
      this.meters.showSilence(this.meters.positionSeconds)
      // With no list of devices the addon itself is missing, which waiting will not mend.
      if (this.devices) this.retry.schedule(() => this.reconnect(this.device))
    }
    this.showTransport()
  }

  private receiveLevels(levels: Levels): void {
    if (this.device.status !== 'ready') {
      this.device = { status: 'ready' }
      this.retry.hopeful = true
      if (this.interrupted) this.move(true)
      this.interrupted = false
      this.showTransport()
    }
    this.meters.count(levels, this.playing)
    if (levels.epoch === this.epoch) this.meters.showLevels(levels)
  }

  private showTransport(): void {
    const { programme, device, devices, playing, heard } = this
    this.events.onTransport({
      device,
      devices,
      deviceNames: devices?.output.map(({ name }) => name) ?? [],
      builtInProgrammes: PIECES.map(({ id, name }) => ({ id, name })),
      programme:
        this.voice?.view ?? (programme && programmeViewOf(programme, this.loudspeakers, this.switches)),
      canPlay: device.status === 'ready' && (this.voice?.filters ?? this.filters)[heard] !== undefined,
      playing,
      heard: this.downmix && !this.voice ? 'downmix' : heard,
    })
  }
}
