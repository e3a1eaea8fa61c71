import type { StereoBlock } from '../dsp/convolver'
import { LoudnessMeter } from '../dsp/loudness-meter'
import { Ramp } from '../dsp/ramp'
import { LoudspeakerRenderer } from './renderers/loudspeakers/loudspeaker-renderer'
import { MONITOR_BLOCK_FRAMES, type Voice } from './output/output-chain'
import type { MonitorFilters } from './renderers/loudspeakers/filters'
import { fadeFramesAt, type Source } from './renderers/renderer'
import type { HeadTurner } from './tracking/head-turner'
import type { DownmixGains, MonoGains } from './mix/channel-roles'
import { Downmix } from './mix/downmix'
import { MonoFold } from './mix/mono-fold'
import { Transport, type LoopRegion } from './transport'
import { RoomMixer } from './room/room-mixer'
import type { VoiceEvents } from './transport-voice'

/** The monitor section's controls that act on a programme's channels. Null is off. */
export interface ProgrammeSection {
  readonly loopRegion: LoopRegion | null
  readonly mono: MonoGains[] | null
  readonly downmix: DownmixGains[] | null
  readonly loudnessWeights: number[]
}

export interface ChannelSwitches {
  readonly solo: boolean
  readonly mute: boolean
}

/** A programme through virtual loudspeakers: transport, solo and mute, renderer. It waits for its first filters. */
export class ProgrammeVoice implements Voice {
  readonly transport: Transport
  readonly loudness: LoudnessMeter
  private readonly mono: MonoFold
  private readonly downmix: Downmix
  readonly room: RoomMixer
  private renderer: LoudspeakerRenderer | null = null
  private atRest: MonitorFilters | null = null
  private readonly channels: Float32Array[]
  private readonly gains: Ramp[]
  private readonly peaks: Float32Array

  constructor(
    private readonly source: Source,
    private readonly events: VoiceEvents,
    private readonly head?: HeadTurner,
  ) {
    this.transport = new Transport(source, () => events.onEnd())
    this.channels = Array.from({ length: source.channels }, () => new Float32Array(MONITOR_BLOCK_FRAMES))
    this.gains = this.channels.map(() => new Ramp(1, fadeFramesAt(source.sampleRateHz)))
    this.room = new RoomMixer(source.channels, source.sampleRateHz, MONITOR_BLOCK_FRAMES)
    this.peaks = new Float32Array(source.channels)
    this.loudness = new LoudnessMeter(source.channels, source.sampleRateHz)
    this.mono = new MonoFold(source.channels, source.sampleRateHz)
    this.downmix = new Downmix(source.channels, source.sampleRateHz)
  }

  setFilters(atRest: MonitorFilters): void {
    this.atRest = atRest
    const filters = this.head?.turn(atRest) ?? atRest
    if (this.renderer) this.renderer.setFilters(filters)
    else this.renderer = new LoudspeakerRenderer(filters, MONITOR_BLOCK_FRAMES)
  }

  setSection({ loopRegion, mono, downmix, loudnessWeights }: ProgrammeSection): void {
    this.transport.setRegion(loopRegion)
    this.mono.setGains(mono)
    this.downmix.setGains(downmix)
    this.loudness.weights = loudnessWeights
  }

  /** While any channel is soloed only soloed ones sound. Mute wins over solo. */
  setSwitches(switches: readonly ChannelSwitches[]): void {
    const anySolo = switches.some(({ solo }) => solo)
    switches.forEach(({ solo, mute }, channel) => {
      const gain = !mute && (solo || !anySolo) ? 1 : 0
      if (this.renderer) this.gains[channel].glideTo(gain)
      else this.gains[channel].jumpTo(gain)
    })
  }

  /** Each channel's largest sample since the last call, before solo and mute. */
  takePeaks(): number[] {
    const peaks = [...this.peaks]
    this.peaks.fill(0)
    return peaks
  }

  process(outputs: StereoBlock, frames: number): void {
    if (!this.renderer) {
      for (const output of outputs) output.fill(0)
      return
    }
    if (this.atRest && this.head?.due(frames))
      this.renderer.turnTo(this.head.turn(this.atRest), this.head.fadeFrames)
    try {
      this.transport.process(this.channels, frames)
    } catch (error) {
      for (const samples of this.channels) samples.fill(0)
      this.events.onError(error)
    }
    this.loudness.process(this.channels, frames)
    for (let channel = 0; channel < this.channels.length; channel++) {
      const samples = this.channels[channel]
      const gain = this.gains[channel]
      let peak = this.peaks[channel]
      for (let frame = 0; frame < frames; frame++) {
        peak = Math.max(peak, Math.abs(samples[frame]))
        samples[frame] *= gain.next()
      }
      this.peaks[channel] = peak
    }
    this.mono.process(this.channels, frames)
    this.room.process(this.channels, this.renderer, outputs, frames)
    this.downmix.process(this.channels, outputs, frames)
  }

  close(): void {
    this.source.close()
  }
}
