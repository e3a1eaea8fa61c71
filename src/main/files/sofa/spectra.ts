import { convolve, nextPowerOfTwo, signalOf, type Spectrum } from '../../../shared/dsp/fft'
import type { Assumption } from '../../../shared/hrtf/reading'
import { LIMITS } from '../../../shared/limits'
import { readFrequencies } from './frequencies'
import type { SofaFile, SofaVariable } from './variable'
import { allocateResponses, checkSetSize } from './limits'
import { forEachResponse, type Responses } from './responses'
import { refuseContent, twoEarShape } from './shape'

/** The room left before the earliest peak. */
const LEAD_SECONDS = 0.001

/** Gets each ear's response as the standard sign gives it. */
export type JudgeSign = (responses: readonly Float64Array[], sampleRateHz: number) => Assumption

/** Turns a frequency-domain set into impulse responses at twice its highest frequency. */
export function readSpectra(file: SofaFile, real: SofaVariable, judgeSign?: JudgeSign): Responses {
  const { directions, length } = twoEarShape(file, real)
  const imaginary = file.variable('Data.Imag')
  if (imaginary?.shape.join() !== real.shape.join())
    throw refuseContent(file, 'has no Data.Imag to match its Data.Real')
  // The rate is not known yet, so the highest one gives the shortest that the responses can be.
  checkSetSize(file.path, directions, 2 * (length - 1) || 1, LIMITS.maxSampleRateHz)
  const grid = readFrequencies(file, length)
  const { sampleRateHz, taps } = grid
  checkSetSize(file.path, directions, taps, sampleRateHz)

  const responses = allocateResponses(file.path, directions, taps)
  const slots = Array.from({ length: 2 * directions }, (_, i) => responses.subarray(i * taps, (i + 1) * taps))
  const invert = taps === nextPowerOfTwo(taps) ? signalOf : chirpInverse(taps)
  // Each slot holds its real parts until the imaginary ones have been read.
  forEachResponse(file, real, (values, index) => slots[index].set(values))
  forEachResponse(file, imaginary, (values, index) =>
    slots[index].set(invert(grid.binsOf(slots[index].subarray(0, length), values))),
  )

  const sign = judgeSign?.(slots, sampleRateHz)
  // Conjugating a spectrum reverses its response about tap 0.
  if (sign?.value === 'opposite') for (const slot of slots) slot.subarray(1).reverse()

  const shift = unwrappingShift(slots, Math.round(Math.min(taps / 8, LEAD_SECONDS * sampleRateHz)))
  for (const slot of slots) {
    const tail = slot.slice(taps - shift)
    slot.copyWithin(shift, 0).set(tail)
  }
  const delayed = shift > 0 ? `, all delayed by ${shift} samples so that none wraps round` : ''
  const warnings = [
    `The file holds spectra, which were turned into impulse responses at ${sampleRateHz} Hz${delayed}.`,
  ]
  if (grid.interpolated)
    warnings.push(
      'Its frequencies do not rise in even steps from 0 Hz, so magnitude and phase were interpolated between them.',
    )
  return { sampleRateHz, directions, taps, responses, warnings, assumptions: sign ? [sign] : [] }
}

/** The inverse real transform for any even size, as a convolution with a chirp (Bluestein's method). */
function chirpInverse(size: number): (spectrum: Spectrum) => Float64Array {
  const half = size / 2
  const phases = Float64Array.from(
    { length: half + size },
    (_, i) => (Math.PI * ((i - half) ** 2 % (2 * size))) / size,
  )
  const cos = phases.map(Math.cos)
  const sin = phases.map(Math.sin)
  return ({ re, im }) => {
    const weight = (bin: number): number => (bin === 0 || bin === half ? 1 : 2) / size
    const a = re.map((_, bin) => weight(bin) * (re[bin] * cos[half + bin] - im[bin] * sin[half + bin]))
    const b = re.map((_, bin) => weight(bin) * (re[bin] * sin[half + bin] + im[bin] * cos[half + bin]))
    const [aCos, aSin, bCos, bSin] = [convolve(a, cos), convolve(a, sin), convolve(b, cos), convolve(b, sin)]
    return Float64Array.from({ length: size }, (_, tap) => {
      const i = half + tap
      return (aCos[i] + bSin[i]) * cos[i] - (bCos[i] - aSin[i]) * sin[i]
    })
  }
}

/**
 * Spectra are often referred to the centre of the head, so the near ear's sound comes before time zero and lands
 * at the end of its response. Gives the one rotation that puts the earliest peak at `leadFrames`, or 0 if none is needed.
 */
function unwrappingShift(responses: readonly Float64Array[], leadFrames: number): number {
  const taps = responses[0].length
  const wrap = (tap: number): number => ((tap % taps) + taps) % taps
  const peaks = responses.map(peakOf).filter(({ level }) => level > 0)
  if (peaks.length === 0) return 0
  const loudest = peaks.reduce((best, peak) => (peak.level > best.level ? peak : best))
  const offsets = peaks.map(({ tap }) => wrap(tap - loudest.tap + taps / 2) - taps / 2).sort((a, b) => a - b)
  const earliest = wrap(loudest.tap + offsets[0])
  const latest = earliest + offsets[offsets.length - 1] - offsets[0]
  return earliest >= leadFrames && latest < taps / 2 ? 0 : wrap(leadFrames - earliest)
}

function peakOf(response: Float64Array): { tap: number; level: number } {
  let tap = 0
  for (let i = 1; i < response.length; i++) if (Math.abs(response[i]) > Math.abs(response[tap])) tap = i
  return { tap, level: Math.abs(response[tap]) }
}
