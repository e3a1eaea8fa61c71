/** What both ear models of ITU-R BS.1387-1 share. A frame here is one step of an ear model, not one sample. */

export const PEAQ_RATE_HZ = 48_000
/** The level at which a full-scale sine plays. */
export const DEFAULT_LEVEL_DB_SPL = 92

/** The bands and frame rate of an ear model: all that the pattern processing needs to know of it. */
export interface Bands {
  readonly count: number
  readonly centresHz: Float64Array
  readonly internalNoise: Float64Array
  readonly hopSamples: number
}

export function bandsOf(centresHz: Float64Array, hopSamples: number): Bands {
  const internalNoise = centresHz.map((hz) => 10 ** (0.1456 * (hz / 1000) ** -0.8))
  return { count: centresHz.length, centresHz, internalNoise, hopSamples }
}

export function hzToBark(frequencyHz: number): number {
  return 7 * Math.asinh(frequencyHz / 650)
}

export function barkToHz(bark: number): number {
  return 650 * Math.sinh(bark / 7)
}

/** The amplitude gain of the outer and middle ear. */
export function outerEarGain(frequencyHz: number): number {
  if (frequencyHz === 0) return 0
  const kHz = frequencyHz / 1000
  const gainDb = -2.184 * kHz ** -0.8 + 6.5 * Math.exp(-0.6 * (kHz - 3.3) ** 2) - 0.001 * kHz ** 3.6
  return 10 ** (gainDb / 20)
}

/** For each band, `a` in y[n] = a y[n−1] + (1 − a) x[n]. */
export function smoothingOf(bands: Bands, shortestSeconds: number, at100HzSeconds: number): Float64Array {
  return bands.centresHz.map((hz) => {
    const seconds = shortestSeconds + (100 / hz) * (at100HzSeconds - shortestSeconds)
    return Math.exp(-bands.hopSamples / (PEAQ_RATE_HZ * seconds))
  })
}

/** For a positive base. V8 runs this at about twice the speed of `**`, for the loss of a few last bits. */
export function power(base: number, exponent: number): number {
  return Math.exp(exponent * Math.log(base))
}
