import { messageOf, Refusal } from '../../../shared/refusal'
import type { LiveInput } from '../../../shared/render/sources/live/live-input'
import { Monitor } from '../../../shared/render/output/output-chain'
import { ProgrammeVoice } from '../../../shared/render/programme-voice'
import { HeadTurner } from '../../../shared/render/tracking/head-turner'
import type { TransportVoice, VoiceEvents } from '../../../shared/render/transport-voice'
import type { HostCommand, HostEvent, Levels } from '../protocol'
import { openProgramme } from '../../files/programmes'
import { openVoice } from './voice-kinds'

export type EngineCommand = Exclude<HostCommand, { type: 'open' | 'close' }>

/** Turns commands into sound. It knows no device: whoever owns one pulls blocks from `monitor`. */
export class Engine {
  readonly monitor: Monitor
  private readonly head: HeadTurner
  private voice: ProgrammeVoice | TransportVoice | null = null
  /** Why there is no voice, when it would not open. */
  private failure: string | null = null
  private epoch = 0

  constructor(
    private readonly sampleRateHz: number,
    private readonly emit: (event: HostEvent) => void,
    private readonly live: LiveInput | null = null,
  ) {
    this.head = new HeadTurner(sampleRateHz)
    this.monitor = new Monitor(sampleRateHz)
  }

  handle(command: EngineCommand): void {
    switch (command.type) {
      case 'programme':
        return this.load((events) => this.openProgramme(command, events))
      case 'voice':
        return this.load((events) => openVoice(command.kind, command.setup, this.sampleRateHz, events))
      case 'update':
        return this.voice instanceof ProgrammeVoice ? undefined : this.voice?.update(command.message)
      case 'room':
        return this.voice instanceof ProgrammeVoice ? this.voice.room.setFilters(command.filters) : undefined
      case 'filters':
        return this.voice instanceof ProgrammeVoice ? this.voice.setFilters(command.filters) : undefined
      case 'pose':
        return this.head.setPose(command.pose)
      case 'grid':
        return this.head.setGrid(command.set, command.grid)
      case 'routes':
        return this.live?.router.setRoutes(command.routes)
      case 'headphones':
        return this.monitor.headphones.setKernels(command.kernels)
      case 'controls':
        this.monitor.setVolumeDb(command.volumeDb)
        if (this.voice instanceof ProgrammeVoice) this.voice.setSwitches(command.switches)
        if (this.voice) this.voice.transport.loop = command.loop
        return
      case 'section':
        this.monitor.setEarsSummed(command.sumEars)
        this.monitor.limiter.setEnabled(command.limiter)
        if (command.programme && this.voice instanceof ProgrammeVoice)
          this.voice.setSection(command.programme)
        return
      case 'resetLoudness':
        if (this.voice instanceof ProgrammeVoice) this.voice.loudness.reset()
        return this.monitor.loudness.reset()
      case 'transport':
        this.epoch = command.epoch
        if (!this.voice) return command.playing ? this.reportStop(this.failure) : undefined
        this.voice.transport.playing = command.playing
        if (command.seekSeconds !== undefined) this.voice.transport.seek(command.seekSeconds)
    }
  }

  takeLevels(): Omit<Levels, 'lateBlocks'> {
    return {
      epoch: this.epoch,
      positionSeconds: this.voice?.transport.positionSeconds ?? 0,
      peaks: this.monitor.takePeaks(),
      limiterDb: this.monitor.limiter.takeReductionDb(),
      loudness: {
        programme: this.voice instanceof ProgrammeVoice ? this.voice.loudness.read() : undefined,
        headphones: this.monitor.loudness.read(),
      },
      channelPeaks: this.voice?.takePeaks?.() ?? [],
    }
  }

  private openProgramme(
    { programme, channels }: Extract<HostCommand, { type: 'programme' }>,
    events: VoiceEvents,
  ): ProgrammeVoice {
    const source =
      programme.kind === 'live' && this.live ? this.live.open() : openProgramme(programme, { playing: true })
    if (source.channels === channels && source.sampleRateHz === this.sampleRateHz)
      return new ProgrammeVoice(source, events, this.head)
    source.close()
    throw new Refusal('The programme has changed on disk, so open it again.')
  }

  private load(open: (events: VoiceEvents) => ProgrammeVoice | TransportVoice): void {
    this.voice = null
    try {
      // A voice that is fading out may still reach its end, which is no longer news.
      const voice: ProgrammeVoice | TransportVoice = open({
        onEnd: () => voice === this.voice && this.reportStop(null),
        onError: (error) => voice === this.voice && this.reportStop(messageOf(error)),
      })
      this.voice = voice
    } catch (error) {
      this.failure = messageOf(error)
    }
    this.monitor.setVoice(this.voice)
    this.monitor.loudness.reset()
  }

  private reportStop(reason: string | null): void {
    this.emit({ type: 'stopped', epoch: this.epoch, reason })
  }
}
