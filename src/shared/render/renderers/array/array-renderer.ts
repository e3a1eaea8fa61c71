import { type Convolver, createConvolver, type StereoBlock } from '../../../dsp/convolution/convolver'
import { RADIANS_PER_DEGREE, signedAzimuthDeg } from '../../../hrtf/direction'
import type { RendererFilters } from '../../plan'
import { fadeFramesAt, type Pose, type Renderer } from '../renderer'
import type { ArrayFilters } from './filters'
import { harmonicAt, harmonicsUpTo } from './horizontal'
import { highestOrder, microphoneAzimuthRad } from './ring'

/**
 * For a head that turns. The microphones are mixed into eigenbeams, which are rotated sample by sample before
 * the convolver, so a turn needs no new filters and passes through every angle on the way.
 */
export class ArrayRenderer implements Renderer {
  private readonly convolver: Convolver
  private readonly fadeFrames: number
  /** `[beam][microphone]`, for every order that the ring has, so that the order can change while it plays. */
  private readonly weights: Float64Array[]
  private readonly beams: Float32Array[]
  private readonly ears: StereoBlock
  private readonly sum: Float64Array
  private targetRad: number
  private stepRad = 0
  private glideFrames = 0

  constructor(
    private filters: ArrayFilters,
    private readonly partitionFrames: number,
    yawDeg = 0,
  ) {
    const { microphones } = filters
    this.weights = harmonicsUpTo(highestOrder(microphones)).map((harmonic) =>
      Float64Array.from(
        { length: microphones },
        (_, microphone) => harmonicAt(harmonic, microphoneAzimuthRad(microphone, microphones)) / microphones,
      ),
    )
    this.beams = this.weights.map(() => new Float32Array(partitionFrames))
    this.ears = [new Float32Array(partitionFrames), new Float32Array(partitionFrames)]
    this.sum = new Float64Array(partitionFrames)
    this.fadeFrames = fadeFramesAt(filters.sampleRateHz)
    this.targetRad = yawDeg * RADIANS_PER_DEGREE
    this.convolver = createConvolver(this.allBeams(), { partitionFrames, fadeFrames: this.fadeFrames })
  }

  get latencyFrames(): number {
    return this.filters.latencyFrames
  }

  get tailFrames(): number {
    return this.filters.beams[0].left.length - 1
  }

  setFilters(given: RendererFilters): boolean {
    if (given.kind !== 'array' || given.filters.microphones !== this.filters.microphones) return false
    this.filters = given.filters
    this.convolver.setFilters(this.allBeams())
    return true
  }

  /** A ring can follow only the yaw. It glides there the shorter way round. */
  setPose({ head: { yawDeg } }: Pose): void {
    if (yawDeg * RADIANS_PER_DEGREE === this.targetRad) return
    const nowRad = this.targetRad - this.stepRad * this.glideFrames
    this.targetRad = yawDeg * RADIANS_PER_DEGREE
    const turnDeg = signedAzimuthDeg((this.targetRad - nowRad) / RADIANS_PER_DEGREE)
    this.stepRad = (turnDeg * RADIANS_PER_DEGREE) / this.fadeFrames
    this.glideFrames = this.fadeFrames
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    for (let start = 0; start < frames; start += this.partitionFrames) {
      const count = Math.min(this.partitionFrames, frames - start)
      for (let beam = 0; beam < this.beams.length; beam++) this.mix(inputs, beam, start, count)
      this.turn(count)
      this.convolver.process(this.beams, this.ears, count)
      for (let frame = 0; frame < count; frame++) {
        outputs[0][start + frame] = this.ears[0][frame]
        outputs[1][start + frame] = this.ears[1][frame]
      }
    }
  }

  private allBeams(): ArrayFilters['beams'] {
    const silence = new Float64Array(this.filters.beams[0].left.length)
    return this.weights.map((_, beam) => this.filters.beams[beam] ?? { left: silence, right: silence })
  }

  private mix(inputs: readonly Float32Array[], beam: number, start: number, count: number): void {
    const sum = this.sum.fill(0)
    const weights = this.weights[beam]
    for (let microphone = 0; microphone < weights.length; microphone++) {
      const input = inputs[microphone]
      const weight = weights[microphone]
      for (let frame = 0; frame < count; frame++) sum[frame] += weight * input[start + frame]
    }
    this.beams[beam].set(sum)
  }

  private turn(count: number): void {
    const { beams } = this
    for (let frame = 0; frame < count; frame++) {
      if (this.glideFrames > 0) this.glideFrames--
      const yawRad = this.targetRad - this.stepRad * this.glideFrames
      const stepCos = Math.cos(yawRad)
      const stepSin = Math.sin(yawRad)
      let cos = stepCos
      let sin = stepSin
      for (let beam = 1; beam < beams.length; beam += 2) {
        const even = beams[beam][frame]
        const odd = beams[beam + 1][frame]
        beams[beam][frame] = even * cos + odd * sin
        beams[beam + 1][frame] = odd * cos - even * sin
        const nextCos = cos * stepCos - sin * stepSin
        sin = sin * stepCos + cos * stepSin
        cos = nextCos
      }
    }
  }
}
