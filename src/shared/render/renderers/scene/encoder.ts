import { dbToGain } from '../../../dsp/decibels'
import { createMixer, type DelayMixer, LOOKAHEAD_FRAMES, STEP_FRAMES } from './delay-mixer'
import type { SceneFormat } from './format'
import { controlFramesAt, Motion } from './motion'
import { Panner } from './panner'
import type { Placement } from './scene'

interface EncodedSource {
  readonly motion: Motion
  /** Heap indices of the period's first frame, which follows the past input, and of `from`, which `to` follows. */
  readonly input: number
  readonly controls: number
  readonly from: Float32Array
  readonly to: Float32Array
  channelsBefore: number
  channels: number
  travelling: boolean
}

/** Sources to 2n channels, the left ear's first. Each source costs a fractional delay and n gains for each ear. */
export class SceneEncoder {
  /** 0 unless the set's shortest delay leaves the fractional delay no room. */
  readonly latencyFrames: number
  readonly tailFrames: number
  readonly periodFrames: number
  private readonly mixer: DelayMixer
  private readonly panner: Panner
  private readonly sources: EncodedSource[]
  private readonly pastFrames: number
  private frame = 0
  private phase = 0

  constructor(
    private readonly format: SceneFormat,
    placements: readonly Placement[],
    makeMixer = createMixer,
  ) {
    const delays = [...format.delayFrames.left, ...format.delayFrames.right]
    this.latencyFrames = Math.max(0, Math.ceil(LOOKAHEAD_FRAMES - delays.reduce((a, b) => Math.min(a, b))))
    this.tailFrames =
      Math.ceil(delays.reduce((a, b) => Math.max(a, b))) + this.latencyFrames + LOOKAHEAD_FRAMES
    this.pastFrames = this.tailFrames + 1
    this.periodFrames = controlFramesAt(format.sampleRateHz)
    this.panner = new Panner(format)
    const { size } = this.panner
    const busFloats = 2 * format.channels * this.periodFrames
    const sourceFloats = this.pastFrames + this.periodFrames + 2 * size
    this.mixer = makeMixer(busFloats + placements.length * sourceFloats)
    this.sources = placements.map((placement, index) => {
      const input = busFloats + index * sourceFloats + this.pastFrames
      const controls = input + this.periodFrames
      const [from, to] = [controls, controls + size].map((at) => this.mixer.heap.subarray(at, at + size))
      return {
        motion: new Motion(placement),
        input,
        controls,
        from,
        to,
        channelsBefore: 0,
        channels: 0,
        travelling: false,
      }
    })
    this.seek(0)
  }

  setSource(index: number, placement: Placement): void {
    this.sources[index].motion.placement = placement
  }

  seek(frame: number): void {
    this.mixer.heap.fill(0)
    this.frame = frame
    this.phase = 0
    for (const source of this.sources) {
      source.motion.advanceTo(frame / this.format.sampleRateHz)
      this.aim(source, false)
    }
  }

  /** Encodes `frames` from `offset` of the inputs into the start of `outputs`. */
  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    frames: number,
    offset = 0,
  ): void {
    const { heap, mix } = this.mixer
    const { periodFrames, sources } = this
    const { channels } = this.format
    const steps = periodFrames / STEP_FRAMES
    for (let done = 0; done < frames;) {
      if (this.phase === 0) this.steer()
      const { phase } = this
      const count = Math.min(frames - done, periodFrames - phase)
      // Whole steps are mixed. Frames past `count` come from stale input, and are mixed again when they are due.
      const first = Math.floor(phase / STEP_FRAMES)
      const end = Math.ceil((phase + count) / STEP_FRAMES)
      heap.fill(0, 0, 2 * channels * periodFrames)
      for (let index = 0; index < sources.length; index++) {
        const source = sources[index]
        const input = inputs[index]
        if (count === input.length) heap.set(input, source.input + phase)
        else for (let at = 0; at < count; at++) heap[source.input + phase + at] = input[offset + done + at]
        const used = Math.max(source.channels, source.channelsBefore)
        for (let side = 0; side < 2; side++) {
          const from = source.controls + side * (1 + channels)
          mix(
            source.input,
            side * channels * periodFrames,
            from,
            from + this.panner.size,
            used,
            first,
            end,
            steps,
          )
        }
      }
      for (let channel = 0; channel < 2 * channels; channel++)
        for (let at = 0; at < count; at++)
          outputs[channel][done + at] = heap[channel * periodFrames + phase + at]
      done += count
      this.phase = (phase + count) % periodFrames
    }
  }

  private steer(): void {
    const { periodFrames, pastFrames } = this
    this.frame += periodFrames
    for (const source of this.sources) {
      const { input, motion } = source
      this.mixer.heap.copyWithin(input - pastFrames, input + periodFrames - pastFrames, input + periodFrames)
      source.from.set(source.to)
      source.channelsBefore = source.channels
      const changed = motion.advanceTo(this.frame / this.format.sampleRateHz)
      if (changed || source.travelling) this.aim(source, changed)
    }
  }

  private aim(source: EncodedSource, travelling: boolean): void {
    const { channels } = this.format
    const { to, motion } = source
    if (travelling) this.panner.quickly(motion.direction, to)
    else this.panner.exactly(motion.direction, to)
    source.travelling = travelling
    source.channels = Math.min(channels, motion.placement.channels ?? channels)
    const gain = dbToGain(motion.placement.gainDb ?? 0)
    for (let at = 0; at < to.length; at += 1 + channels) {
      to[at] += this.latencyFrames
      for (let channel = 1; channel <= channels; channel++)
        to[at + channel] *= channel <= source.channels ? gain : 0
    }
  }
}
