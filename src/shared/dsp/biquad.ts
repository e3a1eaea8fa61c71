import { dbToGain, powerToDb } from './decibels'

/**
 * (b0 + b1 z⁻¹ + b2 z⁻²) / (1 + a1 z⁻¹ + a2 z⁻²). The designs follow Robert Bristow-Johnson's Audio EQ
 * Cookbook, and need a frequency between 0 Hz and Nyquist, both excluded.
 */
export interface Biquad {
  readonly b0: number
  readonly b1: number
  readonly b2: number
  readonly a1: number
  readonly a2: number
}

type Coefficients = readonly [number, number, number]

function normalised([b0, b1, b2]: Coefficients, [a0, a1, a2]: Coefficients): Biquad {
  return { b0: b0 / a0, b1: b1 / a0, b2: b2 / a0, a1: a1 / a0, a2: a2 / a0 }
}

function cookbookTerms(frequencyHz: number, q: number, sampleRateHz: number): { cos: number; alpha: number } {
  const omega = (2 * Math.PI * frequencyHz) / sampleRateHz
  return { cos: Math.cos(omega), alpha: Math.sin(omega) / (2 * q) }
}

export function peakingBiquad(frequencyHz: number, gainDb: number, q: number, sampleRateHz: number): Biquad {
  const { cos, alpha } = cookbookTerms(frequencyHz, q, sampleRateHz)
  const a = dbToGain(gainDb / 2)
  return normalised([1 + alpha * a, -2 * cos, 1 - alpha * a], [1 + alpha / a, -2 * cos, 1 - alpha / a])
}

/** The high shelf is the low one with z replaced by −z, which `side` = −1 does. */
function shelfBiquad(side: 1 | -1, gainDb: number, { cos, alpha }: { cos: number; alpha: number }): Biquad {
  const a = dbToGain(gainDb / 2)
  const c = side * cos
  const slope = 2 * Math.sqrt(a) * alpha
  const [top, bottom] = [a + 1 - (a - 1) * c, a + 1 + (a - 1) * c]
  return normalised(
    [a * (top + slope), 2 * side * a * (a - 1 - (a + 1) * c), a * (top - slope)],
    [bottom + slope, -2 * side * (a - 1 + (a + 1) * c), bottom - slope],
  )
}

/** Half of `gainDb` is reached at `frequencyHz`. */
export function lowShelfBiquad(frequencyHz: number, gainDb: number, q: number, sampleRateHz: number): Biquad {
  return shelfBiquad(1, gainDb, cookbookTerms(frequencyHz, q, sampleRateHz))
}

/** Half of `gainDb` is reached at `frequencyHz`. */
export function highShelfBiquad(
  frequencyHz: number,
  gainDb: number,
  q: number,
  sampleRateHz: number,
): Biquad {
  return shelfBiquad(-1, gainDb, cookbookTerms(frequencyHz, q, sampleRateHz))
}

export function lowPassBiquad(frequencyHz: number, q: number, sampleRateHz: number): Biquad {
  const { cos, alpha } = cookbookTerms(frequencyHz, q, sampleRateHz)
  return normalised([(1 - cos) / 2, 1 - cos, (1 - cos) / 2], [1 + alpha, -2 * cos, 1 - alpha])
}

export function highPassBiquad(frequencyHz: number, q: number, sampleRateHz: number): Biquad {
  const { cos, alpha } = cookbookTerms(frequencyHz, q, sampleRateHz)
  return normalised([(1 + cos) / 2, -1 - cos, (1 + cos) / 2], [1 + alpha, -2 * cos, 1 - alpha])
}

/** 0 dB at `frequencyHz`. */
export function bandPassBiquad(frequencyHz: number, q: number, sampleRateHz: number): Biquad {
  const { cos, alpha } = cookbookTerms(frequencyHz, q, sampleRateHz)
  return normalised([alpha, 0, -alpha], [1 + alpha, -2 * cos, 1 - alpha])
}

export function notchBiquad(frequencyHz: number, q: number, sampleRateHz: number): Biquad {
  const { cos, alpha } = cookbookTerms(frequencyHz, q, sampleRateHz)
  return normalised([1, -2 * cos, 1], [1 + alpha, -2 * cos, 1 - alpha])
}

export function allPassBiquad(frequencyHz: number, q: number, sampleRateHz: number): Biquad {
  const { cos, alpha } = cookbookTerms(frequencyHz, q, sampleRateHz)
  return normalised([1 - alpha, -2 * cos, 1 + alpha], [1 + alpha, -2 * cos, 1 - alpha])
}

/** The signal, cut or padded with zeros to `frames`, through the sections in turn, each starting at rest. */
export function applyBiquads(
  sections: readonly Biquad[],
  signal: ArrayLike<number>,
  frames: number = signal.length,
): Float64Array {
  const output = new Float64Array(frames)
  output.set(signal.length > frames ? Float64Array.from(signal).subarray(0, frames) : signal)
  for (let at = 0; at < sections.length; at += 2) applyTwo(sections[at], sections[at + 1] ?? UNITY, output)
  return output
}

const UNITY: Biquad = { b0: 1, b1: 0, b2: 0, a1: 0, a2: 0 }

/** A section spends its time waiting for its own last output, so a second one runs beside it almost for free. */
function applyTwo(first: Biquad, second: Biquad, signal: Float64Array): void {
  const { b0, b1, b2, a1, a2 } = first
  const { b0: d0, b1: d1, b2: d2, a1: c1, a2: c2 } = second
  let s1 = 0
  let s2 = 0
  let t1 = 0
  let t2 = 0
  for (let frame = 0; frame < signal.length; frame++) {
    const x = signal[frame]
    const y = b0 * x + s1
    s1 = b1 * x + s2 - a1 * y
    s2 = b2 * x - a2 * y
    const z = d0 * y + t1
    t1 = d1 * y + t2 - c1 * z
    t2 = d2 * y - c2 * z
    signal[frame] = z
  }
}

export function biquadsGainDb(
  sections: readonly Biquad[],
  frequencyHz: number,
  sampleRateHz: number,
): number {
  const omega = (2 * Math.PI * frequencyHz) / sampleRateHz
  const [cos, sin] = [Math.cos(omega), Math.sin(omega)]
  const power = (c0: number, c1: number, c2: number): number =>
    ((c0 + c2) * cos + c1) ** 2 + ((c0 - c2) * sin) ** 2
  return sections.reduce(
    (sumDb, { b0, b1, b2, a1, a2 }) => sumDb + powerToDb(power(b0, b1, b2) / power(1, a1, a2)),
    0,
  )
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
