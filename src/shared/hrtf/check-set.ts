import { energyOf } from '../dsp/fft'
import { describeDirection, RADIANS_PER_DEGREE, toVector, type Direction } from './direction'
import type { HrtfView, Position } from './hrtf-set'

/** Sources at least 30° off the median plane, where the near ear is plainly the louder one. */
const MIN_LATERAL_SINE = 0.499
const MIRRORED_BELOW_DB = -1
const LOPSIDED_ABOVE_DB = 3
/** Many rigs stop 30° below the horizon, which leaves 60° to the pole and is no fault. */
const MAX_GAP_DEG = 65
/** Distances that differ by less than this factor are one rig's tolerance. */
const SAME_DISTANCE_RATIO = 1.2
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

/** One sentence for each thing that looks wrong. It reads every direction, and changes nothing. */
export function checkSet(view: HrtfView): string[] {
  const energies = view.positions.map((position, index) => {
    const { left, right } = view.pair(index)
    return { position, left: energyOf(left), right: energyOf(right) }
  })
  return [
    checkSides(energies),
    checkSilence(energies),
    checkCoverage(view.positions),
    checkDistances(view.positions),
  ].filter((warning) => warning !== undefined)
}

function checkSides(energies: readonly Energies[]): string | undefined {
  const nearEarLeadDb = (side: 1 | -1): number[] => {
    const levelsDb = energies
      .filter(
        ({ position, left, right }) =>
          left > 0 && right > 0 && side * toVector(position)[1] > MIN_LATERAL_SINE,
      )
      .map(({ left, right }) => side * 10 * Math.log10(left / right))
    return levelsDb.length > 0 ? [mean(levelsDb)] : []
  }
  const leadsDb = [...nearEarLeadDb(1), ...nearEarLeadDb(-1)]
  if (leadsDb.length > 0 && mean(leadsDb) < MIRRORED_BELOW_DB)
    return `The set seems mirrored: for sources at the sides the far ear is ${(-mean(leadsDb)).toFixed(1)} dB louder than the near one, so mirror left and right before using it.`

  const [leftDb, rightDb] = leadsDb
  if (leftDb === undefined || rightDb === undefined) return undefined
  const imbalanceDb = (leftDb - rightDb) / 2
  if (Math.abs(imbalanceDb) <= LOPSIDED_ABOVE_DB) return undefined
  return `The set seems lopsided: its ${imbalanceDb > 0 ? 'left' : 'right'} ear is ${Math.abs(imbalanceDb).toFixed(1)} dB louder than the other.`
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length
}

function checkSilence(energies: readonly Energies[]): string | undefined {
  const silent = energies.filter(({ left, right }) => left === 0 || right === 0)
  if (!silent[0]) return undefined
  return `One ear or both are silent in ${silent.length} of ${energies.length} directions, first at ${describeDirection(silent[0].position)}.`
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
  return `The set covers only part of the sphere: its nearest measurement to ${describeDirection(probe)} is ${gapDeg}° away.`
}

function checkDistances(positions: readonly Position[]): string | undefined {
  const nearestM = positions.reduce((least, { radiusM }) => Math.min(least, radiusM), Infinity)
  const farthestM = positions.reduce((most, { radiusM }) => Math.max(most, radiusM), 0)
  if (farthestM <= nearestM * SAME_DISTANCE_RATIO) return undefined
  return `The set mixes source distances from ${nearestM.toFixed(2)} to ${farthestM.toFixed(2)} m.`
}
