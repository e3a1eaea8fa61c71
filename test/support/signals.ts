import { powerToDb } from '../../src/shared/dsp/decibels'
import { seededRandom } from '../../src/shared/dsp/random'
import { toVector, type Direction } from '../../src/shared/hrtf/direction'
import type { HrtfSet } from '../../src/shared/hrtf/hrtf-set'

/** White, uniform in [−1, 1). */
export function noise(frames: number, seed: number): Float64Array {
  const random = seededRandom(seed)
  return Float64Array.from({ length: frames }, () => 2 * random() - 1)
}

export function impulse(frames: number, at = 0, gain = 1): Float64Array {
  const signal = new Float64Array(frames)
  signal[at] = gain
  return signal
}

export function directConvolve(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const output = new Float64Array(a.length + b.length - 1)
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) output[i + j] += a[i] * b[j]
  return output
}

/** The difference's energy against the expected signal's. The shorter signal counts as padded with zeros. */
export function errorDb(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let error = 0
  let energy = 0
  for (let frame = 0; frame < Math.max(actual.length, expected.length); frame++) {
    error += ((actual[frame] ?? 0) - (expected[frame] ?? 0)) ** 2
    energy += (expected[frame] ?? 0) ** 2
  }
  return error === 0 ? -Infinity : powerToDb(error / energy)
}

/** Rings of evenly spaced azimuths. A pole is one point. */
export function ringDirections(azimuthStepDeg: number, elevationsDeg: readonly number[]): Direction[] {
  return elevationsDeg.flatMap((elevationDeg) =>
    Array.from({ length: Math.abs(elevationDeg) === 90 ? 1 : 360 / azimuthStepDeg }, (_, step) => ({
      azimuthDeg: step * azimuthStepDeg,
      elevationDeg,
    })),
  )
}

/** A set with the responses that `respond` gives for each direction, the left ear's first. */
export function setOf(
  directions: readonly (Direction & { radiusM?: number })[],
  respond: (direction: Direction, index: number) => [ArrayLike<number>, ArrayLike<number>],
  sampleRateHz = 48_000,
): HrtfSet {
  const ears = directions.flatMap(respond)
  const taps = ears[0].length
  const responses = new Float64Array(ears.length * taps)
  ears.forEach((response, at) => responses.set(response, at * taps))
  const positions = directions.map((direction) => ({ radiusM: 1, ...direction }))
  return { sampleRateHz, taps, positions, responses, metadata: { Title: 'Synthetic head', License: 'CC0' } }
}

/**
 * A toy head. The near ear is up to 12 dB louder and 0.6 ms earlier (less if `taps` is short), and a quiet
 * tail of noise makes every response unique. By default: 48 kHz, 128 taps, and 122 directions on rings
 * 30° apart with a point every 15°.
 */
export function syntheticSet({
  sampleRateHz = 48_000,
  directions = ringDirections(15, [-90, -60, -30, 0, 30, 60, 90]),
  taps = 128,
}: { sampleRateHz?: number; directions?: readonly Direction[]; taps?: number } = {}): HrtfSet {
  const swingFrames = Math.min(0.0003 * sampleRateHz, taps / 8)
  const respond = (towardsEar: number, seed: number): Float64Array => {
    const onset = Math.round(swingFrames * (2.5 - towardsEar))
    return noise(taps, seed).map((sample, tap) => {
      const shape = tap < onset ? 0 : tap === onset ? 1 : 0.1 * sample * Math.exp((onset - tap) / 6)
      return 0.4 * 2 ** towardsEar * shape
    })
  }
  return setOf(
    directions,
    (direction, index) => {
      const [, left] = toVector(direction)
      return [respond(left, 2 * index + 1), respond(-left, 2 * index + 2)]
    },
    sampleRateHz,
  )
}
