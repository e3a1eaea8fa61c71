/**
 * Frequency scaling after Middlebrooks (1999), confined to the band that the outer ear shapes. Each response's
 * complex spectrum, taken about its own onset, is read along a warped frequency axis. The axis is untouched
 * where the ITD is heard, and the onsets are the pivots, so neither kind of delay moves.
 */
import { EIGHT_POINTS, valueBetweenBins } from '../dsp/between-bins'
import { designLoops } from '../dsp/design-loops'
import { multiplyInto, newSpectrum, nextPowerOfTwo, signalInto, spectrumInto } from '../dsp/fft'
import { topBins } from '../dsp/resampling/fractional-delay'
import { onsetOfResponse } from '../dsp/onset'
import { keptBySize } from '../dsp/scratch'
import { addScaled } from '../dsp/vectors'
import { holdsRoom } from '../hrtf/direct-sound'
import { type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { splitRoomResponse, withBandPowers } from '../hrtf/reverberation'
import { featuresInsight } from './stack/anatomy-insights'
import { defineStage, numberParameter, unchanged } from './stack/stage'

/** The scale fades in over this band. */
const FADE_HZ = { from: 1600, to: 3200 }
/** Room on either side for the fade's ringing. */
const LEAD_SECONDS = 0.0015

/** The input's frequency that is heard at `frequencyHz`. */
function sourceHz(frequencyHz: number, scale: number): number {
  const place = Math.log(frequencyHz / FADE_HZ.from) / Math.log(FADE_HZ.to / FADE_HZ.from)
  const share = Math.max(0, Math.min(1, place))
  return frequencyHz / scale ** (share * share * (3 - 2 * share))
}

const buffers = keptBySize((size) => ({
  centred: new Float64Array(2 * size),
  source: newSpectrum(2 * size),
  output: newSpectrum(size),
  turn: newSpectrum(size),
  signal: new Float64Array(size),
}))

/** `axis` has, for each bin of the output, the fraction of Nyquist to read. */
function warped(response: Float64Array, axis: Float64Array, leadFrames: number, taps: number): Float64Array {
  const onset = onsetOfResponse(response) + 0.5
  if (Number.isNaN(onset)) return new Float64Array(taps)
  const pivot = Math.max(0, Math.round(onset))
  const half = axis.length - 1
  const { centred, source, output, turn, signal } = buffers(2 * half)
  // Padded and centred on its onset, a response has a spectrum smooth enough to read between its bins.
  centred.fill(0).set(response.subarray(pivot))
  centred.set(response.subarray(0, pivot), centred.length - Math.min(pivot, response.length))
  spectrumInto(centred, source)
  for (let bin = 0; bin <= half; bin++) {
    const value = valueBetweenBins(source, axis[bin] * 2 * half, EIGHT_POINTS)
    output.re[bin] = value[0]
    output.im[bin] = value[1]
    turn.im[bin] = Math.PI * (axis[bin] - bin / half) * (onset - pivot)
  }
  turn.re.fill(1)
  multiplyInto(output, designLoops().fromPolar(turn))
  // A spectrum that is not real at Nyquist rings through the whole response.
  const { first, shares } = topBins(2 * half)
  shares.forEach((share, at) => (output.im[first + at] *= share))
  signalInto(output, signal)
  const result = new Float64Array(taps)
  for (let tap = 0; tap < taps; tap++) result[tap] = signal[(tap - pivot - leadFrames) & (2 * half - 1)]
  return result
}

type Scaler = (response: Float64Array) => Float64Array

function scalerOf(
  scale: number,
  inputTaps: number,
  sampleRateHz: number,
  leadFrames: number,
): { taps: number; scaled: Scaler } {
  const nyquistHz = sampleRateHz / 2
  // The axis's slope stretches time. Within the fade it stays below 1 / scale³.
  const taps = Math.ceil(inputTaps * Math.max(1, scale ** -3)) + 2 * leadFrames
  const half = nextPowerOfTwo(Math.max(taps, 1.5 * inputTaps)) / 2
  const axis = new Float64Array(half + 1).map((_, bin) =>
    Math.min(1, sourceHz((bin / half) * nyquistHz, scale) / nyquistHz),
  )
  return { taps, scaled: (response) => warped(response, axis, leadFrames, taps) }
}

/** Warping would stretch a room's decay. So only the direct sound is warped, and the rest gets the moved spectrum. */
function roomScalerOf(
  scale: number,
  inputTaps: number,
  sampleRateHz: number,
  leadFrames: number,
): ReturnType<typeof scalerOf> {
  const taps = inputTaps + 2 * leadFrames
  const scaled: Scaler = (response) => {
    const result = new Float64Array(taps)
    const onset = onsetOfResponse(response)
    if (Number.isNaN(onset)) return result
    const { direct, reverberation } = splitRoomResponse(response, onset, sampleRateHz)
    const { bandPowers } = reverberation
    const top = bandPowers.length - 1
    const bandHz = sampleRateHz / 2 / top
    const moved = bandPowers.map(
      (_, band) => bandPowers[Math.min(top, Math.round(sourceHz(band * bandHz, scale) / bandHz))],
    )
    result.set(withBandPowers(reverberation, moved), leadFrames)
    addScaled(
      result,
      scalerOf(scale, direct.length, sampleRateHz, leadFrames).scaled(direct).subarray(0, taps),
      1,
    )
    return result
  }
  return { taps, scaled }
}

export const earSize = defineStage({
  type: 'ear-size',
  role: 'base',
  title: 'Ear size',
  purpose:
    'Moves the peaks and notches up for smaller ears or down for larger ones, when height is vague or wrong.',
  parameters: {
    frequencyScale: numberParameter({
      label: 'Frequency',
      unit: '×',
      min: 0.67,
      max: 1.5,
      step: 0.01,
      logarithmic: true,
    })
      .default(1)
      .describe('Above 1 moves the peaks and notches up'),
  },
  prepare({ frequencyScale }, input) {
    if (frequencyScale === 1)
      return {
        ...unchanged(input),
        explain: (index) => [featuresInsight(input, input.pair(index), input.pair(index))],
      }
    const leadFrames = Math.ceil(LEAD_SECONDS * input.sampleRateHz)
    const isRoom = holdsRoom(input)
    const { taps, scaled } = (isRoom ? roomScalerOf : scalerOf)(
      frequencyScale,
      input.taps,
      input.sampleRateHz,
      leadFrames,
    )
    const evaluate = (index: number): HrirPair => {
      const pair = input.pair(index)
      return mapEars((ear) => scaled(pair[ear]))
    }
    return {
      taps,
      addedDelayFrames: leadFrames,
      notices: isRoom
        ? [
            'These responses hold a room: the direct sound is scaled, and the reverberation takes only its tone.',
          ]
        : [],
      evaluate,
      explain: (index) => [featuresInsight(input, input.pair(index), evaluate(index))],
    }
  },
})
