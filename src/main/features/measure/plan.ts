import type { TakeView } from '../../../shared/ipc/measure-page'
import { planOf, type PlanSize, SEATINGS } from '../../../shared/measure/plans'

export type PlannedTake = Pick<TakeView, 'file' | 'direction' | 'title' | 'instruction'>

/** Together they give the sweep. */
export interface TakeFormat {
  readonly sampleRateHz: number
  readonly sweepSeconds: number
}

function titleOf(turnDeg: number, nodDeg: number): string {
  const side = `${turnDeg > 0 ? 'Left' : 'Right'} ${Math.abs(turnDeg)}°`
  const turn = turnDeg === 0 ? 'Facing' : turnDeg === 180 ? 'Away' : side
  return nodDeg === 0 ? turn : `${turn}, ${nodDeg > 0 ? 'up' : 'down'} ${Math.abs(nodDeg)}°`
}

/** The poses, then the seatings. */
export function plannedTakes(size: PlanSize): PlannedTake[] {
  return [
    ...planOf(size).map(({ file, azimuthDeg, elevationDeg, turnDeg, nodDeg, pose }) => ({
      file,
      direction: { azimuthDeg, elevationDeg },
      title: titleOf(turnDeg, nodDeg),
      instruction: pose,
    })),
    ...SEATINGS.map(({ file, pose }, at) => ({
      file,
      direction: null,
      title: `Seating ${at + 1}`,
      instruction: pose,
    })),
  ]
}
