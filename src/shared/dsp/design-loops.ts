/** The loops in which filter design spends its time. They agree with plain JavaScript to about 1e-14. */
import { type Exports, instantiate } from './compiled/design'
import type { Spectrum } from './fft'
import type { Kernel } from './kernel'

/** The weights of one output frame, for the input frames from `first` on. */
export interface Phase {
  readonly first: number
  readonly weights: Float64Array
}

export interface DesignLoops {
  /** Replaces each value by exp(factor · value), and returns them. Exponents must lie within ±700. */
  exp(values: Float64Array, factor: number): Float64Array
  /** Replaces each value, which must be positive, by its natural logarithm, and returns them. */
  log(values: Float64Array): Float64Array
  /** Takes gains in `re` and angles in `im`, and leaves the complex values there. */
  fromPolar(spectrum: Spectrum): Spectrum
  /** The output takes the phases in turn, and each round moves `inputStep` on. The input has silence round it. */
  polyphase(input: ArrayLike<number>, phases: readonly Phase[], inputStep: number, output: Float64Array): void
  /** Filters in place through the sections in turn, each given as b0, b1, b2, a1, a2 and starting at rest. */
  biquads(sections: readonly (readonly number[])[], signal: Float64Array): void
  /** The last two states of Goertzel's recurrence for each 2 cos ω, run from the signal's end to its start. */
  goertzel(signal: Float64Array, twiceCos: Float64Array, last: Float64Array, before: Float64Array): void
}

const GOERTZEL_LANES = 8
const BIQUAD_LANES = 8
/** Five coefficients and two states. */
const BIQUAD_VALUES = 7
/** A long signal is filtered in pieces of about this many frames, which stay in the processor's cache. */
const PIECE_FRAMES = 8192

const roundedUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple

/** Places are counted in doubles from the start of the kernel's memory. Every call reuses the same memory. */
class SimdLoops implements DesignLoops {
  private place = 0
  private capacity = 0

  constructor(private readonly kernel: Kernel<Exports>) {}

  exp(values: Float64Array, factor: number): Float64Array {
    const place = this.reserve(values.length + 1)
    this.kernel.f64.set(values, place)
    this.kernel.exports.exponentials(8 * place, values.length, factor)
    return this.fetch(place, values)
  }

  log(values: Float64Array): Float64Array {
    const place = this.reserve(values.length + 1)
    this.kernel.f64.set(values, place)
    this.kernel.exports.logarithms(8 * place, values.length)
    return this.fetch(place, values)
  }

  fromPolar({ re, im }: Spectrum): Spectrum {
    const span = roundedUp(re.length, 2)
    const gains = this.reserve(2 * span)
    this.kernel.f64.set(re, gains)
    this.kernel.f64.set(im, gains + span)
    this.kernel.exports.fromPolar(8 * gains, 8 * (gains + span), re.length)
    return { re: this.fetch(gains, re), im: this.fetch(gains + span, im) }
  }

  polyphase(
    input: ArrayLike<number>,
    phases: readonly Phase[],
    inputStep: number,
    output: Float64Array,
  ): void {
    const taps = roundedUp(
      phases.reduce((most, { weights }) => Math.max(most, weights.length), 0),
      4,
    )
    const earliest = phases.reduce((least, { first }) => Math.min(least, first), Infinity)
    const latest = phases.reduce((most, { first }) => Math.max(most, first), -Infinity)
    const pieceFrames = roundedUp(Math.min(PIECE_FRAMES, output.length), phases.length)
    const span = latest - earliest + (pieceFrames / phases.length - 1) * inputStep + taps
    const weightsAt = this.reserve(taps + span + pieceFrames)
    const [inputAt, outputAt] = [weightsAt + taps, weightsAt + taps + span]
    const { f64, exports } = this.kernel
    for (let done = 0; done < output.length; done += pieceFrames) {
      const start = earliest + (done / phases.length) * inputStep
      const end = Math.min(input.length, start + span)
      f64.fill(0, inputAt, outputAt)
      for (let frame = Math.max(0, start); frame < end; frame++) f64[inputAt + frame - start] = input[frame]
      const piece = output.subarray(done, done + pieceFrames)
      phases.forEach(({ first, weights }, phase) => {
        f64.set(weights, weightsAt)
        for (let tap = weights.length; tap < taps; tap++) f64[weightsAt + tap] = 0
        const [from, to] = [inputAt + first - earliest, outputAt + phase]
        exports.slideWeights(
          8 * weightsAt,
          taps,
          8 * from,
          8 * inputStep,
          8 * to,
          8 * phases.length,
          8 * (outputAt + piece.length),
        )
      })
      this.fetch(outputAt, piece)
    }
  }

  goertzel(signal: Float64Array, twiceCos: Float64Array, last: Float64Array, before: Float64Array): void {
    const span = roundedUp(twiceCos.length, GOERTZEL_LANES)
    const factors = this.reserve(3 * span + signal.length + 1)
    const samples = factors + 3 * span
    const { f64, exports } = this.kernel
    f64.fill(0, factors, factors + span).set(twiceCos, factors)
    f64.set(signal, samples)
    f64[samples + signal.length] = 0
    for (let at = factors; at < factors + span; at += GOERTZEL_LANES)
      exports.goertzel(8 * samples, roundedUp(signal.length, 2), 8 * at, 8 * (at + span), 8 * (at + 2 * span))
    this.fetch(factors + span, last)
    this.fetch(factors + 2 * span, before)
  }

  biquads(sections: readonly (readonly number[])[], signal: Float64Array): void {
    const pairs = this.reserve(BIQUAD_LANES * (BIQUAD_VALUES + 1) + signal.length)
    const samples = pairs + BIQUAD_LANES * BIQUAD_VALUES
    const { f64, exports } = this.kernel
    f64.set(signal, samples)
    f64.fill(0, samples + signal.length, samples + signal.length + BIQUAD_LANES)
    for (let first = 0; first < sections.length; first += BIQUAD_LANES) {
      f64.fill(0, pairs, samples)
      for (let lane = 0; lane < BIQUAD_LANES; lane++) {
        const start = pairs + 2 * BIQUAD_VALUES * (lane % 4) + (lane >> 2)
        for (const [at, value] of (sections[first + lane] ?? [1]).entries()) f64[start + 2 * at] = value
      }
      exports.eightBiquads(8 * pairs, 8 * samples, signal.length)
    }
    this.fetch(samples, signal)
  }

  private reserve(doubles: number): number {
    if (doubles > this.capacity) {
      this.capacity = Math.max(doubles, 2 * this.capacity)
      this.place = this.kernel.allocate(8 * this.capacity) / 8
    }
    return this.place
  }

  private fetch(place: number, target: Float64Array): Float64Array {
    target.set(this.kernel.f64.subarray(place, place + target.length))
    return target
  }
}

let loops: DesignLoops | undefined

export function designLoops(): DesignLoops {
  return (loops ??= new SimdLoops(instantiate()))
}
