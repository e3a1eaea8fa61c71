/** A gain is exp(dB × this). `Math.exp` is several times as fast as a power of ten. */
export const NEPERS_PER_DB = Math.LN10 / 20

/** Of an amplitude of either sign. Zero gives −Infinity. */
export function gainToDb(gain: number): number {
  return 20 * Math.log10(Math.abs(gain))
}

export function dbToGain(db: number): number {
  return 10 ** (db / 20)
}

/** Zero gives −Infinity. */
export function powerToDb(power: number): number {
  return 10 * Math.log10(power)
}
