import { SOUND_M_PER_SECOND } from '../../../dsp/air'
import type { RingGeometry } from './ring'

/** One complex number for each order, from 0 up. */
export interface ByOrder {
  readonly re: Float64Array
  readonly im: Float64Array
}

/** Terms beyond kR. */
const EXTRA_TERMS = 30
const HUGE = 1e140

/** The wavenumber times the ring's radius. */
export function krOf({ ringRadiusM }: RingGeometry, frequencyHz: number): number {
  return (2 * Math.PI * frequencyHz * ringRadiusM) / SOUND_M_PER_SECOND
}

/** j_0 to j_last by Miller's downward recurrence, because the upward one is unstable above the argument. */
function besselJ(x: number, last: number): Float64Array {
  const start = last + 10 + Math.ceil(Math.sqrt(10 * x))
  const j = new Float64Array(start + 2)
  j[start] = 1
  for (let n = start; n > 0; n--) {
    j[n - 1] = ((2 * n + 1) / x) * j[n] - j[n + 1]
    if (Math.abs(j[n - 1]) > HUGE) for (let i = n - 1; i <= start; i++) j[i] /= HUGE
  }
  const j0 = Math.sin(x) / x
  const j1 = (j0 - Math.cos(x)) / x
  const scale = Math.abs(j0) > Math.abs(j1) ? j0 / j[0] : j1 / j[1]
  for (let n = 0; n <= last; n++) j[n] *= scale
  return j
}

function besselY(x: number, last: number): Float64Array {
  const y = new Float64Array(last + 1)
  y[0] = -Math.cos(x) / x
  y[1] = (y[0] - Math.sin(x)) / x
  for (let n = 1; n < last; n++) y[n + 1] = ((2 * n + 1) / x) * y[n] - y[n - 1]
  return y
}

/**
 * B_n, the Legendre series of a unit plane wave and what the sphere scatters of it, at the ring's radius.
 * Time runs as e^(+jωt), as in a DFT, so the Hankel functions are of the second kind: the paper's conjugate.
 */
export function radialTerms(ring: RingGeometry, frequencyHz: number): ByOrder {
  if (frequencyHz === 0) return { re: Float64Array.of(1), im: Float64Array.of(0) }
  const kr = krOf(ring, frequencyHz)
  const ka = (kr * ring.sphereRadiusM) / ring.ringRadiusM
  const count = Math.ceil(kr) + EXTRA_TERMS + 1
  const [j, y] = [besselJ(kr, count), besselY(kr, count)]
  const sphere = ka > 1e-9 ? { j: besselJ(ka, count), y: besselY(ka, count) } : null
  const terms = { re: new Float64Array(count), im: new Float64Array(count) }
  for (let n = 0; n < count; n++) {
    let re = j[n]
    let im = 0
    // Where y_n overflows, the sphere is too small to scatter this order.
    if (sphere && Math.abs(sphere.y[n + 1]) < HUGE) {
      const slopeJ = (n / ka) * sphere.j[n] - sphere.j[n + 1]
      const slopeY = (n / ka) * sphere.y[n] - sphere.y[n + 1]
      const power = slopeJ * slopeJ + slopeY * slopeY
      re -= slopeJ * ((j[n] * slopeJ + y[n] * slopeY) / power)
      im -= slopeJ * ((j[n] * slopeY - y[n] * slopeJ) / power)
    }
    const scale = n % 4 < 2 ? 2 * n + 1 : -(2 * n + 1)
    terms.re[n] = scale * (n % 2 === 0 ? re : -im)
    terms.im[n] = scale * (n % 2 === 0 ? im : re)
  }
  return terms
}

/** b_0 to b_highest: the strength of each circular harmonic for a horizontal wave. b_−p equals b_p. */
export function modeStrengths(ring: RingGeometry, frequencyHz: number, highest: number): ByOrder {
  const terms = radialTerms(ring, frequencyHz)
  const count = terms.re.length
  const q = new Float64Array(count).fill(1)
  for (let i = 1; i < count; i++) q[i] = (q[i - 1] * (2 * i - 1)) / (2 * i)
  const modes = { re: new Float64Array(highest + 1), im: new Float64Array(highest + 1) }
  for (let p = 0; p <= highest; p++)
    for (let n = p; n < count; n += 2) {
      const weight = q[(n - p) >> 1] * q[(n + p) >> 1]
      modes.re[p] += weight * terms.re[n]
      modes.im[p] += weight * terms.im[n]
    }
  return modes
}

/** The pressure at a microphone, from the cosine of its angle to the source. The free wave is 1 at the centre. */
export function pressureOf(terms: ByOrder, cosine: number): [re: number, im: number] {
  let re = 0
  let im = 0
  let previous = 0
  let legendre = 1
  for (let n = 0; n < terms.re.length; n++) {
    re += legendre * terms.re[n]
    im += legendre * terms.im[n]
    const next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1)
    previous = legendre
    legendre = next
  }
  return [re, im]
}

export function powerOf({ re, im }: ByOrder, order: number): number {
  return re[Math.abs(order)] ** 2 + im[Math.abs(order)] ** 2
}
