import { mean, median } from '../dsp/averages'
import { describeDirection, RADIANS_PER_DEGREE, toVector, type Direction } from './direction'
import type { HrtfView, Position } from './hrtf-set'
import { directItdSeconds } from './measures'
import { cuesOf, isLateral, type Measured, oddDirections, SAME_DISTANCE_RATIO } from './odd-directions'
import { indexAt, reflected } from './reflection'

const MIRRORED_BELOW_DB = -1
/** The ears of CIPIC's 45 subjects differ by up to 3.4 dB. */
const LOPSIDED_ABOVE_DB = 3.5
const LOPSIDED_ABOVE_SECONDS = 0.0002
const MEDIAN_PLANE_SINE = 0.01
const TIMED_DIRECTIONS = 15
/** 60 dB below the set's median response. */
const SILENT_ENERGY_RATIO = 1e-6
/** Many rigs stop 30° below the horizon, which leaves 60° to the pole and is no fault. */
const MAX_GAP_DEG = 65
const REVERSED_BELOW_SECONDS = -0.0002
const PLAIN_ILD_DB = 2
const NAMED_DIRECTIONS = 3
const PROBES: readonly Direction[] = [
  ...[0, 45, -45].flatMap((elevationDeg) =>
    [0, 180, 90, 270, 45, 135, 225, 315].map((azimuthDeg) => ({ azimuthDeg, elevationDeg })),
  ),
  { azimuthDeg: 0, elevationDeg: 90 },
  { azimuthDeg: 0, elevationDeg: -90 },
]

interface Energies {
  readonly position: Position
  readonly left: number
  readonly right: number
}

/** How a warning ends when a stage, with its defaults, mends the fault. */
const OFFERS = {
  mirror: ', so mirror left and right with the mirror stage.',
  symmetry: ', which the symmetry stage mends.',
} as const

export type Remedy = keyof typeof OFFERS

/** The stage that one of `checkSet`'s warnings offers. */
export function remedyOf(warning: string): Remedy | undefined {
  return (Object.keys(OFFERS) as Remedy[]).find((type) => warning.endsWith(OFFERS[type]))
}

/** One sentence for each thing that looks wrong. It reads every direction, and judges a room by its direct sound. */
export function checkSet(view: HrtfView): string[] {
  const measured = view.positions.map((position, index): Measured => {
    const vector = toVector(position)
    return { index, vector, sine: vector[1], cues: cuesOf(view.pair(index), view.sampleRateHz) }
  })
  const energies = measured.map(({ index, cues }) => ({
    position: view.positions[index],
    left: cues.leftEnergy,
    right: cues.rightEnergy,
  }))
  const floor = SILENT_ENERGY_RATIO * median(energies.map(({ left, right }) => Math.max(left, right)))
  const sounding = measured.filter(({ cues }) => cues.leftEnergy > floor && cues.rightEnergy > floor)
  const leadsDb = [...nearEarLeadDb(sounding, 1), ...nearEarLeadDb(sounding, -1)]
  return [
    checkMirrored(leadsDb),
    checkBalance(leadsDb) ?? checkTiming(view),
    checkSameEars(sounding) ?? checkReversed(view, sounding) ?? checkDirections(view, sounding),
    checkSilence(view.positions, energies, floor),
    checkCoverage(view.positions),
    checkDistances(view.positions),
  ].filter((warning) => warning !== undefined)
}

/** How much louder the near ear is for sources on one side. Empty if there are none. */
function nearEarLeadDb(sounding: readonly Measured[], side: 1 | -1): number[] {
  const levelsDb = sounding
    .filter((one) => isLateral(one) && side * one.sine > 0)
    .map(({ cues }) => side * cues.ildDb)
  return levelsDb.length > 0 ? [mean(levelsDb)] : []
}

function checkSameEars(sounding: readonly Measured[]): string | undefined {
  const lateral = sounding.filter(isLateral)
  if (2 * lateral.filter(({ cues }) => cues.hasSameEars).length <= lateral.length) return undefined
  return 'The left and right ears have the same responses, even for sources at the sides, so the set seems to hold one ear twice.'
}

function checkReversed(view: HrtfView, sounding: readonly Measured[]): string | undefined {
  const leadsSeconds = (some: readonly Measured[], lagOf: (one: Measured) => number): number =>
    median(some.map((one) => Math.sign(one.cues.ildDb) * lagOf(one)))
  const sideways = sounding.filter((one) => isLateral(one) && Math.abs(one.cues.ildDb) > PLAIN_ILD_DB)
  if (!(leadsSeconds(sideways, ({ cues }) => cues.lagSeconds) < REVERSED_BELOW_SECONDS)) return undefined
  const sample = sideways.filter((_, at) => at % Math.ceil(sideways.length / TIMED_DIRECTIONS) === 0)
  const itdOf = ({ index }: Measured): number => directItdSeconds(view.pair(index), view.sampleRateHz)
  if (leadsSeconds(sample, itdOf) >= REVERSED_BELOW_SECONDS) return undefined
  return 'The ITD seems reversed: for sources at the sides the quieter ear leads, as when spectra are read with the wrong phase sign.'
}

function checkDirections(view: HrtfView, sounding: readonly Measured[]): string | undefined {
  const faults = sounding.length > 0 ? [...oddDirections(view, sounding)] : []
  if (faults.length === 0) return undefined
  const named = faults
    .slice(0, NAMED_DIRECTIONS)
    .map(([index, fault]) => `at ${describeDirection(view.positions[index])}, ${fault}`)
  const count = faults.length === 1 ? 'One direction does' : `${faults.length} directions do`
  return `${count} not fit the rest of the set: ${named.join('; ')}${faults.length > named.length ? '; and others' : ''}.`
}

function checkMirrored(leadsDb: readonly number[]): string | undefined {
  if (leadsDb.length === 0 || mean(leadsDb) >= MIRRORED_BELOW_DB) return undefined
  return `The set seems mirrored: for sources at the sides the far ear is ${(-mean(leadsDb)).toFixed(1)} dB louder than the near one${OFFERS.mirror}`
}

function checkBalance(leadsDb: readonly number[]): string | undefined {
  if (leadsDb.length < 2) return undefined
  const imbalanceDb = (leadsDb[0] - leadsDb[1]) / 2
  if (Math.abs(imbalanceDb) <= LOPSIDED_ABOVE_DB) return undefined
  return `The set seems lopsided: its ${imbalanceDb > 0 ? 'left' : 'right'} ear is ${Math.abs(imbalanceDb).toFixed(1)} dB louder than the other${OFFERS.symmetry}`
}

function checkTiming(view: HrtfView): string | undefined {
  const central = [...view.positions.keys()].filter(
    (index) => Math.abs(toVector(view.positions[index])[1]) < MEDIAN_PLANE_SINE,
  )
  if (central.length < 2) return undefined
  const stride = Math.ceil(central.length / TIMED_DIRECTIONS)
  const chosen = central.filter((_, at) => at % stride === 0)
  const delaysSeconds: number[] = []
  for (const index of chosen) {
    delaysSeconds.push(directItdSeconds(view.pair(index), view.sampleRateHz))
    // Once most of them are within the limit, so is their median.
    const within = delaysSeconds.filter((seconds) => Math.abs(seconds) <= LOPSIDED_ABOVE_SECONDS)
    if (2 * within.length > chosen.length) return undefined
  }
  const itdSeconds = median(delaysSeconds)
  if (Math.abs(itdSeconds) <= LOPSIDED_ABOVE_SECONDS) return undefined
  return `The set seems lopsided: sound from the median plane reaches its ${itdSeconds > 0 ? 'left' : 'right'} ear ${Math.round(1e6 * Math.abs(itdSeconds))} µs before the other${OFFERS.symmetry}`
}

function checkSilence(
  positions: readonly Position[],
  energies: readonly Energies[],
  floor: number,
): string | undefined {
  const silent = energies.filter(({ left, right }) => left <= floor || right <= floor)
  if (!silent[0]) return undefined
  const canBeFilled = silent.every(({ position, left, right }) => {
    const twin = indexAt(positions, reflected(position))
    if (twin === undefined) return false
    return Math.max(left, energies[twin].right) > floor && Math.max(right, energies[twin].left) > floor
  })
  const ending = canBeFilled ? OFFERS.symmetry : ', and the other side lacks what would fill them all.'
  return `One ear or both are silent in ${silent.length} of ${energies.length} directions, first at ${describeDirection(silent[0].position)}${ending}`
}

function checkCoverage(positions: readonly Position[]): string | undefined {
  const vectors = positions.map(toVector)
  const gaps = PROBES.map((probe) => {
    const [x, y, z] = toVector(probe)
    const cosine = vectors.reduce((best, v) => Math.max(best, v[0] * x + v[1] * y + v[2] * z), -1)
    return { probe, gapDeg: Math.round(Math.acos(Math.min(1, cosine)) / RADIANS_PER_DEGREE) }
  })
  const { probe, gapDeg } = gaps.reduce((widest, gap) => (gap.gapDeg > widest.gapDeg ? gap : widest))
  if (gapDeg <= MAX_GAP_DEG) return undefined
  return `The set covers only part of the sphere: its nearest measurement to ${describeDirection(probe)} is ${gapDeg}° away, and no stage can supply the cues that were not measured.`
}

/** The nearest and the farthest source, if they differ by more than a rig's tolerance. */
export function mixedDistances(
  positions: readonly Position[],
): { nearestM: number; farthestM: number } | undefined {
  const nearestM = positions.reduce((least, { radiusM }) => Math.min(least, radiusM), Infinity)
  const farthestM = positions.reduce((most, { radiusM }) => Math.max(most, radiusM), 0)
  return farthestM > nearestM * SAME_DISTANCE_RATIO ? { nearestM, farthestM } : undefined
}

function checkDistances(positions: readonly Position[]): string | undefined {
  const mixed = mixedDistances(positions)
  return (
    mixed &&
    `The set mixes source distances from ${mixed.nearestM.toFixed(2)} to ${mixed.farthestM.toFixed(2)} m.`
  )
}
