import { newSpectrum, nextPowerOfTwo, signalInto, spectrumOf, type Spectrum } from '../dsp/fft'
import { delayedSpectrum } from '../dsp/resampling/fractional-delay'
import { restoreMagnitude } from '../dsp/minimum-phase'
import { onsetOfResponse } from '../dsp/onset'
import { keptBySize } from '../dsp/scratch'
import { addScaled } from '../dsp/vectors'
import { isReverberant } from './direct-sound'
import type { Direction } from './direction'
import { measuredIndex } from './grid'
import { mapEars, type Ear, type HrirPair, type HrtfView } from './hrtf-set'
import { neighbourWeights } from './neighbours'
import { blendReverberation, type RoomParts, splitRoomResponse } from './reverberation'

interface Arrival {
  readonly spectrum: Spectrum
  /** NaN for silence. */
  readonly onsetFrames: number
}

/** The spectrum and the parts are made when a blend first needs them. */
interface Analysis {
  readonly response: Float64Array
  readonly onsetFrames: number
  readonly isReverberant: boolean
  spectrum?: Spectrum
  parts?: RoomParts
}

type Weighted<Part> = Part & { readonly weight: number }

/** For each view, 8 MB of spectra: a moving source meets the same neighbours again and again. */
const CACHED_BINS = 2 ** 19
const MOST_PADDING_FRAMES = 240
const analyses = new WeakMap<HrtfView, Map<number, Record<Ear, Analysis>>>()

/**
 * The responses for any direction, `view.taps` long. A measured direction comes back bit for bit. Elsewhere
 * each ear has the weighted mean of its neighbours' magnitudes and of their onsets, and the phase of their
 * sum once they are aligned, so that nothing cancels. A room's reverberation is blended apart, so that it keeps its decay.
 */
export function pairAt(view: HrtfView, direction: Direction): HrirPair {
  const measured = measuredIndex(view.positions, direction)
  if (measured !== undefined) return view.pair(measured)
  const neighbours = neighbourWeights(view.positions, direction).map(({ index, weight }) => ({
    weight,
    ears: analysisOf(view, index),
  }))
  return mapEars((ear) =>
    blend(
      neighbours.map(({ weight, ears }) => ({ weight, analysis: ears[ear] })),
      view.sampleRateHz,
    ),
  )
}

/** Responses of one length, blended in equal parts as neighbours are. */
export function meanResponse(responses: readonly Float64Array[], sampleRateHz: number): Float64Array {
  const weight = 1 / responses.length
  return blend(
    responses.map((response) => ({ weight, analysis: analyse(response, sampleRateHz) })),
    sampleRateHz,
  )
}

/** Room for aligning and for mending the magnitude, neither of which grows with a long tail. */
function sizeFor(taps: number): number {
  return nextPowerOfTwo(Math.max(256, taps + Math.min(taps, MOST_PADDING_FRAMES)))
}

function analyse(response: Float64Array, sampleRateHz: number): Analysis {
  return {
    response,
    onsetFrames: onsetOfResponse(response),
    isReverberant: isReverberant(response, sampleRateHz),
  }
}

function analysisOf(view: HrtfView, index: number): Record<Ear, Analysis> {
  const cache = analyses.get(view) ?? new Map<number, Record<Ear, Analysis>>()
  analyses.set(view, cache)
  const known = cache.get(index)
  if (known) return known

  const pair = view.pair(index)
  const analysis = mapEars((ear) => analyse(pair[ear], view.sampleRateHz))
  if (cache.size >= Math.max(4, CACHED_BINS / sizeFor(view.taps))) {
    const [oldest] = cache.keys()
    cache.delete(oldest)
  }
  cache.set(index, analysis)
  return analysis
}

const buffers = keptBySize((size) => ({
  summed: newSpectrum(size),
  aligned: newSpectrum(size),
  magnitude: new Float64Array(size / 2 + 1),
  signal: new Float64Array(size),
}))

function blend(neighbours: readonly Weighted<{ analysis: Analysis }>[], sampleRateHz: number): Float64Array {
  const taps = neighbours[0].analysis.response.length
  const sounding = neighbours.filter(({ analysis }) => !Number.isNaN(analysis.onsetFrames))
  if (sounding.length === 0) return new Float64Array(taps)
  const meanOnsetFrames =
    sounding.reduce((sum, { weight, analysis }) => sum + weight * analysis.onsetFrames, 0) /
    sounding.reduce((sum, { weight }) => sum + weight, 0)
  if (!sounding.some(({ analysis }) => analysis.isReverberant)) {
    const arrivals = sounding.map(({ weight, analysis }) => ({
      weight,
      onsetFrames: analysis.onsetFrames,
      spectrum: (analysis.spectrum ??= spectrumOf(analysis.response, sizeFor(taps))),
    }))
    return blendArrivals(arrivals, meanOnsetFrames, taps, false)
  }

  const split = sounding.map(({ weight, analysis }) => ({
    weight,
    onsetFrames: analysis.onsetFrames,
    ...(analysis.parts ??= splitRoomResponse(analysis.response, analysis.onsetFrames, sampleRateHz)),
  }))
  const blended = blendReverberation(
    split.map(({ weight, onsetFrames, reverberation }) => ({
      ...reverberation,
      weight,
      delayFrames: meanOnsetFrames - onsetFrames,
    })),
    taps,
  )
  const directTaps = Math.min(taps, 2 * Math.max(...split.map(({ direct }) => direct.length)))
  const arrivals = split.map((part) => ({ ...part, spectrum: spectrumOf(part.direct, sizeFor(directTaps)) }))
  addScaled(blended, blendArrivals(arrivals, meanOnsetFrames, directTaps, true), 1)
  return blended
}

/** `isCausal` mends the magnitude with the minimum-phase filter alone, which puts nothing before the onset. */
function blendArrivals(
  sounding: readonly Weighted<Arrival>[],
  meanOnsetFrames: number,
  taps: number,
  isCausal: boolean,
): Float64Array {
  const bins = sounding[0].spectrum.re.length
  const { summed, aligned, magnitude, signal } = buffers(2 * (bins - 1))
  const { re, im } = summed
  for (const sums of [re, im, magnitude]) sums.fill(0)
  for (const neighbour of sounding) {
    const { weight, spectrum, onsetFrames } = neighbour
    const { re: addedRe, im: addedIm } = delayedSpectrum(spectrum, meanOnsetFrames - onsetFrames, aligned)
    for (let bin = 0; bin < bins; bin++) {
      re[bin] += weight * addedRe[bin]
      im[bin] += weight * addedIm[bin]
      magnitude[bin] += weight * Math.sqrt(addedRe[bin] * addedRe[bin] + addedIm[bin] * addedIm[bin])
    }
  }
  for (let bin = 0; bin < bins && !isCausal; bin++) {
    const found = Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin])
    const gain = found === 0 ? 1 : magnitude[bin] / found
    re[bin] *= gain
    im[bin] *= gain
  }
  return restoreMagnitude(signalInto(summed, signal.subarray(0, taps)), magnitude)
}
