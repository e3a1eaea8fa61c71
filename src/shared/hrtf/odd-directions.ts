/** Finds the few directions of a set that do not fit the rest, such as one whose ears were swapped by hand. */
import { median } from '../dsp/averages'
import { powerToDb } from '../dsp/decibels'
import { riseOf } from '../dsp/vectors'
import { sumOfSquares } from '../dsp/whole-set-loops'
import { directSoundOf } from './direct-sound'
import type { Vector } from './direction'
import type { HrirPair, HrtfView } from './hrtf-set'
import { directItdSeconds } from './measures'

/** Sources at least 30° off the median plane, where the near ear is plainly the louder one. */
export const MIN_LATERAL_SINE = 0.499
/** Distances that differ by less than this factor are one rig's tolerance. */
export const SAME_DISTANCE_RATIO = 1.2
const SAME_EARS_ENERGY_RATIO = 1e-6
/** About 12 dB below a usual peak. The far ear of some published sets has noise only 18 dB below it. */
const START_ENERGY_SHARE = 0.015
const SWAPPED_BELOW_DB = -3
const MARGINS = { levelDb: 10, ildDb: 9, itdSeconds: 0.00035, arrivalSeconds: 0.0015 }
/** Fewer directions are loudspeakers, which may stand at any distance. */
const FEWEST_FOR_ARRIVAL = 20
const NEIGHBOURS = 4
const TREND_ROUNDS = 3
/** For each measure. Only these are compared with their neighbours, which keeps a large set's check linear. */
const SUSPECTS = 4
const TREND_DIRECTIONS = 100

/** Of a pair's direct sound. They are rough, and quick enough to take at every direction. */
export interface Cues {
  readonly leftEnergy: number
  readonly rightEnergy: number
  readonly ildDb: number
  /** Positive when the left ear starts first. */
  readonly lagSeconds: number
  readonly arrivalSeconds: number
  readonly hasSameEars: boolean
}

export interface Measured {
  readonly index: number
  readonly vector: Vector
  readonly cues: Cues
  /** Of the lateral angle: 1 at the left. */
  readonly sine: number
}

function startOf(response: Float64Array, energy: number): number {
  const threshold = START_ENERGY_SHARE * energy
  for (let tap = 0; tap < response.length; tap++) if (response[tap] * response[tap] >= threshold) return tap
  return riseOf(response, 0.5)
}

export function cuesOf(pair: HrirPair, sampleRateHz: number): Cues {
  const { left, right } = directSoundOf(pair, sampleRateHz)
  const [leftEnergy, rightEnergy] = [sumOfSquares(left), sumOfSquares(right)]
  const [leftStart, rightStart] = [startOf(left, leftEnergy), startOf(right, rightEnergy)]
  const allowed = SAME_EARS_ENERGY_RATIO * leftEnergy
  let difference = 0
  for (let tap = 0; tap < left.length && difference <= allowed; tap++)
    difference += (left[tap] - right[tap]) ** 2
  return {
    leftEnergy,
    rightEnergy,
    ildDb: powerToDb(leftEnergy / rightEnergy),
    lagSeconds: (rightStart - leftStart) / sampleRateHz,
    arrivalSeconds: Math.min(leftStart, rightStart) / sampleRateHz,
    hasSameEars: difference <= allowed,
  }
}

export function isLateral({ sine }: Measured): boolean {
  return Math.abs(sine) > MIN_LATERAL_SINE
}

type Measure = (cues: Cues) => number

/** A measure in the median plane, and how much it grows from there to the left. By medians, which a few faults do not move. */
function trendOf(sample: readonly Measured[], measure: Measure): { middle: number; slope: number } {
  const lateral = sample.filter(isLateral)
  let [middle, slope] = [0, 0]
  for (let round = 0; round < TREND_ROUNDS; round++) {
    middle = median(sample.map(({ cues, sine }) => measure(cues) - slope * sine))
    if (lateral.length > 0) slope = median(lateral.map(({ cues, sine }) => (measure(cues) - middle) / sine))
  }
  return { middle, slope }
}

/** The nearest others at about the same distance. */
function neighboursOf(one: Measured, measured: readonly Measured[], { positions }: HrtfView): Measured[] {
  const [x, y, z] = one.vector
  const nearest: { other: Measured; cosine: number }[] = []
  let least = -Infinity
  for (const other of measured) {
    const cosine = x * other.vector[0] + y * other.vector[1] + z * other.vector[2]
    if (cosine <= least || other === one) continue
    const ratio = positions[other.index].radiusM / positions[one.index].radiusM
    if (Math.max(ratio, 1 / ratio) > SAME_DISTANCE_RATIO) continue
    nearest.splice(nearest.findLastIndex((kept) => kept.cosine >= cosine) + 1, 0, { other, cosine })
    if (nearest.length > NEIGHBOURS) least = nearest.pop()?.cosine ?? least
  }
  return nearest.map(({ other }) => other)
}

const decibels = (db: number): string => `${Math.round(Math.abs(db))} dB`

/** The fault of each odd direction, by its index and as a clause. `measured` are those that sound in both ears. */
export function oddDirections(view: HrtfView, measured: readonly Measured[]): Map<number, string> {
  const faults = new Map<number, string>()
  const note = ({ index }: Measured, fault: string): unknown => faults.has(index) || faults.set(index, fault)
  // Steps of the golden ratio, since a fixed stride could meet only one side of each ring.
  const sample =
    measured.length <= TREND_DIRECTIONS
      ? measured
      : Array.from(
          { length: TREND_DIRECTIONS },
          (_, at) => measured[Math.floor(((at * 0.618034) % 1) * measured.length)],
        )
  const ild = trendOf(sample, ({ ildDb }) => ildDb)
  for (const one of measured.filter(isLateral)) {
    const { ildDb, lagSeconds, hasSameEars } = one.cues
    const side = Math.sign(one.sine) * (ild.slope < SWAPPED_BELOW_DB ? -1 : 1)
    const leadDb = Math.max(side * ildDb, side * (ildDb - ild.middle))
    if (hasSameEars) note(one, 'both ears have the same response')
    else if (leadDb < SWAPPED_BELOW_DB)
      note(one, side * lagSeconds > 0 ? `the far ear is ${decibels(leadDb)} louder` : 'the ears seem swapped')
  }

  /** Directions that lie beyond all their neighbours by the margin, once the trend from side to side is taken out. */
  function find(
    measure: Measure,
    margin: number,
    describe: (excess: number) => string,
    exact?: (one: Measured) => number,
  ): void {
    const { middle, slope } = trendOf(sample, measure)
    const roughRest = (one: Measured): number => measure(one.cues) - middle - slope * one.sine
    const exactRest = exact ? (one: Measured): number => exact(one) - middle - slope * one.sine : roughRest
    const suspects = measured
      .filter((one) => Math.abs(roughRest(one)) > 0.75 * margin)
      .sort((a, b) => Math.abs(roughRest(b)) - Math.abs(roughRest(a)))
    for (const one of suspects.slice(0, SUSPECTS)) {
      const neighbours = neighboursOf(one, measured, view)
      const isBeyond = (restOf: typeof roughRest): boolean => {
        const own = restOf(one)
        return neighbours.every((other) => Math.sign(own) * (own - restOf(other)) > margin)
      }
      if (neighbours.length >= 3 && isBeyond(roughRest) && isBeyond(exactRest))
        note(one, describe(exactRest(one) - median(neighbours.map(exactRest))))
    }
  }

  const level = (ear: string) => (db: number) =>
    `the ${ear} ear is ${decibels(db)} too ${db > 0 ? 'loud' : 'quiet'}`
  find(({ leftEnergy }) => powerToDb(leftEnergy), MARGINS.levelDb, level('left'))
  find(({ rightEnergy }) => powerToDb(rightEnergy), MARGINS.levelDb, level('right'))
  find(
    ({ ildDb }) => ildDb,
    MARGINS.ildDb,
    (db) => `the ILD is ${decibels(db)} off`,
  )
  find(
    ({ lagSeconds }) => lagSeconds,
    MARGINS.itdSeconds,
    (seconds) => `the ITD is ${Math.round(1e6 * Math.abs(seconds))} µs off`,
    ({ index }) => directItdSeconds(view.pair(index), view.sampleRateHz),
  )
  if (measured.length >= FEWEST_FOR_ARRIVAL)
    find(
      ({ arrivalSeconds }) => arrivalSeconds,
      MARGINS.arrivalSeconds,
      (seconds) =>
        `the sound is ${(1000 * Math.abs(seconds)).toFixed(1)} ms ${seconds > 0 ? 'late' : 'early'}`,
    )
  return faults
}
