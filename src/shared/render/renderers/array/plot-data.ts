import { sum } from '../../../dsp/averages'
import { gainToDb, powerToDb } from '../../../dsp/decibels'
import { type Spectrum, spectrumOf } from '../../../dsp/fft'
import { RADIANS_PER_DEGREE } from '../../../hrtf/direction'
import { type Ear, type HrirPair, mapEars } from '../../../hrtf/hrtf-set'
import { type Approximation, spectraAt } from './accuracy'
import { designSize, limitPower } from './filters'
import type { Ring } from './ring'
import { modeStrengths, powerOf } from './sphere'

/** `eigenbeam` is the paper's, with unlimited gain. `limited` has the ring's gain limit. */
export type Beam = 'eigenbeam' | 'limited' | 'delayAndSum'

export interface HrtfCurves {
  readonly measuredDb: number[]
  readonly approximatedDb: number[]
  /** The level of the complex difference, on the same scale. */
  readonly errorDb: number[]
}

/** Keeps every plotted value finite. */
const FLOOR_DB = -400

function mapBeams<T>(make: (beam: Beam) => T): Record<Beam, T> {
  return { eigenbeam: make('eigenbeam'), limited: make('limited'), delayAndSum: make('delayAndSum') }
}

/** d_p for p = −N…N, for a continuous ring. */
function beamWeights(ring: Ring, frequencyHz: number, beam: Beam): number[] {
  const modes = modeStrengths(ring, frequencyHz, ring.order)
  return Array.from({ length: 2 * ring.order + 1 }, (_, index) => {
    const power = powerOf(modes, index - ring.order)
    if (beam === 'eigenbeam') return 1
    return beam === 'limited' ? power / (power + limitPower(ring.limitDb)) : power
  })
}

/** `[order][frequency]`, for orders 0 to the ring's. */
export function modeStrengthsDb(ring: Ring, frequenciesHz: readonly number[]): number[][] {
  const modes = frequenciesHz.map((hz) => modeStrengths(ring, hz, ring.order))
  return Array.from({ length: ring.order + 1 }, (_, order) =>
    modes.map((strengths) => Math.max(FLOOR_DB, powerToDb(powerOf(strengths, order)))),
  )
}

/** Each beam's response at angles from where it points, 0 dB on its axis. */
export function beamPatternsDb(
  ring: Ring,
  frequencyHz: number,
  anglesDeg: readonly number[],
): Record<Beam, number[]> {
  return mapBeams((beam) => {
    const weights = beamWeights(ring, frequencyHz, beam)
    return anglesDeg.map((deg) => {
      const parts = weights.map(
        (weight, index) => weight * Math.cos((index - ring.order) * deg * RADIANS_PER_DEGREE),
      )
      return Math.max(FLOOR_DB, gainToDb(sum(parts) / sum(weights)))
    })
  })
}

/** The directivity index, taken round the circle and not over the sphere. */
export function directivityDb(ring: Ring, frequenciesHz: readonly number[]): Record<Beam, number[]> {
  return mapBeams((beam) =>
    frequenciesHz.map((hz) => {
      const weights = beamWeights(ring, hz, beam)
      return powerToDb(sum(weights) ** 2 / sum(weights.map((weight) => weight ** 2)))
    }),
  )
}

/** An approximation beside `measured`, the set's responses at that azimuth, at the nearest bins. */
export function hrtfCurves(
  approximation: Approximation,
  measured: { readonly pair: HrirPair; readonly azimuthDeg: number; readonly sampleRateHz: number },
  frequenciesHz: readonly number[],
): Record<Ear, HrtfCurves> {
  const size = designSize(measured.sampleRateHz)
  const bins = frequenciesHz.map((hz) => Math.min(size / 2, Math.round((hz * size) / measured.sampleRateHz)))
  const levelsDb = ({ re, im }: Spectrum): number[] =>
    bins.map((bin) => Math.max(FLOOR_DB, powerToDb(re[bin] ** 2 + im[bin] ** 2)))
  const spectra = spectraAt(approximation, measured.azimuthDeg)
  return mapEars((ear) => {
    const truth = spectrumOf(measured.pair[ear], size)
    const difference = {
      re: spectra[ear].re.map((value, bin) => value - truth.re[bin]),
      im: spectra[ear].im.map((value, bin) => value - truth.im[bin]),
    }
    return {
      measuredDb: levelsDb(truth),
      approximatedDb: levelsDb(spectra[ear]),
      errorDb: levelsDb(difference),
    }
  })
}
