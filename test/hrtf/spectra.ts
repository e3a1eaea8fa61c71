import { gainToDb } from '../../src/shared/dsp/decibels'

export function frequenciesUpTo(highHz: number, lowHz = 20, count = 120): number[] {
  return Array.from({ length: count }, (_, at) => lowHz + ((highHz - lowHz) * at) / (count - 1))
}

/** The Fourier sum itself, by Horner's rule. */
export function responseAt(response: ArrayLike<number>, sampleRateHz: number, frequencyHz: number) {
  const omega = (2 * Math.PI * frequencyHz) / sampleRateHz
  const [cos, sin] = [Math.cos(omega), -Math.sin(omega)]
  let re = 0
  let im = 0
  for (let tap = response.length - 1; tap >= 0; tap--) {
    const next = re * cos - im * sin + response[tap]
    im = re * sin + im * cos
    re = next
  }
  return { db: gainToDb(Math.hypot(re, im)), phase: Math.atan2(im, re) }
}

export function levelsDb(
  response: ArrayLike<number>,
  sampleRateHz: number,
  frequenciesHz: number[],
): number[] {
  return frequenciesHz.map((frequencyHz) => responseAt(response, sampleRateHz, frequencyHz).db)
}

/** Phase delay at 20 Hz, for delays under 25 ms. */
export function delayFrames(response: ArrayLike<number>, sampleRateHz: number): number {
  return (-responseAt(response, sampleRateHz, 20).phase / (2 * Math.PI * 20)) * sampleRateHz
}

export const largest = (values: number[]): number =>
  values.reduce((top, value) => Math.max(top, Math.abs(value)), 0)
export const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length

/** A band-limited impulse at a fractional tap. */
export function pulse(taps: number, at: number, gain = 1): Float64Array {
  return Float64Array.from({ length: taps }, (_, tap) => gain * Math.exp(-(((tap - at) / 2) ** 2)))
}
