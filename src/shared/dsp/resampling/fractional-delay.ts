import { newSpectrum, type Spectrum } from '../fft'
import { keptBySize } from '../scratch'

/** Fractional delays are exact up to this fraction of Nyquist: 20.3 kHz at 44.1 kHz. */
export const EXACT_BAND = 0.92

/** 1 within the exact band, falling smoothly to 0 at Nyquist. */
export function exactBandShare(fractionOfNyquist: number): number {
  const beyond = (fractionOfNyquist - EXACT_BAND) / (1 - EXACT_BAND)
  return beyond > 0 ? Math.cos((Math.PI / 2) * beyond) ** 2 : 1
}

/** For each bin from `first` up: `exactBandShare`, and the phasor of one frame's delay. */
export const topBins = keptBySize((size) => {
  const half = size / 2
  const first = Math.ceil(EXACT_BAND * half)
  const fractions = new Float64Array(half + 1 - first).map((_, at) => (first + at) / half)
  return {
    first,
    shares: fractions.map(exactBandShare),
    re: fractions.map((fraction) => Math.cos(Math.PI * fraction)),
    im: fractions.map((fraction) => -Math.sin(Math.PI * fraction)),
  }
})

/**
 * A copy, later by `delayFrames`, which may be fractional or negative. The shift is circular. Above the exact
 * band it turns into linear interpolation, because an ideal delay would ring through the whole response.
 * `target`, which must not be `spectrum`, saves allocating the copy.
 */
export function delayedSpectrum(
  spectrum: Spectrum,
  delayFrames: number,
  target = newSpectrum(2 * (spectrum.re.length - 1)),
): Spectrum {
  const half = spectrum.re.length - 1
  turnInto(target, spectrum, delayFrames, 0)
  const whole = Math.floor(delayFrames)
  const part = delayFrames - whole
  if (part === 0) return target

  const top = topBins(2 * half)
  const { re, im } = turnInto(wholeDelayed(2 * half), spectrum, whole, top.first)
  for (let at = 0, bin = top.first; bin <= half; at++, bin++) {
    const blendRe = 1 - part + part * top.re[at]
    const blendIm = part * top.im[at]
    const linear = 1 - top.shares[at]
    target.re[bin] += linear * (re[bin] * blendRe - im[bin] * blendIm - target.re[bin])
    target.im[bin] += linear * (re[bin] * blendIm + im[bin] * blendRe - target.im[bin])
  }
  return target
}

const wholeDelayed = keptBySize(newSpectrum)

/** The ideal delay, for the bins from `first` up. */
function turnInto(target: Spectrum, { re, im }: Spectrum, delayFrames: number, first: number): Spectrum {
  const step = (-Math.PI * delayFrames) / (re.length - 1)
  const cos = Math.cos(step)
  const sin = Math.sin(step)
  const { re: targetRe, im: targetIm } = target
  let nowRe = Math.cos(step * first)
  let nowIm = Math.sin(step * first)
  for (let bin = first; bin < re.length; bin++) {
    targetRe[bin] = re[bin] * nowRe - im[bin] * nowIm
    targetIm[bin] = re[bin] * nowIm + im[bin] * nowRe
    const nextRe = nowRe * cos - nowIm * sin
    nowIm = nowRe * sin + nowIm * cos
    nowRe = nextRe
  }
  return target
}
