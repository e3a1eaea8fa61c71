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

/** 6 dB an octave, and 3 dB down at `frequencyHz`. */
export function firstOrderBiquad(pass: 'low' | 'high', frequencyHz: number, sampleRateHz: number): Biquad {
  const tan = Math.tan((Math.PI * frequencyHz) / sampleRateHz)
  return normalised(pass === 'low' ? [tan, tan, 0] : [1, -1, 0], [tan + 1, tan - 1, 0])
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

export function biquadsGainDb(
  sections: readonly Biquad[],
  frequencyHz: number,
  sampleRateHz: number,
): number {
  const omega = (2 * Math.PI * frequencyHz) / sampleRateHz
  const [cos, sin] = [Math.cos(omega), Math.sin(omega)]
  const power = (c0: number, c1: number, c2: number): number =>
    ((c0 + c2) * cos + c1) ** 2 + ((c0 - c2) * sin) ** 2
  let [sumDb, gain] = [0, 1]
  for (const { b0, b1, b2, a1, a2 } of sections) {
    gain *= power(b0, b1, b2) / power(1, a1, a2)
    // A logarithm costs more than the rest, so one is taken only where the product might leave a double's range.
    if (gain < 1e-100 || gain > 1e100) [sumDb, gain] = [sumDb + powerToDb(gain), 1]
  }
  return sumDb + powerToDb(gain)
}
