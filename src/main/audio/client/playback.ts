import { isDeepStrictEqual } from 'node:util'
import type { TransportView } from '../../../shared/ipc/transport-views'
import { heardVolumeDb } from '../../../shared/project/monitor-section'
import { monitorSchema, type MonitorSettings, type ProjectProgramme } from '../../../shared/project/project'
import { type LoudspeakerSetup, STANDARD_SETUP } from '../../../shared/render/loudspeaker-setup'
import {
  sameFormat,
  sameShape,
  type MonitorFilters,
  type LoudspeakerFormat,
} from '../../../shared/render/renderers/loudspeakers/filters'
import { PIECES } from '../../../shared/render/sources/pieces'
import type { ChannelSwitches } from '../../../shared/render/programme-voice'
import type { EqKernels } from '../../../shared/stages/design/eq-kernels'
import { Connection } from './connection'
import { HeardRooms } from './heard-rooms'
import type { ForkHost, HostCommand, HostEvent, StreamSettings } from '../protocol'
import { Meters } from './meters'
import { describeProgramme, type ProgrammeDescription } from '../../files/programmes'
import type { PlayerEvents } from './player-events'
import { programmeFormatOf, programmeViewOf } from './programme-view'
import { sectionCommandOf } from './section-command'
import { streamSettingsOf } from '../stream-settings'
import { type Heard, TakeOver, type VoiceHandle, type VoiceRequest } from './take-over'
import type { VoiceKind } from '../host/voice-kinds'

/** All of playback's state. The audio host only follows it, so a host can be killed and replaced at any time. */
export class Playback {
  readonly rooms = new HeardRooms((command) => this.host.send(command))
  private readonly host: Connection
  /** Playback was cut off by a failure, and goes on when the device is back. */
  private interrupted = false
  private programme: (ProgrammeDescription & { source: ProjectProgramme; format: LoudspeakerFormat }) | null =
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
  private voice: TakeOver | null = null
  private readonly kept = new Map<string, HostCommand>()
  private readonly meters = new Meters((view) => this.events.onMeters(view))

  constructor(
    fork: ForkHost,
    private readonly events: PlayerEvents,
  ) {
    this.host = new Connection(fork, {
      wantedStream: () => this.stream,
      onHost: () => this.brief(),
      onReady: () => this.resume(),
      onFailure: (reason, wasReady) => this.interrupt(reason, wasReady),
      onReport: (event) => this.receive(event),
      onChange: () => this.showTransport(),
    })
  }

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
        if (voice === this.voice) this.host.send({ type: 'update', message })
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
    this.host.send(command)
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
    const { device } = this.host
    if (device.status === 'unavailable') this.events.onNotice(device.reason)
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
    this.host.send({ type: 'resetLoudness' })
  }

  clearDropouts(): void {
    this.meters.show({ lateBlocks: 0 })
  }

  /** Starts a new host, which looks for devices afresh and carries on from the same position. */
  reconnect(): void {
    this.host.restart()
  }

  dispose(): void {
    this.host.dispose()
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
    if (isDeepStrictEqual(this.host.stream, this.stream)) this.sendEverything()
    else this.reconnect()
    this.showTransport()
  }

  private move(playing: boolean, seekSeconds?: number): void {
    this.playing = playing
    this.host.send({ type: 'transport', epoch: ++this.epoch, playing, seekSeconds })
    if (seekSeconds !== undefined) this.meters.show({ positionSeconds: seekSeconds })
    this.showTransport()
  }

  private sendEverything(): void {
    if (this.voice) for (const command of this.voice.commands) this.host.send(command)
    else if (!this.programme) return
    else
      this.host.send({ type: 'programme', programme: this.programme.source, channels: this.switches.length })
    this.sendControls()
    this.rooms.resend()
    this.move(this.playing, this.meters.positionSeconds)
    this.sendFilters()
  }

  private sendControls(): void {
    this.host.send({ type: 'routes', routes: this.settings.input?.routes ?? null })
    const { settings, switches } = this
    this.host.send({ type: 'controls', volumeDb: heardVolumeDb(settings), loop: settings.loop, switches })
    this.host.send(sectionCommandOf(settings, this.voice ?? this.programme, this.loudspeakers, this.downmix))
  }

  private sendHeadphones(): void {
    const kernels = this.headphones
    if (!kernels || kernels.sampleRateHz === this.host.stream?.sampleRateHz)
      this.host.send({ type: 'headphones', kernels })
  }

  private sendFilters(): void {
    const filters = this.filters[this.heard]
    const message = this.voice?.filters[this.heard]
    if (message) this.host.send({ type: 'update', message })
    else if (filters && !this.voice) this.host.send({ type: 'filters', filters })
  }

  private brief(): void {
    this.meters.startHost()
    if (this.headphones) this.sendHeadphones()
    for (const command of this.kept.values()) this.host.send(command)
    this.sendEverything()
  }

  private interrupt(reason: string, wasReady: boolean): void {
    // A device that was never there is shown beside the transport. One that is lost interrupts the user.
    if (wasReady || this.playing) this.events.onNotice(reason)
    // A listening test's trial is replayed by its listener, not resumed in the middle.
    this.interrupted ||= this.playing && this.voice?.request.kind !== 'stimulus'
    this.playing = false
    this.meters.showSilence(this.meters.positionSeconds)
  }

  private resume(): void {
    if (this.interrupted) this.move(true)
    this.interrupted = false
  }

  private receive(event: Extract<HostEvent, { type: 'levels' | 'stopped' }>): void {
    const current = event.epoch === this.epoch
    if (event.type === 'levels') {
      this.meters.count(event, this.playing)
      if (current) this.meters.showLevels(event)
      return
    }
    if (current) this.playing = false
    if (event.reason) this.events.onNotice(event.reason)
    this.showTransport()
  }

  private showTransport(): void {
    const { programme, playing, heard } = this
    const { device, devices } = this.host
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
