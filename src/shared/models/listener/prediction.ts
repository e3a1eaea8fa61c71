import { BANDS, PROFILE_SIZE } from './bands'
import { levelsAtAngles, type PlaneLevels } from './dtf'
import { polarDistanceDeg } from './interaural'
import { ANSWER_ANGLES_DEG, ANSWERS, type Listener } from './listener'

export interface Errors {
  /** Answers 90° or more from the target. Guessing gives 50. */
  readonly quadrantErrorPercent: number
  /** The RMS error of the other answers. Guessing gives 52. */
  readonly polarErrorDeg: number
  /** Answers in the wrong half, for targets at least 30° from straight up and down. */
  readonly frontBackPercent: number
}

/** How much the spectrum changes round the cone. The model rewards exaggeration, so errors mean little without these. */
export interface Contrasts {
  readonly levelContrastDb: number
  readonly slopeContrastDb: number
}

export type Prediction = Errors & Contrasts

/** The span of the 43 people in the CIPIC database, in the median plane. */
export const HUMAN_CONTRASTS_DB = { level: [2.5, 3.7], slope: [2, 2.5] } as const

/** Of `[angle][ear][band]`. */
export function contrastsOf(levelsDb: Float64Array): Contrasts {
  const angles = levelsDb.length / PROFILE_SIZE
  const meanDb = new Float64Array(PROFILE_SIZE)
  for (let at = 0; at < levelsDb.length; at++) meanDb[at % PROFILE_SIZE] += levelsDb[at] / angles
  const varyingDb = levelsDb.map((db, at) => db - meanDb[at % PROFILE_SIZE])
  let [levelSquares, slopeSquares] = [0, 0]
  for (let start = 0; start < varyingDb.length; start += BANDS) {
    const spectrum = varyingDb.subarray(start, start + BANDS)
    const overallDb = spectrum.reduce((sum, db) => sum + db, 0) / BANDS
    for (let band = 0; band < BANDS; band++) levelSquares += (spectrum[band] - overallDb) ** 2
    for (let band = 1; band < BANDS; band++) slopeSquares += (spectrum[band] - spectrum[band - 1]) ** 2
  }
  return {
    levelContrastDb: Math.sqrt(levelSquares / (2 * angles * BANDS)),
    slopeContrastDb: Math.sqrt(slopeSquares / (2 * angles * (BANDS - 1))),
  }
}

/** 1 in front, −1 behind, 0 straight up or down. */
function halfOf(polarDeg: number): number {
  return Math.sign(90 - polarDistanceDeg(polarDeg, 0))
}

/** Each score is taken for one target at a time, then averaged. `chances` is `[target][answer]`. */
export function errorsOf(targetsDeg: readonly number[], chances: readonly Float64Array[]): Errors {
  let [quadrant, polarDeg, reversed, sidedTargets] = [0, 0, 0, 0]
  targetsDeg.forEach((targetDeg, target) => {
    const isSided = Math.abs(90 - polarDistanceDeg(targetDeg, 0)) >= 30
    let [near, nearSquares] = [0, 0]
    for (let answer = 0; answer < ANSWERS; answer++) {
      const chance = chances[target][answer]
      const errorDeg = polarDistanceDeg(ANSWER_ANGLES_DEG[answer], targetDeg)
      if (errorDeg >= 90) quadrant += chance
      else {
        near += chance
        nearSquares += chance * errorDeg * errorDeg
      }
      if (isSided) reversed += (chance * (1 - halfOf(targetDeg) * halfOf(ANSWER_ANGLES_DEG[answer]))) / 2
    }
    polarDeg += near > 0 ? Math.sqrt(nearSquares / near) : 90
    if (isSided) sidedTargets++
  })
  return {
    quadrantErrorPercent: (100 * quadrant) / targetsDeg.length,
    polarErrorDeg: polarDeg / targetsDeg.length,
    frontBackPercent: (100 * reversed) / sidedTargets,
  }
}

/** How the listener would do with the candidate, at each of the listener's own polar angles. */
export function predict(listener: Listener, candidate: PlaneLevels): Prediction {
  const targetsDeg = listener.template.polarDeg
  const levelsDb = levelsAtAngles(candidate, targetsDeg)
  const chances = targetsDeg.map((_, target) =>
    listener.probabilities(levelsDb.subarray(target * PROFILE_SIZE, (target + 1) * PROFILE_SIZE)),
  )
  return { ...errorsOf(targetsDeg, chances), ...contrastsOf(levelsDb) }
}
