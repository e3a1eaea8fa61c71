import { energyOf, multiplyInto, newSpectrum, type Spectrum, spectrumOf } from '../../../dsp/fft'
import { RADIANS_PER_DEGREE } from '../../../hrtf/direction'
import { type Ear, EARS, mapEars } from '../../../hrtf/hrtf-set'
import { binFrequenciesHz, designSize, highestAlias, inverseSpectra, limitedInverse } from './filters'
import { coefficientOf, type Harmonic, harmonicAt, harmonicsUpTo, type HorizontalPlane } from './horizontal'
import { checkRing, type Ring } from './ring'
import { modeStrengths } from './sphere'

export type EarSpectra = Record<Ear, Spectrum>

/** The HRTF that a horizontal plane wave meets, as a Fourier series over its azimuth, on `designSize` bins. */
export type Approximation = readonly (Harmonic & EarSpectra)[]

/** Energies for each bin, summed over some ears and azimuths. */
export interface ErrorEnergy {
  readonly error: Float64Array
  readonly signal: Float64Array
}

/** Aliases up to this order are modelled even for a ring of few microphones. */
const MODELLED_ORDERS = 64
const TRUSTED_ERROR = 0.1
const FIRST_CENTRE_HZ = 500
const CENTRE_STEP_HZ = 50

/** The truncated series alone: what perfect eigenbeams would give. */
export function idealApproximation(plane: HorizontalPlane, order: number): Approximation {
  return harmonicsUpTo(order).map((harmonic) => {
    const pair = coefficientOf(plane, harmonic)
    return { ...harmonic, ...mapEars((ear) => spectrumOf(pair[ear], designSize(plane.sampleRateHz))) }
  })
}

/** Through the ring's microphones, with the gain limit and spatial aliasing. */
export function arrayApproximation(
  plane: HorizontalPlane,
  ring: Ring,
  scaleOf = limitedInverse,
): Approximation {
  checkRing(ring)
  const size = designSize(plane.sampleRateHz)
  const highest = Math.max(MODELLED_ORDERS, highestAlias(ring))
  const modes = binFrequenciesHz(size, plane.sampleRateHz).map((hz) => modeStrengths(ring, hz, highest))
  const inverses = inverseSpectra(ring, modes, scaleOf)
  const terms = harmonicsUpTo(highest).map((harmonic) => ({
    ...harmonic,
    ...mapEars(() => newSpectrum(size)),
  }))
  for (const term of idealApproximation(plane, ring.order)) {
    for (const ear of EARS) multiplyInto(term[ear], inverses[term.order])
    for (let alias = -highest; alias <= highest; alias++) {
      if ((alias - term.order) % ring.microphones !== 0 || (term.sine && alias === 0)) continue
      const order = Math.abs(alias)
      const target = terms[term.sine ? 2 * order : Math.max(0, 2 * order - 1)]
      const sign = term.sine ? Math.sign(alias) : 1
      for (const ear of EARS) {
        const [from, to] = [term[ear], target[ear]]
        modes.forEach(({ re, im }, bin) => {
          to.re[bin] += sign * (from.re[bin] * re[order] - from.im[bin] * im[order])
          to.im[bin] += sign * (from.re[bin] * im[order] + from.im[bin] * re[order])
        })
      }
    }
  }
  return terms
}

export function spectraAt(approximation: Approximation, azimuthDeg: number): EarSpectra {
  return mapEars((ear) => {
    const sum = newSpectrum(2 * (approximation[0][ear].re.length - 1))
    for (const term of approximation) {
      const weight = harmonicAt(term, azimuthDeg * RADIANS_PER_DEGREE)
      const { re, im } = term[ear]
      for (let bin = 0; bin < re.length; bin++) {
        sum.re[bin] += weight * re[bin]
        sum.im[bin] += weight * im[bin]
      }
    }
    return sum
  })
}

/** The complex error against the plane's own responses, over the ears and azimuths that `counts` picks. */
export function errorEnergy(
  plane: HorizontalPlane,
  approximation: Approximation,
  counts: (ear: Ear, azimuthDeg: number) => boolean,
): ErrorEnergy {
  const size = designSize(plane.sampleRateHz)
  const [error, signal] = [new Float64Array(size / 2 + 1), new Float64Array(size / 2 + 1)]
  plane.azimuthsDeg.forEach((azimuthDeg, index) => {
    const ears = EARS.filter((ear) => counts(ear, azimuthDeg))
    if (ears.length === 0) return
    const spectra = spectraAt(approximation, azimuthDeg)
    for (const ear of ears) {
      const { re, im } = spectrumOf(plane.pairs[index][ear], size)
      const approximated = spectra[ear]
      for (let bin = 0; bin < re.length; bin++) {
        error[bin] += (approximated.re[bin] - re[bin]) ** 2 + (approximated.im[bin] - im[bin]) ** 2
        signal[bin] += re[bin] ** 2 + im[bin] ** 2
      }
    }
  })
  return { error, signal }
}

/** The first third-octave centre, from 500 Hz in steps of 50, whose error exceeds −10 dB; or else Nyquist. */
export function upperFrequencyHz({ error, signal }: ErrorEnergy, sampleRateHz: number): number {
  const binHz = sampleRateHz / 2 / (error.length - 1)
  for (let centreHz = FIRST_CENTRE_HZ; centreHz < sampleRateHz / 2; centreHz += CENTRE_STEP_HZ) {
    const end = Math.min(error.length, (centreHz * 2 ** (1 / 6)) / binHz)
    let excess = 0
    for (let bin = Math.ceil((centreHz * 2 ** (-1 / 6)) / binHz); bin < end; bin++)
      excess += error[bin] - TRUSTED_ERROR * signal[bin]
    if (excess > 0) return centreHz
  }
  return sampleRateHz / 2
}

/**
 * Up to where horizontal sources come out right. It judges the far ear for sources at least 30° off the median
 * plane, which fails first: a figure pooled over both ears hides it behind the louder one. 0 if even 500 Hz fails.
 */
export function trustedFrequencyHz(plane: HorizontalPlane, ring: Ring): number {
  // The far ear is told by its level, so that a mirrored set is judged alike.
  const isFar = (ear: Ear, azimuthDeg: number): boolean => {
    const { left, right } = plane.pairs[plane.azimuthsDeg.indexOf(azimuthDeg)]
    const quieter = energyOf(left) < energyOf(right) ? 'left' : 'right'
    return ear === quieter && Math.abs(Math.sin(azimuthDeg * RADIANS_PER_DEGREE)) > 0.499
  }
  const upperHz = upperFrequencyHz(
    errorEnergy(plane, arrayApproximation(plane, ring), isFar),
    plane.sampleRateHz,
  )
  return upperHz > FIRST_CENTRE_HZ ? upperHz : 0
}
