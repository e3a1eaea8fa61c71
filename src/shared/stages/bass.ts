/**
 * Far below 1 kHz a head is small against the wavelength, so an ideal response is only a level and a delay.
 * Each response is split by a fourth-order Linkwitz-Riley crossover, and its low side is replaced by an impulse
 * with the level and delay that it has at the crossover. The rig's own phase there, which all directions share,
 * would leave a dip where the sides meet, so one minimum-phase filter for the whole set evens that out.
 */
import { applyBiquads, highPassBiquad, lowPassBiquad } from '../dsp/biquad'
import { dbToGain, powerToDb } from '../dsp/decibels'
import { nextPowerOfTwo } from '../dsp/fft'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { spreadSample } from '../hrtf/grid'
import { EARS, type HrtfView, mapEars } from '../hrtf/hrtf-set'
import { CommonFilter, fadedOut } from './common-filter'
import { defineStage, numberParameter } from './stage'

/** The filters' length in periods of the crossover frequency. */
const FILTER_PERIODS = 3
/** Level and phase are averaged over these multiples of the crossover, so a room's notch cannot decide them. */
const MATCH_RATIOS = [-2, -1, 0, 1, 2].map((step) => 2 ** (step / 12))
/** The ripple is measured every quarter of an octave, from three octaves below the crossover to two above. */
const RIPPLE_RATIOS = Array.from({ length: 21 }, (_, step) => 2 ** (step / 4 - 3))
const RIPPLE_LIMIT_DB = 9
const ONSET_BELOW_PEAK = 0.25
/** An impulse may start this far before the first tap, in radians at the crossover: its low-pass rises slowly. */
const EARLIEST_RADIANS = -0.5

type Phasor = readonly [re: number, im: number]

/** A response at the crossover. Its phase is what remains once the delay to its onset is taken out. */
interface Match {
  readonly gain: number
  readonly onsetFrames: number
  readonly phase: number
}

interface Sampled {
  readonly response: Float64Array
  readonly weight: number
  readonly match: Match
}

/** The spectrum at `omega` radians a frame, with time counted from `originFrames` (Goertzel's recurrence). */
function phasorAt(response: Float64Array, omega: number, originFrames: number): Phasor {
  const twiceCos = 2 * Math.cos(omega)
  let last = 0
  let before = 0
  for (let tap = response.length - 1; tap >= 0; tap--) {
    const next = response[tap] - before + twiceCos * last
    before = last
    last = next
  }
  const [now, earlier] = [omega * originFrames, omega * (originFrames + 1)]
  return [last * Math.cos(now) - before * Math.cos(earlier), last * Math.sin(now) - before * Math.sin(earlier)]
}

function matchOf(response: Float64Array, omega: number): Match {
  let peak = 0
  for (let tap = 0; tap < response.length; tap++) peak = Math.max(peak, Math.abs(response[tap]))
  const onsetFrames = response.findIndex((sample) => Math.abs(sample) >= ONSET_BELOW_PEAK * peak)
  let [power, sumRe, sumIm] = [0, 0, 0]
  for (const ratio of MATCH_RATIOS) {
    const [re, im] = phasorAt(response, omega * ratio, onsetFrames)
    power += re * re + im * im
    sumRe += re
    sumIm += im
  }
  return { gain: Math.sqrt(power / MATCH_RATIOS.length), onsetFrames, phase: Math.atan2(sumIm, sumRe) }
}

/** The phase that all directions share, modulo 180°, so that one ear wired the other way round cannot cancel it. */
function rigPhaseOf(sample: readonly Sampled[]): number {
  const sum = (part: (angle: number) => number): number =>
    sample.reduce((total, { weight, match }) => total + weight * match.gain * part(2 * match.phase), 0)
  return Math.atan2(sum(Math.sin), sum(Math.cos)) / 2
}

/** What stands in for a response's bass. Between two ears, these keep the phase difference at the crossover. */
function impulseOf(match: Match, rigPhase: number, omega: number): { gain: number; delayFrames: number } {
  const halfTurns = Math.round((match.phase - rigPhase) / Math.PI)
  const lead = match.phase - rigPhase - halfTurns * Math.PI
  return {
    gain: halfTurns % 2 === 0 ? match.gain : -match.gain,
    delayFrames: Math.max(EARLIEST_RADIANS / omega, match.onsetFrames - lead / omega),
  }
}

/** The gain that makes the set's average flat below the crossover, and what it was above. */
function rippleDbAt(ratio: number, sample: readonly Sampled[], rigPhase: number, omega: number): number {
  if (ratio * omega >= Math.PI) return 0
  // The two sides of a Linkwitz-Riley crossover are in phase, and their gains sum to 1.
  const low = 1 / (1 + (Math.tan((ratio * omega) / 2) / Math.tan(omega / 2)) ** 4)
  let [wanted, found] = [0, 0]
  for (const { response, weight, match } of sample) {
    const { gain, delayFrames } = impulseOf(match, rigPhase, omega)
    const [re, im] = phasorAt(response, ratio * omega, delayFrames)
    wanted += weight * (ratio <= 1 ? gain * gain : re * re + im * im)
    found += weight * (((1 - low) * re + low * gain) ** 2 + ((1 - low) * im) ** 2)
  }
  return found > 0 ? Math.max(-RIPPLE_LIMIT_DB, Math.min(RIPPLE_LIMIT_DB, powerToDb(wanted / found))) : 0
}

function rippleFilter(sample: readonly Sampled[], rigPhase: number, omega: number, taps: number): Float64Array {
  const pointsDb = [...RIPPLE_RATIOS.map((ratio) => rippleDbAt(ratio, sample, rigPhase, omega)), 0, 0]
  const size = nextPowerOfTwo(8 * taps)
  const magnitude = new Float64Array(size / 2 + 1).map((_, bin) => {
    const step = 4 * Math.log2((2 * Math.PI * bin) / size / omega / RIPPLE_RATIOS[0])
    const place = Math.max(0, Math.min(RIPPLE_RATIOS.length, step))
    const below = Math.floor(place)
    return dbToGain(pointsDb[below] + (place - below) * (pointsDb[below + 1] - pointsDb[below]))
  })
  return minimumPhaseOf(magnitude, taps)
}

function sampleOf(input: HrtfView, omega: number): Sampled[] {
  return spreadSample(input.positions).flatMap(({ index, weight }) => {
    const pair = input.pair(index)
    return EARS.map((ear) => ({ response: pair[ear], weight, match: matchOf(pair[ear], omega) }))
  })
}

/** The kernel is so smooth that a straight line between its taps is an exact enough fractional delay. */
function addDelayed(output: Float64Array, kernel: Float64Array, gain: number, delayFrames: number): void {
  const whole = Math.floor(delayFrames)
  const late = gain * (delayFrames - whole)
  const early = gain - late
  const end = Math.min(kernel.length, output.length - whole)
  for (let tap = Math.max(0, -whole); tap < end; tap++)
    output[whole + tap] += early * kernel[tap] + (tap > 0 ? late * kernel[tap - 1] : 0)
}

export const bass = defineStage({
  type: 'bass',
  role: 'tone',
  title: 'Bass',
  purpose: 'Makes the response flat below what the measuring loudspeaker could play, when a set sounds thin.',
  parameters: {
    crossoverHz: numberParameter({ label: 'Crossover', unit: 'Hz', min: 50, max: 1000, step: 5, logarithmic: true }).default(200),
  },
  prepare({ crossoverHz }, input) {
    const omega = (2 * Math.PI * crossoverHz) / input.sampleRateHz
    const sample = sampleOf(input, omega)
    const rigPhase = rigPhaseOf(sample)
    const kernelTaps = Math.ceil((FILTER_PERIODS * input.sampleRateHz) / crossoverHz)
    const ripple = rippleFilter(sample, rigPhase, omega, kernelTaps)
    const [highKernel, lowKernel] = [highPassBiquad, lowPassBiquad].map((design) => {
      const butterworth = design(crossoverHz, Math.SQRT1_2, input.sampleRateHz)
      return fadedOut(applyBiquads([butterworth, butterworth], ripple), 0.25)
    })
    const highPass = new CommonFilter(highKernel, input.taps)
    return {
      taps: highPass.taps,
      addedDelayFrames: 0,
      notices: [],
      evaluate(index) {
        const pair = input.pair(index)
        return mapEars((ear) => {
          const { gain, delayFrames } = impulseOf(matchOf(pair[ear], omega), rigPhase, omega)
          const output = highPass.apply(pair[ear])
          addDelayed(output, lowKernel, gain, delayFrames)
          return output
        })
      },
    }
  },
})
