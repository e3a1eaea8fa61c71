/** Runs responses through biquads, and says how long they ring. */
import type { Biquad } from './biquad'
import { dbToGain } from './decibels'
import { designLoops } from './design-loops'

/** The signal, cut or padded with zeros to `frames`, through the sections in turn, each starting at rest. */
export function applyBiquads(
  sections: readonly Biquad[],
  signal: ArrayLike<number>,
  frames: number = signal.length,
): Float64Array {
  const output = new Float64Array(frames)
  output.set(signal.length > frames ? Float64Array.from(signal).subarray(0, frames) : signal)
  designLoops().biquads(
    sections.map(({ b0, b1, b2, a1, a2 }) => [b0, b1, b2, a1, a2]),
    output,
  )
  return output
}

const MAX_RINGING_FRAMES = 2 ** 20

/**
 * How many frames to add to a response so that the cascade's cut-off tail holds less than `floorDb`
 * (negative) of its energy. Zero for a cascade that changes nothing.
 */
export function ringingFrames(sections: readonly Biquad[], floorDb: number): number {
  const floor = dbToGain(-Math.abs(floorDb))
  const decayFrames = sections.reduce((sum, section) => sum + framesToDecay(section, floor / 10), 1)
  const response = applyBiquads(sections, [1], Math.min(MAX_RINGING_FRAMES, Math.ceil(decayFrames)))
  const allowed = floor ** 2 * response.reduce((energy, sample) => energy + sample * sample, 0)
  let tail = 0
  for (let frame = response.length - 1; frame > 0; frame--) {
    tail += response[frame] ** 2
    if (tail > allowed) return frame
  }
  return 0
}

/** How long the slower pole takes to fall by `gain`. */
export function framesToDecay({ a1, a2 }: Biquad, gain: number): number {
  const discriminant = a1 * a1 - 4 * a2
  const poleRadius = discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2
  return poleRadius < 1 ? 2 + Math.log(gain) / Math.log(poleRadius) : Infinity
}
