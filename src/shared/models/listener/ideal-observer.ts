/**
 * A listener who hears band levels with noise, takes the likeliest direction, prefers the horizon and points
 * imprecisely. It is adapted from Barumerli, Majdak, Geronazzo, Meijer, Avanzini and Baumgartner (2023, Acta Acustica
 * 7, 12): confined to one cone, without interaural cues, and with each ear's mean level removed.
 */
import { gaussian, seededRandom } from '../../dsp/random'
import { dot } from '../../dsp/vectors'
import { RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { audibleBands, BANDS } from './bands'
import { levelsAtAngles, type PlaneLevels } from './dtf'
import { ANSWER_ANGLES_DEG, ANSWERS, Listener } from './listener'

/** In each band. With it, one's own ears give quadrant errors between the 9% and 15% of two groups of people. */
const NOISE_DB = 12
/** The authors' means over people, for the spread of expected elevations and of pointing. */
const ELEVATION_SPREAD_DEG = 69
const SCATTER_DEG = 12
/** Each is used twice, the second time negated. */
const NOISES = 1000

/** The audible bands of both ears, each less its ear's mean. */
function shapeOf(levelsDb: ArrayLike<number>, start: number, bands: number): Float64Array {
  const shapeDb = new Float64Array(2 * bands)
  for (const side of [0, 1]) {
    const earDb = shapeDb.subarray(side * bands, (side + 1) * bands)
    for (let band = 0; band < bands; band++) earDb[band] = levelsDb[start + side * BANDS + band]
    const meanDb = earDb.reduce((sum, db) => sum + db, 0) / bands
    for (let band = 0; band < bands; band++) earDb[band] -= meanDb
  }
  return shapeDb
}

export class IdealObserver extends Listener {
  private readonly bands: number
  /** For each direction that can be perceived. `answer` is its place among the answers. */
  private readonly percepts: { answer: number; shapeDb: Float64Array; bias: number }[]
  /** `[noise][percept]`: what each noise adds to each percept's log posterior. */
  private readonly noiseScores: Float64Array
  /** By the number of answers between the percept and the answer. */
  private readonly scatter: number[]

  constructor(template: PlaneLevels, highestHz = Infinity) {
    super(template)
    const { polarDeg, lateralDeg } = template
    const across = Math.cos(lateralDeg * RADIANS_PER_DEGREE)
    this.bands = audibleBands(highestHz)
    this.percepts = ANSWER_ANGLES_DEG.flatMap((deg, answer) => {
      if (deg < polarDeg[0] || deg > polarDeg[polarDeg.length - 1]) return []
      const shapeDb = shapeOf(levelsAtAngles(template, [deg]), 0, this.bands)
      const elevationDeg = Math.asin(across * Math.sin(deg * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE
      const bias = -((elevationDeg / ELEVATION_SPREAD_DEG) ** 2 + dot(shapeDb, shapeDb) / NOISE_DB ** 2) / 2
      return { answer, shapeDb, bias }
    })
    const random = seededRandom(1)
    this.noiseScores = new Float64Array(NOISES * this.percepts.length)
    for (let noise = 0, at = 0; noise < NOISES; noise++) {
      const normals = new Float64Array(2 * this.bands).map(() => gaussian(random))
      for (const { shapeDb } of this.percepts) this.noiseScores[at++] = dot(normals, shapeDb) / NOISE_DB
    }
    const concentration = (across / (SCATTER_DEG * RADIANS_PER_DEGREE)) ** 2
    this.scatter = ANSWER_ANGLES_DEG.map((_, steps) =>
      Math.exp(concentration * (Math.cos((2 * Math.PI * steps) / ANSWERS) - 1)),
    )
  }

  probabilities(profileDb: ArrayLike<number>): Float64Array {
    const wins = this.winsOf(shapeOf(profileDb, 0, this.bands))
    const chances = new Float64Array(ANSWERS)
    for (const [at, percept] of this.percepts.entries())
      for (let answer = 0; answer < ANSWERS; answer++)
        chances[answer] += wins[at] * this.scatter[Math.abs(answer - percept.answer)]
    const total = chances.reduce((sum, chance) => sum + chance, 0)
    return chances.map((chance) => chance / total)
  }

  /** How often each percept is the likeliest, over all the noises. */
  private winsOf(heardDb: Float64Array): Float64Array {
    const { noiseScores, percepts } = this
    const scores = Float64Array.from(
      percepts,
      ({ shapeDb, bias }) => bias + dot(heardDb, shapeDb) / NOISE_DB ** 2,
    )
    const count = scores.length
    const wins = new Float64Array(count)
    for (let first = 0; first < NOISES * count; first += count) {
      let winner = 0
      let negatedWinner = 0
      let best = -Infinity
      let negatedBest = -Infinity
      for (let at = 0; at < count; at++) {
        const score = scores[at]
        const noise = noiseScores[first + at]
        if (score + noise > best) {
          best = score + noise
          winner = at
        }
        if (score - noise > negatedBest) {
          negatedBest = score - noise
          negatedWinner = at
        }
      }
      wins[winner]++
      wins[negatedWinner]++
    }
    return wins
  }
}
