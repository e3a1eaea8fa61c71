import { multiplyInto, newSpectrum, type Spectrum } from './fft'

/** Fractional delays are exact up to this fraction of Nyquist: 20.3 kHz at 44.1 kHz. */
export const EXACT_BAND = 0.92

/** 1 within the exact band, falling smoothly to 0 at Nyquist. */
export function exactBandShare(fractionOfNyquist: number): number {
  const beyond = (fractionOfNyquist - EXACT_BAND) / (1 - EXACT_BAND)
  return beyond > 0 ? Math.cos((Math.PI / 2) * beyond) ** 2 : 1
}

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
  const step = (-Math.PI * delayFrames) / half
  const cos = Math.cos(step)
  const sin = Math.sin(step)
  const { re, im } = target
  for (let bin = 0, nowRe = 1, nowIm = 0; bin <= half; bin++) {
    re[bin] = nowRe
    im[bin] = nowIm
    const nextRe = nowRe * cos - nowIm * sin
    nowIm = nowRe * sin + nowIm * cos
    nowRe = nextRe
  }

  const whole = Math.floor(delayFrames)
  const part = delayFrames - whole
  for (let bin = Math.ceil(EXACT_BAND * half); part > 0 && bin <= half; bin++) {
    const omega = (Math.PI * bin) / half
    const linear = 1 - exactBandShare(bin / half)
    const [early, late] = [-omega * whole, -omega * (whole + 1)]
    re[bin] += linear * ((1 - part) * Math.cos(early) + part * Math.cos(late) - re[bin])
    im[bin] += linear * ((1 - part) * Math.sin(early) + part * Math.sin(late) - im[bin])
  }
  return multiplyInto(target, spectrum)
}
