import { mean, median } from '../../dsp/averages'
import { addScaled } from '../../dsp/vectors'
import type { HrtfView } from '../../hrtf/hrtf-set'
import { neighbourWeights } from '../../hrtf/neighbours'
import { FIT_BANDS, FIT_LATERALS_DEG, FIT_POLARS_DEG, SPECTRUM_LENGTH, SPHERE_LENGTH } from '../fit/data'
import { pack } from '../fit/packing'
import { FLAT_DB } from '../fit/shaping/bands'
import { refuseUnusable } from '../fit/learning/training-ears'
import type { Learner } from '../learner'
import { commonPartOf, profilesAt, toneGapDb } from '../listener/dtf'
import { fromInteraural } from '../listener/interaural'
import { interauralOf } from './itd'
import { FINE_STEP_DB, GRID_POINTS, type MeasurePrior, SUBJECT_STEP_DB } from './prior'
import { posed, POSES, scaled, scalings } from './variants'

const ROW_SHARES = [
  { offsetDeg: -5.625, share: 0.25 },
  { offsetDeg: 0, share: 0.5 },
  { offsetDeg: 5.625, share: 0.25 },
]

export interface MeasuredSubject {
  readonly sphereDb: Float64Array
  readonly itdUs: Float64Array
  /** `[ear][band]` */
  readonly toneDb: Float64Array
}

/** A subject of any grid and rate on the fit's grid. */
export function measuredSubjectOf(view: HrtfView): MeasuredSubject {
  refuseUnusable(view)
  const common = commonPartOf(view)
  const [profiles, delaysUs]: [Float64Array[], number[]] = [[], []]
  const [sphereDb, itdUs] = [new Float64Array(SPHERE_LENGTH), new Float64Array(GRID_POINTS)]
  for (let point = 0; point < GRID_POINTS; point++) {
    const lateralDeg = FIT_LATERALS_DEG[Math.floor(point / FIT_POLARS_DEG.length)]
    for (const { offsetDeg, share } of ROW_SHARES) {
      const polarDeg = Math.max(FIT_POLARS_DEG[0], FIT_POLARS_DEG[point % FIT_POLARS_DEG.length] + offsetDeg)
      for (const { index, weight } of neighbourWeights(
        view.positions,
        fromInteraural({ lateralDeg, polarDeg }),
      )) {
        profiles[index] ??= profilesAt(view, [index], common).map((db, at) => db - FLAT_DB[at % FIT_BANDS])
        addScaled(sphereDb.subarray(point * SPECTRUM_LENGTH), profiles[index], share * weight)
        if (offsetDeg === 0)
          itdUs[point] +=
            weight * (delaysUs[index] ??= interauralOf(view.pair(index), view.sampleRateHz).itdUs)
      }
    }
  }
  return { sphereDb, itdUs, toneDb: toneGapDb(view, common) }
}

function spreadOf(subjects: readonly MeasuredSubject[]): Float64Array {
  const [sums, squares] = [new Float64Array(SPHERE_LENGTH), new Float64Array(SPHERE_LENGTH)]
  const share = 1 / (subjects.length * POSES.length * scalings().length)
  for (const { sphereDb } of subjects)
    for (const pose of POSES) {
      const posedDb = posed(sphereDb, pose)
      for (const matrix of scalings()) {
        const variantDb = scaled(posedDb, matrix)
        for (let at = 0; at < SPHERE_LENGTH; at++) {
          sums[at] += share * variantDb[at]
          squares[at] += share * variantDb[at] * variantDb[at]
        }
      }
    }
  return squares.map((square, at) => Math.sqrt(Math.max(0, square - sums[at] ** 2)))
}

export function measurePriorOf(subjects: readonly MeasuredSubject[]): MeasurePrior {
  const meanDb = new Float64Array(SPHERE_LENGTH)
  for (const { sphereDb } of subjects) addScaled(meanDb, sphereDb, 1 / subjects.length)
  const rows = FIT_POLARS_DEG.length
  return {
    mean: pack(meanDb, FINE_STEP_DB, 2),
    subjects: subjects.map(({ sphereDb }) =>
      pack(
        sphereDb.map((db, at) => db - meanDb[at]),
        SUBJECT_STEP_DB,
        1,
      ),
    ),
    spread: pack(spreadOf(subjects), FINE_STEP_DB, 2),
    toneDb: Array.from({ length: FIT_BANDS }, (_, band) => {
      const db = mean(subjects.flatMap(({ toneDb }) => [toneDb[band], toneDb[FIT_BANDS + band]]))
      return Math.round(100 * db) / 100 + 0
    }),
    // The median, since a correlation now and then slips a cycle.
    itdUs: Array.from({ length: GRID_POINTS }, (_, point) => {
      const mirror = (FIT_LATERALS_DEG.length - 1 - Math.floor(point / rows)) * rows + (point % rows)
      return Math.round(median(subjects.flatMap(({ itdUs }) => [itdUs[point], -itdUs[mirror]]))) + 0
    }),
  }
}

export function measurePriorLearner(): Learner<MeasurePrior> {
  const subjects: MeasuredSubject[] = []
  return {
    add: (view) => void subjects.push(measuredSubjectOf(view)),
    finish: () => measurePriorOf(subjects),
  }
}
