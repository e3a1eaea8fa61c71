/**
 * Far below 1 kHz a head is small against the wavelength, so an ideal response is only a level and a delay.
 * Each response is split by a fourth-order Linkwitz-Riley crossover, and its low side is replaced by an impulse
 * with the level and delay that it has at the crossover. The rig's own phase there, which all directions share,
 * would leave a dip where the sides meet, so one minimum-phase filter for the whole set evens that out.
 */
import { highPassBiquad, lowPassBiquad } from '../dsp/biquad'
import { applyBiquads } from '../dsp/biquad-cascade'
import { NEPERS_PER_DB, powerToDb } from '../dsp/decibels'
import { designLoops } from '../dsp/design-loops'
import { nextPowerOfTwo } from '../dsp/fft'
import { GoertzelBank } from '../dsp/goertzel'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { type HrtfView, mapEars } from '../hrtf/hrtf-set'
import { type BassMatcher, type Impulse, type SampledResponse, matchBass } from './design/bass-match'
import { CommonFilter, fadedOut } from './design/common-filter'
import { defineStage, numberParameter } from './stack/stage'

/** The filters' length in periods of the crossover frequency. */
const FILTER_PERIODS = 3
/** The ripple is measured every quarter of an octave, from three octaves below the crossover to two above. */
const RIPPLE_RATIOS = Array.from({ length: 21 }, (_, step) => 2 ** (step / 4 - 3))
const RIPPLE_LIMIT_DB = 9
const NOTABLE_NOISY_SHARE = 0.05

/** At each ratio, the gain that makes the set's average flat below the crossover, and what it was above. */
function ripplePointsDb(sample: readonly SampledResponse[], omega: number): number[] {
  const omegas = RIPPLE_RATIOS.map((ratio) => ratio * omega)
  const bank = new GoertzelBank(omegas)
  // The two sides of a Linkwitz-Riley crossover are in phase, and their gains sum to 1.
  const lows = omegas.map((at) => 1 / (1 + (Math.tan(at / 2) / Math.tan(omega / 2)) ** 4))
  const [wanted, found] = [new Float64Array(omegas.length), new Float64Array(omegas.length)]
  for (const { response, weight, impulse } of sample) {
    const { gain, delayFrames } = impulse
    const { re, im } = bank.read(response, delayFrames)
    for (let point = 0; point < omegas.length; point++) {
      const low = lows[point]
      wanted[point] += weight * (RIPPLE_RATIOS[point] <= 1 ? gain * gain : re[point] ** 2 + im[point] ** 2)
      found[point] += weight * (((1 - low) * re[point] + low * gain) ** 2 + ((1 - low) * im[point]) ** 2)
    }
  }
  return omegas.map((at, point) =>
    at < Math.PI && found[point] > 0
      ? Math.max(-RIPPLE_LIMIT_DB, Math.min(RIPPLE_LIMIT_DB, powerToDb(wanted[point] / found[point])))
      : 0,
  )
}

function rippleFilter(sample: readonly SampledResponse[], omega: number, taps: number): Float64Array {
  const pointsDb = [...ripplePointsDb(sample, omega), 0]
  const size = nextPowerOfTwo(8 * taps)
  const gainsDb = new Float64Array(size / 2 + 1)
  for (let bin = 0; bin < gainsDb.length; bin++) {
    const place = Math.max(0, 4 * Math.log2((2 * Math.PI * bin) / size / omega / RIPPLE_RATIOS[0]))
    if (place >= RIPPLE_RATIOS.length) break
    const below = Math.floor(place)
    gainsDb[bin] = pointsDb[below] + (place - below) * (pointsDb[below + 1] - pointsDb[below])
  }
  return minimumPhaseOf(designLoops().exp(gainsDb, NEPERS_PER_DB), taps)
}

interface Survey {
  readonly omega: number
  readonly matcher: BassMatcher
  readonly ripple: Float64Array
}

const lastSurveys = new WeakMap<HrtfView, Survey>()

function surveyOf(view: HrtfView, omega: number, taps: number): Survey {
  const last = lastSurveys.get(view)
  if (last?.omega === omega) return last
  const matcher = matchBass(view, omega)
  const survey = { omega, matcher, ripple: rippleFilter(matcher.sample, omega, taps) }
  lastSurveys.set(view, survey)
  return survey
}

/** The kernel is so smooth that a straight line between its taps is an exact enough fractional delay. */
function addDelayed(output: Float64Array, kernel: Float64Array, { gain, delayFrames }: Impulse): void {
  const whole = Math.floor(delayFrames)
  const late = gain * (delayFrames - whole)
  const early = gain - late
  const end = Math.min(kernel.length, output.length - whole)
  for (let tap = Math.max(0, -whole); tap < end; tap++)
    output[whole + tap] += early * kernel[tap] + (tap > 0 ? late * kernel[tap - 1] : 0)
}

function noticesOf({ isRoom, noisyShare }: BassMatcher, crossoverHz: number): string[] {
  if (isRoom)
    return [
      "This set holds a room, and below the crossover the bass stage replaces the room's sound with a dry one.",
    ]
  if (noisyShare < NOTABLE_NOISY_SHARE) return []
  return [
    `At ${crossoverHz} Hz, ${Math.round(100 * noisyShare)}% of this set's responses have a phase that looks like noise. Raise the bass stage's crossover for more even bass.`,
  ]
}

export const bass = defineStage({
  type: 'bass',
  role: 'tone',
  title: 'Bass',
  purpose: 'Makes the response flat below what the measuring loudspeaker could play, when a set sounds thin.',
  parameters: {
    crossoverHz: numberParameter({
      label: 'Crossover',
      unit: 'Hz',
      min: 50,
      max: 1000,
      step: 5,
      logarithmic: true,
    })
      .default(200)
      .describe('The response is flat below this'),
  },
  surveys: true,
  prepare({ crossoverHz }, input, surveyed) {
    const omega = (2 * Math.PI * crossoverHz) / input.sampleRateHz
    const kernelTaps = Math.ceil((FILTER_PERIODS * input.sampleRateHz) / crossoverHz)
    const { matcher, ripple } = surveyOf(surveyed, omega, kernelTaps)
    const [highKernel, lowKernel] = [highPassBiquad, lowPassBiquad].map((design) => {
      const butterworth = design(crossoverHz, Math.SQRT1_2, input.sampleRateHz)
      return fadedOut(applyBiquads([butterworth, butterworth], ripple), 0.25)
    })
    const highPass = new CommonFilter(highKernel, input.taps)
    return {
      taps: highPass.taps,
      addedDelayFrames: 0,
      notices: noticesOf(matcher, crossoverHz),
      evaluate(index) {
        const pair = input.pair(index)
        return mapEars((ear) => {
          const output = highPass.apply(pair[ear])
          addDelayed(output, lowKernel, matcher.impulseOf(pair[ear], ear))
          return output
        })
      },
    }
  },
})
