import type { StereoBlock } from '../../../dsp/convolver'
import { Ramp } from '../../../dsp/ramp'
import { type HrtfSet, viewOf } from '../../../hrtf/hrtf-set'
import { MONITOR_BLOCK_FRAMES } from '../../output/output-chain'
import { fadeFramesAt, newStereoBlock, type Source } from '../renderer'
import { DirectRenderer } from '../scene/direct-renderer'
import { directionAt, type Placement } from '../scene/scene'
import { Transport } from '../../transport'
import type { TransportVoice, VoiceEvents } from '../../transport-voice'
import { ArrayRenderer } from './array-renderer'
import type { HeardArrayFilters } from './heard-filters'

export type ArrayMessage =
  ({ type: 'filters' } & HeardArrayFilters) | { type: 'listener'; yawDeg: number; heard: 'array' | 'direct' }

const PARTITION_FRAMES = 256

/** Direct convolution through one set, as late as the ring's filters make the ring, so that a switch keeps time. */
class DirectTwin {
  readonly gain: Ramp
  private readonly renderer: DirectRenderer
  private readonly ears = newStereoBlock(MONITOR_BLOCK_FRAMES)
  private readonly line: StereoBlock
  private slot = 0
  /** The fade waits until the delay line has filled. */
  private waitFrames: number

  constructor(set: HrtfSet, placements: readonly Placement[], delayFrames: number) {
    this.renderer = new DirectRenderer(viewOf(set), set.sampleRateHz, placements, PARTITION_FRAMES)
    this.gain = new Ramp(0, fadeFramesAt(set.sampleRateHz))
    this.line = newStereoBlock(delayFrames)
    this.waitFrames = delayFrames + set.taps
  }

  get ready(): boolean {
    return this.waitFrames <= 0
  }

  place(index: number, placement: Placement): void {
    this.renderer.setSource(index, placement)
  }

  addTo(outputs: StereoBlock, inputs: readonly Float32Array[], frames: number): void {
    const { ears, line } = this
    this.renderer.process(inputs, ears, frames)
    for (let frame = 0; frame < frames; frame++) {
      const gain = this.gain.next()
      for (let ear = 0; ear < 2; ear++) {
        outputs[ear][frame] += gain * line[ear][this.slot]
        line[ear][this.slot] = ears[ear][frame]
      }
      this.slot = (this.slot + 1) % line[0].length
    }
    this.waitFrames -= frames
  }
}

/**
 * A ring's recording for a head that turns. The input has the microphones, then one channel for each of `sources`,
 * which are convolved only while they are heard. It waits for its first filters.
 */
export class ArrayVoice implements TransportVoice<ArrayMessage> {
  readonly transport: Transport
  private readonly channels: Float32Array[]
  private readonly sourceChannels: Float32Array[]
  private readonly placements: Placement[]
  private readonly ringGain: Ramp
  private ring: ArrayRenderer | null = null
  private filters: HeardArrayFilters | null = null
  /** The one that is wanted, and all that still sound. */
  private twin: DirectTwin | null = null
  private readonly twins: DirectTwin[] = []
  private yawDeg = 0
  private heard: 'array' | 'direct' = 'array'

  constructor(
    private readonly input: Source,
    private readonly sources: readonly Placement[],
    private readonly events: VoiceEvents,
  ) {
    this.transport = new Transport(input, () => events.onEnd())
    this.channels = Array.from({ length: input.channels }, () => new Float32Array(MONITOR_BLOCK_FRAMES))
    this.sourceChannels = this.channels.slice(input.channels - sources.length)
    this.placements = sources.map(({ azimuthDeg, elevationDeg, gainDb }) => ({
      azimuthDeg,
      elevationDeg,
      gainDb,
    }))
    this.ringGain = new Ramp(1, fadeFramesAt(input.sampleRateHz))
  }

  update(message: ArrayMessage): void {
    if (message.type === 'filters') {
      if (this.ring) this.ring.setFilters(message.ring)
      else this.ring = new ArrayRenderer(message.ring, PARTITION_FRAMES, this.yawDeg)
      this.filters = message
      return this.chooseTwin()
    }
    this.yawDeg = message.yawDeg
    this.ring?.setYaw(message.yawDeg)
    if (message.heard === this.heard) return
    this.heard = message.heard
    this.chooseTwin()
  }

  process(outputs: StereoBlock, frames: number): void {
    if (!this.ring) {
      for (const output of outputs) output.fill(0)
      return
    }
    try {
      this.transport.process(this.channels, frames)
    } catch (error) {
      for (const samples of this.channels) samples.fill(0)
      this.events.onError(error)
    }
    if (!this.twin || this.twin.ready) {
      this.ringGain.glideTo(this.twin ? 0 : 1)
      for (const twin of this.twins) twin.gain.glideTo(twin === this.twin ? 1 : 0)
    }
    this.ring.process(this.channels, outputs, frames)
    for (let frame = 0; frame < frames; frame++) {
      const gain = this.ringGain.next()
      outputs[0][frame] *= gain
      outputs[1][frame] *= gain
    }
    if (this.twins.length > 0) this.placeSources()
    for (let index = this.twins.length - 1; index >= 0; index--) {
      const twin = this.twins[index]
      if (twin !== this.twin && twin.gain.silent) this.twins.splice(index, 1)
      else twin.addTo(outputs, this.sourceChannels, frames)
    }
  }

  close(): void {
    this.input.close()
  }

  private chooseTwin(): void {
    this.twin = null
    if (this.heard !== 'direct' || !this.filters?.direct) return
    this.placeSources()
    this.twin = new DirectTwin(this.filters.direct, this.placements, this.filters.ring.latencyFrames)
    this.twins.push(this.twin)
  }

  /** Where each source is now, as the turned head has it. */
  private placeSources(): void {
    for (let index = 0; index < this.sources.length; index++) {
      const source = this.sources[index]
      const direction = directionAt(source, this.transport.positionSeconds)
      const azimuthDeg = direction.azimuthDeg - this.yawDeg
      const { elevationDeg } = direction
      const before = this.placements[index]
      if (azimuthDeg === before.azimuthDeg && elevationDeg === before.elevationDeg) continue
      this.placements[index] = { azimuthDeg, elevationDeg, gainDb: source.gainDb }
      for (const twin of this.twins) twin.place(index, this.placements[index])
    }
  }
}
