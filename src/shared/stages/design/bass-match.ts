/** Finds the impulse that stands in for a response's bass: a level, a delay and a polarity. */
import { sum } from '../../dsp/averages'
import { energyOf } from '../../dsp/fft'
import { GoertzelBank } from '../../dsp/goertzel'
import { riseOf } from '../../dsp/vectors'
import { spreadSample } from '../../hrtf/grid'
import { EARS, type Ear, type HrtfView, mapEars } from '../../hrtf/hrtf-set'

/** Level and phase are averaged over these multiples of the crossover, so one notch cannot decide them. */
const MATCH_RATIOS = [-2, -1, 0, 1, 2].map((step) => 2 ** (step / 12))
const ONSET_BELOW_PEAK = 0.25
/** An impulse may start this far before the first tap, in radians at the crossover: its low-pass rises slowly. */
const EARLIEST_RADIANS = -0.5
/** No head moves the bass further from the onset than this. A phase that asks for more is noise. */
const LARGEST_SHIFT_SECONDS = 0.0004
/** A set holds a room when more than this share of its energy comes this long after the onset. */
const ROOM = { share: 0.05, afterSeconds: 0.02 }

export interface Impulse {
  readonly gain: number
  readonly delayFrames: number
}

export interface SampledResponse {
  readonly response: Float64Array
  readonly weight: number
  readonly impulse: Impulse
}

export interface BassMatcher {
  readonly isRoom: boolean
  /** The share of the sphere whose phase at the crossover is noise. */
  readonly noisyShare: number
  /** Both ears of evenly spread directions. */
  readonly sample: readonly SampledResponse[]
  impulseOf(response: Float64Array, ear: Ear): Impulse
}

/** A response at the crossover. Its phase is what remains once the delay to its onset is taken out. */
interface Reading {
  readonly gain: number
  readonly phase: number
  readonly onsetFrames: number
}

function readingOf(response: Float64Array, onsetFrames: number, bank: GoertzelBank): Reading {
  const { re, im } = bank.read(response, onsetFrames)
  const gain = Math.sqrt((energyOf(re) + energyOf(im)) / MATCH_RATIOS.length)
  return { gain, onsetFrames, phase: Math.atan2(sum(im), sum(re)) }
}

interface Arrivals {
  readonly isRoom: boolean
  readonly sample: readonly { ear: Ear; weight: number; response: Float64Array; onsetFrames: number }[]
}

/** The crossover's slider changes none of this, so it is kept for each input. */
const arrivalsByInput = new WeakMap<HrtfView, Arrivals>()

function arrivalsOf(input: HrtfView): Arrivals {
  const sample = spreadSample(input.positions).flatMap(({ index, weight }) => {
    const pair = input.pair(index)
    return EARS.map((ear) => ({
      ear,
      weight,
      response: pair[ear],
      onsetFrames: riseOf(pair[ear], ONSET_BELOW_PEAK),
    }))
  })
  const lateFrames = Math.round(ROOM.afterSeconds * input.sampleRateHz)
  let [late, whole] = [0, 0]
  for (const { weight, response, onsetFrames } of sample) {
    late += weight * energyOf(response.subarray(onsetFrames + lateFrames))
    whole += weight * energyOf(response)
  }
  return { sample, isRoom: late > ROOM.share * whole }
}

/**
 * `omega` is the crossover in radians a frame. An impulse's delay is the response's onset, moved by as much
 * as its phase differs from the phase that the whole set shares, so the ears keep their phase difference at
 * the crossover. In a room that phase is chance, and the onset alone is used.
 */
export function matchBass(input: HrtfView, omega: number): BassMatcher {
  const arrivals = arrivalsByInput.get(input) ?? arrivalsOf(input)
  arrivalsByInput.set(input, arrivals)
  const { isRoom } = arrivals
  const bank = new GoertzelBank(MATCH_RATIOS.map((ratio) => omega * ratio))
  const readings = arrivals.sample.map(({ ear, weight, response, onsetFrames }) => {
    const { gain, phase } = readingOf(response, onsetFrames, bank)
    return { ear, weight, response, onsetFrames, gain, phase }
  })
  const total = (term: (reading: (typeof readings)[number]) => number): number =>
    sum(readings.map((reading) => reading.weight * term(reading)))

  // Doubling the angles finds the phase modulo 180°, so an ear wired the other way round cannot cancel it.
  const sharedPhase =
    Math.atan2(
      total(({ gain, phase }) => gain * Math.sin(2 * phase)),
      total(({ gain, phase }) => gain * Math.cos(2 * phase)),
    ) / 2
  const polarity = mapEars((side) => {
    const agreement = isRoom
      ? total(({ response, onsetFrames }) => response[onsetFrames])
      : total(({ ear, gain, phase }) => (ear === side ? gain * Math.cos(phase - sharedPhase) : 0))
    return agreement < 0 ? -1 : 1
  })

  const largestShift = isRoom ? 0 : LARGEST_SHIFT_SECONDS * input.sampleRateHz
  function leadFrames(phase: number, ear: Ear): number {
    const sign = polarity[ear]
    return Math.atan2(sign * Math.sin(phase - sharedPhase), sign * Math.cos(phase - sharedPhase)) / omega
  }
  function impulseFor({ gain, phase, onsetFrames }: Reading, ear: Ear): Impulse {
    const lead = Math.max(-largestShift, Math.min(largestShift, leadFrames(phase, ear)))
    return { gain: polarity[ear] * gain, delayFrames: Math.max(EARLIEST_RADIANS / omega, onsetFrames - lead) }
  }
  return {
    isRoom,
    noisyShare: total(
      ({ gain, phase, ear }) => Number(gain > 0 && Math.abs(leadFrames(phase, ear)) > largestShift) / 2,
    ),
    sample: readings.map((reading) => ({
      response: reading.response,
      weight: reading.weight,
      impulse: impulseFor(reading, reading.ear),
    })),
    impulseOf: (response, ear) =>
      impulseFor(readingOf(response, riseOf(response, ONSET_BELOW_PEAK), bank), ear),
  }
}
