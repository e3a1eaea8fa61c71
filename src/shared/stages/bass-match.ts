/** Finds the impulse that stands in for a response's bass: a level, a delay and a polarity. */
import { spreadSample } from '../hrtf/grid'
import { EARS, type Ear, type HrtfView, mapEars } from '../hrtf/hrtf-set'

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

const LANES = 3

/**
 * The spectrum at each of `omegas`, in radians a frame, with time counted from `originFrames`. Goertzel's
 * recurrence waits on its own last value, so three frequencies run side by side for the price of one.
 */
export function phasorsAt(
  response: Float64Array,
  omegas: readonly number[],
  originFrames: number,
): { re: number[]; im: number[] } {
  const [re, im]: number[][] = [[], []]
  const finish = (omega: number | undefined, last: number, before: number): void => {
    if (omega === undefined) return
    const [now, earlier] = [omega * originFrames, omega * (originFrames + 1)]
    re.push(last * Math.cos(now) - before * Math.cos(earlier))
    im.push(last * Math.sin(now) - before * Math.sin(earlier))
  }
  for (let first = 0; first < omegas.length; first += LANES) {
    const twiceCosA = 2 * Math.cos(omegas[first])
    const twiceCosB = 2 * Math.cos(omegas[first + 1] ?? 0)
    const twiceCosC = 2 * Math.cos(omegas[first + 2] ?? 0)
    let lastA = 0
    let lastB = 0
    let lastC = 0
    let beforeA = 0
    let beforeB = 0
    let beforeC = 0
    for (let tap = response.length - 1; tap >= 0; tap--) {
      const nextA = response[tap] - beforeA + twiceCosA * lastA
      const nextB = response[tap] - beforeB + twiceCosB * lastB
      const nextC = response[tap] - beforeC + twiceCosC * lastC
      beforeA = lastA
      beforeB = lastB
      beforeC = lastC
      lastA = nextA
      lastB = nextB
      lastC = nextC
    }
    finish(omegas[first], lastA, beforeA)
    finish(omegas[first + 1], lastB, beforeB)
    finish(omegas[first + 2], lastC, beforeC)
  }
  return { re, im }
}

function readingOf(response: Float64Array, omega: number): Reading {
  let peak = 0
  for (let tap = 0; tap < response.length; tap++) peak = Math.max(peak, Math.abs(response[tap]))
  const onsetFrames = response.findIndex((sample) => Math.abs(sample) >= ONSET_BELOW_PEAK * peak)
  let [power, sumRe, sumIm] = [0, 0, 0]
  const { re, im } = phasorsAt(
    response,
    MATCH_RATIOS.map((ratio) => omega * ratio),
    onsetFrames,
  )
  for (const point of MATCH_RATIOS.keys()) {
    power += re[point] ** 2 + im[point] ** 2
    sumRe += re[point]
    sumIm += im[point]
  }
  return { gain: Math.sqrt(power / MATCH_RATIOS.length), onsetFrames, phase: Math.atan2(sumIm, sumRe) }
}

function energyFrom(response: Float64Array, first: number): number {
  let energy = 0
  for (let tap = first; tap < response.length; tap++) energy += response[tap] * response[tap]
  return energy
}

/**
 * `omega` is the crossover in radians a frame. An impulse's delay is the response's onset, moved by as much
 * as its phase differs from the phase that the whole set shares, so the ears keep their phase difference at
 * the crossover. In a room that phase is chance, and the onset alone is used.
 */
export function matchBass(input: HrtfView, omega: number): BassMatcher {
  const readings = spreadSample(input.positions).flatMap(({ index, weight }) => {
    const pair = input.pair(index)
    return EARS.map((ear) => ({ ear, weight, response: pair[ear], ...readingOf(pair[ear], omega) }))
  })
  const total = (term: (reading: (typeof readings)[number]) => number): number =>
    readings.reduce((sum, reading) => sum + reading.weight * term(reading), 0)

  const lateFrames = Math.round(ROOM.afterSeconds * input.sampleRateHz)
  const isRoom =
    total(({ response, onsetFrames }) => energyFrom(response, onsetFrames + lateFrames)) >
    ROOM.share * total(({ response }) => energyFrom(response, 0))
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
    sample: readings.map((reading) => ({ ...reading, impulse: impulseFor(reading, reading.ear) })),
    impulseOf: (response, ear) => impulseFor(readingOf(response, omega), ear),
  }
}
