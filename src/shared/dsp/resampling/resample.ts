import { designLoops, type Phase } from '../design-loops'
import { energyOf, magnitudeInto, nextPowerOfTwo } from '../fft'
import { restoreMagnitude } from '../minimum-phase'
import { keptBySize } from '../scratch'
import { kaiserSinc } from '../windows'

/** A Kaiser-windowed sinc. `reach` is in frames of the lower rate, `cutoff` a fraction of its Nyquist. */
interface Kernel {
  readonly reach: number
  readonly cutoff: number
  readonly beta: number
}

/** Flat to 0.91 of Nyquist and 100 dB down from Nyquist on. */
const SIGNAL_KERNEL: Kernel = { reach: 76, cutoff: 0.955, beta: 10.3 }

/** Flat to 0.92 of Nyquist. What aliases stays above that, which buys a kernel that rings half as long. */
const RESPONSE_KERNEL: Kernel = { reach: 32, cutoff: 1, beta: 7.8 }

/** Ringing before tap 0 with less than this share of the energy needs no correction. */
const NEGLIGIBLE_RINGING = 1e-8
const CACHED_FILTERS = 8

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b)
}

/** Output frame n is the input at n − `delayFrames` output frames. Each phase is designed when first used. */
class PolyphaseFilter {
  private readonly phases: Phase[] = []
  private readonly outputPeriod: number
  private readonly inputPeriod: number

  constructor(
    private readonly kernel: Kernel,
    fromHz: number,
    toHz: number,
    private readonly delayFrames: number,
  ) {
    const divisor = greatestCommonDivisor(fromHz, toHz)
    this.outputPeriod = toHz / divisor
    this.inputPeriod = fromHz / divisor
  }

  apply(input: ArrayLike<number>, frames: number, gain: number): Float64Array {
    const { phases } = this
    while (phases.length < Math.min(frames, this.outputPeriod)) phases.push(this.design(phases.length))
    const output = new Float64Array(frames)
    if (frames > 0) designLoops().polyphase(input, phases, this.inputPeriod, output)
    for (let frame = 0; gain !== 1 && frame < frames; frame++) output[frame] *= gain
    return output
  }

  private design(phase: number): Phase {
    const step = this.inputPeriod / this.outputPeriod
    const centre = (phase - this.delayFrames) * step
    const reach = this.kernel.reach * Math.max(1, step)
    const band = this.kernel.cutoff / Math.max(1, step)
    const first = Math.ceil(centre - reach)
    const weights = Float64Array.from({ length: Math.floor(centre + reach) - first + 1 }, (_, tap) =>
      kaiserSinc(first + tap - centre, band, reach, this.kernel.beta),
    )
    return { first, weights }
  }
}

const magnitudes = keptBySize((size) => new Float64Array(size / 2 + 1))
const filters = new Map<string, PolyphaseFilter>()

function filterFor(kernel: Kernel, fromHz: number, toHz: number, delayFrames: number): PolyphaseFilter {
  const key = `${kernel.reach} ${fromHz} ${toHz} ${delayFrames}`
  const known = filters.get(key)
  if (known) return known
  if (filters.size >= CACHED_FILTERS) filters.clear()
  const filter = new PolyphaseFilter(kernel, fromHz, toHz, delayFrames)
  filters.set(key, filter)
  return filter
}

/** For audio: keeps amplitude, timing and duration, rounded up to a whole frame. */
export function resampleSignal(signal: ArrayLike<number>, fromHz: number, toHz: number): Float64Array {
  if (fromHz === toHz) return Float64Array.from(signal)
  return filterFor(SIGNAL_KERNEL, fromHz, toHz, 0).apply(
    signal,
    Math.ceil((signal.length * toHz) / fromHz),
    1,
  )
}

/** How far a resampled response rings before its first tap and after its last, in frames at `toHz`. */
export function resamplingReachFrames(fromHz: number, toHz: number): number {
  return Math.ceil(RESPONSE_KERNEL.reach * Math.max(1, toHz / fromHz))
}

export function resampledTaps(taps: number, fromHz: number, toHz: number, leadFrames: number): number {
  return Math.ceil(((taps - 1) * toHz) / fromHz + leadFrames) + resamplingReachFrames(fromHz, toHz)
}

/** The resampled response with all its ringing: `reachFrames` samples lie before tap 0. */
function resampleUncut(
  response: ArrayLike<number>,
  fromHz: number,
  toHz: number,
  leadFrames: number,
): { uncut: Float64Array; reachFrames: number; earlyShare: number } {
  const reachFrames = resamplingReachFrames(fromHz, toHz)
  const frames = reachFrames + resampledTaps(response.length, fromHz, toHz, leadFrames)
  const filter = filterFor(RESPONSE_KERNEL, fromHz, toHz, leadFrames + reachFrames)
  const uncut = filter.apply(response, frames, fromHz / toHz)
  const early = energyOf(uncut.subarray(0, reachFrames))
  return { uncut, reachFrames, earlyShare: early === 0 ? 0 : early / energyOf(uncut) }
}

/** The share of the resampled response's energy that would fall before tap 0 with no lead. */
export function earlyRingingShare(response: ArrayLike<number>, fromHz: number, toHz: number): number {
  return resampleUncut(response, fromHz, toHz, 0).earlyShare
}

/**
 * For filters: keeps the frequency response's level, delays by `leadFrames` (at `toHz`, may be fractional)
 * and keeps the tail. Where ringing has no room before tap 0, the magnitude is restored at a small cost in
 * phase; a lead of `resamplingReachFrames` avoids that.
 */
export function resampleResponse(
  response: ArrayLike<number>,
  fromHz: number,
  toHz: number,
  leadFrames = 0,
): Float64Array {
  if (fromHz === toHz && leadFrames === 0) return Float64Array.from(response)
  const { uncut, reachFrames, earlyShare } = resampleUncut(response, fromHz, toHz, leadFrames)
  const cut = uncut.slice(reachFrames)
  // Moving the lost samples to tap 0 makes up for them at low frequencies.
  for (let frame = 0; frame < reachFrames; frame++) cut[0] += uncut[frame]
  if (earlyShare < NEGLIGIBLE_RINGING) return cut
  const magnitude = magnitudeInto(uncut, magnitudes(nextPowerOfTwo(2 * uncut.length)))
  return restoreMagnitude(cut, magnitude, Math.min(1, fromHz / toHz))
}
