/** Finds the few directions of a set that do not fit the rest, such as one whose ears were swapped by hand. */
import { median } from '../dsp/averages'
import { powerToDb } from '../dsp/decibels'
import { riseOf } from '../dsp/vectors'
import { sumOfSquares } from '../dsp/whole-set-loops'
import { directSoundOf } from './direct-sound'
import { toVector } from './direction'
import type { HrirPair, HrtfView } from './hrtf-set'
import { directItdSeconds } from './measures'
import { dot } from './vector'

/** Sources at least 30° off the median plane, where the near ear is plainly the louder one. */
export const MIN_LATERAL_SINE = 0.499
/** Distances that differ by less than this factor are one rig's tolerance. */
export const SAME_DISTANCE_RATIO = 1.2
const SAME_EARS_ENERGY_RATIO = 1e-6
/** −12 dB. The far ear of some published sets has noise only 18 dB below its peak. */
const START_SHARE = 0.25
const SWAPPED_BELOW_DB = -3
const MARGINS = { levelDb: 10, ildDb: 9, itdSeconds: 0.00035, arrivalSeconds: 0.0015 }
/** Fewer directions are loudspeakers, which may stand at any distance. */
const FEWEST_FOR_ARRIVAL = 20
const NEIGHBOURS = 4
const TREND_ROUNDS = 3
/** For each measure. Only these are compared with their neighbours, which keeps a large set's check linear. */
const SUSPECTS = 16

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

/** A direction that sounds in both ears. */
export interface Measured extends Cues {
  readonly index: number
  /** Of the lateral angle: 1 at the left. */
  readonly sine: number
}

export function cuesOf(pair: HrirPair, sampleRateHz: number): Cues {
  const { left, right } = directSoundOf(pair, sampleRateHz)
  const [leftEnergy, rightEnergy] = [sumOfSquares(left), sumOfSquares(right)]
  const [leftStart, rightStart] = [riseOf(left, START_SHARE), riseOf(right, START_SHARE)]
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

/** A measure in the median plane, and how much it grows from there to the left. By medians, which a few faults do not move. */
function trendOf(
  measured: readonly Measured[],
  valueOf: (one: Measured) => number,
): { middle: number; slope: number } {
  const lateral = measured.filter(isLateral)
  let [middle, slope] = [0, 0]
  for (let round = 0; round < TREND_ROUNDS; round++) {
    middle = median(measured.map((one) => valueOf(one) - slope * one.sine))
    if (lateral.length > 0) slope = median(lateral.map((one) => (valueOf(one) - middle) / one.sine))
  }
  return { middle, slope }
}

/** The fault of each odd direction, by its index and as a clause. The likeliest causes come first. */
export function oddDirections(view: HrtfView, measured: readonly Measured[]): Map<number, string> {
  const faults = new Map<number, string>()
  const note = ({ index }: Measured, fault: string): unknown => faults.has(index) || faults.set(index, fault)
  const lateral = measured.filter(isLateral)
  const { middle: middleDb, slope: slopeDb } = trendOf(measured, ({ ildDb }) => ildDb)
  const side = slopeDb < SWAPPED_BELOW_DB ? -1 : 1
  for (const one of lateral) {
    const leadDb = Math.max(...[0, middleDb].map((db) => side * Math.sign(one.sine) * (one.ildDb - db)))
    if (one.hasSameEars) note(one, 'both ears have the same response')
    else if (leadDb < SWAPPED_BELOW_DB) note(one, 'the ears seem swapped')
  }

  const vectors = view.positions.map(toVector)
  function neighboursOf({ index }: Measured): Measured[] {
    const nearest: { other: Measured; cosine: number }[] = []
    for (const other of measured) {
      const ratio = view.positions[other.index].radiusM / view.positions[index].radiusM
      if (other.index === index || Math.max(ratio, 1 / ratio) > SAME_DISTANCE_RATIO) continue
      const cosine = dot(vectors[index], vectors[other.index])
      if (nearest.length === NEIGHBOURS && cosine <= nearest[NEIGHBOURS - 1].cosine) continue
      nearest.push({ other, cosine })
      nearest.sort((a, b) => b.cosine - a.cosine).splice(NEIGHBOURS)
    }
    return nearest.map(({ other }) => other)
  }

  /** Directions that lie beyond all their neighbours by the margin, once the trend from side to side is taken out. */
  function find(
    valueOf: (one: Measured) => number,
    margin: number,
    describe: (excess: number) => string,
    exactValueOf = valueOf,
  ): void {
    const { middle, slope } = trendOf(measured, valueOf)
    const restOf = (one: Measured, read = valueOf): number => read(one) - middle - slope * one.sine
    const suspects = measured
      .filter((one) => Math.abs(restOf(one)) > margin / 2)
      .sort((a, b) => Math.abs(restOf(b)) - Math.abs(restOf(a)))
    for (const one of suspects.slice(0, SUSPECTS)) {
      const neighbours = neighboursOf(one)
      const isBeyond = (read: typeof valueOf): boolean => {
        const own = restOf(one, read)
        return neighbours.every((other) => Math.sign(own) * (own - restOf(other, read)) > margin)
      }
      if (neighbours.length < 3 || !isBeyond(valueOf) || !isBeyond(exactValueOf)) continue
      const usual = median(neighbours.map((other) => restOf(other, exactValueOf)))
      note(one, describe(restOf(one, exactValueOf) - usual))
    }
  }

  const decibels = (db: number): string => `${Math.round(Math.abs(db))} dB`
  const level = (what: string) => (db: number) => `${what} ${decibels(db)} too ${db > 0 ? 'loud' : 'quiet'}`
  find((one) => powerToDb(one.leftEnergy), MARGINS.levelDb, level('the left ear is'))
  find((one) => powerToDb(one.rightEnergy), MARGINS.levelDb, level('the right ear is'))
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
