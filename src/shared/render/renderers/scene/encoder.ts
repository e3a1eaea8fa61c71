import { dbToGain } from '../../../dsp/decibels'
import { controlFramesAt } from '../renderer'
import { createMixer, type DelayMixer, LOOKAHEAD_FRAMES, STEP_FRAMES } from './delay-mixer'
import type { SceneFormat } from './format'
import { Panner } from './panner'
import type { Placement } from './placement'

interface EncodedSource {
  place: Placement
  moved: boolean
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
  private phase = 0

  constructor(
    private readonly format: SceneFormat,
    placements: readonly Placement[],
    makeMixer = createMixer,
  ) {
    const delays = [...format.delayFrames.left, ...format.delayFrames.right]
    this.latencyFrames = latencyOf(format)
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
        place: placement,
        moved: false,
        input,
        controls,
        from,
        to,
        channelsBefore: 0,
        channels: 0,
        travelling: false,
      }
    })
    for (const source of this.sources) this.aim(source, false)
  }

  /** Glides there in the next control period. */
  setSource(index: number, place: Placement): void {
    this.sources[index].place = place
    this.sources[index].moved = true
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
    for (const source of this.sources) {
      const { input, moved } = source
      this.mixer.heap.copyWithin(input - pastFrames, input + periodFrames - pastFrames, input + periodFrames)
      source.from.set(source.to)
      source.channelsBefore = source.channels
      source.moved = false
      if (moved || source.travelling) this.aim(source, moved)
    }
  }

  private aim(source: EncodedSource, travelling: boolean): void {
    const { channels } = this.format
    const { to, place } = source
    if (travelling) this.panner.quickly(place, to)
    else this.panner.exactly(place, to)
    source.travelling = travelling
    source.channels = Math.min(channels, place.channels ?? channels)
    const gain = dbToGain(place.gainDb ?? 0)
    for (let at = 0; at < to.length; at += 1 + channels) {
      to[at] += this.latencyFrames
      for (let channel = 1; channel <= channels; channel++)
        to[at + channel] *= channel <= source.channels ? gain : 0
    }
  }
}

/** Enough that the earliest direction can still be interpolated. */
export function latencyOf({ delayFrames: { left, right } }: SceneFormat): number {
  const earliest = [left, right].map((delays) => delays.reduce((a, b) => Math.min(a, b)))
  return Math.max(0, Math.ceil(LOOKAHEAD_FRAMES - Math.min(...earliest)))
}
