import type { StereoBlock } from '../dsp/convolution/convolver-types'
import { type Loudness, LoudnessMeter } from '../dsp/meters/loudness-meter'
import { Ramp } from '../dsp/ramp'
import { messageOf } from '../refusal'
import { RenderGraph } from './graph'
import { OutputChain } from './output/output-chain'
import type { RendererFilters, RenderPlan } from './plan'
import { addBlock, fadeFramesAt, type MovedResponses, newStereoBlock } from './renderers/renderer'
import type { Source } from './sources/source'
import { AHEAD, type HeadPose } from './tracking/head-pose'
import { type Loop, Transport } from './transport'

const BLOCK_FRAMES = 512

/** All that the device's end of the graph is set to. */
export interface PlayoutPlan extends Required<RenderPlan<RendererFilters>> {
  readonly loop: Loop
  /** Of each channel in the source's loudness. Null for a source whose channels have no meters. */
  readonly loudnessWeights: readonly number[] | null
  readonly output: { readonly volumeDb: number; readonly limiter: boolean }
}

export interface PlayoutLevels {
  readonly positionSeconds: number
  /** Linear, since the last reading. Channels are measured before solo and mute, and the ears after the volume. */
  readonly peaks: [number, number]
  readonly channelPeaks: number[]
  readonly limiterDb: number
  readonly loudness: { programme?: Loudness; headphones: Loudness }
}

/** A source with its transport, its meters and its graph. */
class Track {
  readonly transport: Transport
  readonly graph: RenderGraph
  readonly gain: Ramp
  readonly peaks: Float32Array
  loudness: LoudnessMeter | null = null
  private readonly inputs: Float32Array[]

  constructor(
    readonly source: Source,
    private readonly onStop: (reason: string | null) => void,
  ) {
    this.transport = new Transport(source, () => onStop(null))
    this.graph = new RenderGraph(source, BLOCK_FRAMES)
    this.gain = new Ramp(0, fadeFramesAt(source.sampleRateHz))
    this.peaks = new Float32Array(source.channels)
    this.inputs = Array.from({ length: source.channels }, () => new Float32Array(BLOCK_FRAMES))
  }

  set({ loop, loudnessWeights, ...plan }: Partial<PlayoutPlan>): void {
    this.graph.set(plan)
    if (loop) this.transport.setLoop(loop)
    if (!loudnessWeights) return
    this.loudness ??= new LoudnessMeter(this.source.channels, this.source.sampleRateHz)
    this.loudness.weights = loudnessWeights
  }

  /** The transport waits until there is a renderer to hear it through. */
  process(outputs: StereoBlock, frames: number): void {
    const { inputs, peaks, graph, transport } = this
    try {
      if (graph.sounds) transport.process(inputs, frames)
      else for (const samples of inputs) samples.fill(0)
    } catch (error) {
      for (const samples of inputs) samples.fill(0)
      this.onStop(messageOf(error))
    }
    if (this.loudness) {
      this.loudness.process(inputs, frames)
      for (let channel = 0; channel < inputs.length; channel++) {
        const samples = inputs[channel]
        let peak = peaks[channel]
        for (let frame = 0; frame < frames; frame++) peak = Math.max(peak, Math.abs(samples[frame]))
        peaks[channel] = peak
      }
    }
    graph.moveTo(transport.positionSeconds)
    graph.process(inputs, outputs, frames)
  }
}

/**
 * Runs the graph for a device. It adds what only live sound has: the transport, a crossfade from the source before,
 * the volume, the limiter and the meters. It starts silent.
 */
export class Playout {
  readonly output: OutputChain
  private readonly tracks: Track[] = []
  private current: Track | null = null
  private plan: Partial<PlayoutPlan> = {}
  private head = AHEAD
  private readonly block = newStereoBlock(BLOCK_FRAMES)
  private readonly sum = newStereoBlock(BLOCK_FRAMES)

  /** `onStop` is called when the source has run out, or with the reason why it cannot be read. */
  constructor(
    sampleRateHz: number,
    private readonly onStop: (reason: string | null) => void,
  ) {
    this.output = new OutputChain(sampleRateHz)
  }

  get transport(): Transport | undefined {
    return this.current?.transport
  }

  /** Takes the parts that are given. A new source starts paused, and null is silence. */
  set({ source, ...changes }: Partial<PlayoutPlan & { source: Source | null }>): void {
    this.plan = { ...this.plan, ...changes }
    if (changes.output) this.output.set(changes.output)
    if (source === undefined) return this.current?.set(changes)
    this.current?.gain.glideTo(0)
    this.output.loudness.reset()
    // A source that is fading out may still reach its end, which is no longer news.
    const track: Track | null =
      source && new Track(source, (reason) => track === this.current && this.onStop(reason))
    this.current = track
    if (!track) return
    track.graph.setPose(this.head)
    const { room, ...rest } = this.plan
    track.set(rest)
    track.graph.skipFades()
    // A room loads a share in each block, and fades in.
    track.set({ room })
    track.gain.glideTo(1)
    this.tracks.push(track)
  }

  setPose(head: HeadPose, responses?: MovedResponses): void {
    this.head = head
    this.current?.graph.setPose(head, responses)
  }

  resetLoudness(): void {
    this.current?.loudness?.reset()
    this.output.loudness.reset()
  }

  takeLevels(): PlayoutLevels {
    const { current, output } = this
    const channelPeaks = current?.loudness ? [...current.peaks] : []
    current?.peaks.fill(0)
    return {
      positionSeconds: current?.transport.positionSeconds ?? 0,
      peaks: output.takePeaks(),
      channelPeaks,
      limiterDb: output.limiter.takeReductionDb(),
      loudness: { programme: current?.loudness?.read(), headphones: output.loudness.read() },
    }
  }

  /** Fills all of `samples`, which is `[frame][ear]`. */
  process(samples: Float32Array): void {
    const { tracks, block, sum } = this
    for (let done = 0; done < samples.length / 2; done += BLOCK_FRAMES) {
      const frames = Math.min(BLOCK_FRAMES, samples.length / 2 - done)
      for (const ear of sum) ear.fill(0)
      for (let index = tracks.length - 1; index >= 0; index--) {
        const track = tracks[index]
        track.process(block, frames)
        addBlock(sum, block, frames, track.gain)
        if (track.gain.silent) tracks.splice(index, 1)[0].source.close()
      }
      this.output.process(sum, frames, samples, done)
    }
  }
}
