import { readFileSync, statSync } from 'node:fs'
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { dot } from '../../src/shared/dsp/vectors'
import { readLearned } from '../../src/main/files/learned-file'
import { resourcePath } from '../../src/main/files/resources'
import { sofaNamesIn } from '../../src/main/files/sofa/folder'
import { readSofa } from '../../src/main/files/sofa/reader'
import { gaussian, seededRandom } from '../../src/shared/dsp/random'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import {
  coneOf,
  decodeTarget,
  FIT_POLARS_DEG,
  fitTrialSchema,
  MEDIAN_CONE,
} from '../../src/shared/models/fit/data'
import { strongestEigenpairs } from '../../src/shared/models/fit/eigen'
import {
  AnswerModel,
  beliefOf,
  likelihoodOf,
  observationOf,
  reachOf,
} from '../../src/shared/models/fit/likelihood'
import { conePrior, fitPriorSchema, listenerOf } from '../../src/shared/models/fit/prior'
import { priorLearner } from '../../src/shared/models/fit/prior-learner'
import { bestGuess, FitSession, fitTrials } from '../../src/shared/models/fit/session'
import { bandLevelsDb } from '../../src/shared/models/listener/bands'
import { fromInteraural } from '../../src/shared/models/listener/interaural'
import { ANSWER_ANGLES_DEG, ModelListener } from '../../src/shared/models/listener/listener'
import { predict } from '../../src/shared/models/listener/prediction'
import { needs, referencePath } from '../support/needs'

const PRIOR = readLearned(resourcePath('learned.json')).fit!
const MEDIAN = conePrior(PRIOR, MEDIAN_CONE)
const planeOf = (levelsDb: Float64Array) => ({ lateralDeg: 0, polarDeg: FIT_POLARS_DEG, levelsDb })
const normals = (count: number, random: () => number) => new Float64Array(count).map(() => gaussian(random))
const WEIGHTS = normals(MEDIAN.components.length, seededRandom(4))
const LISTENER = new ModelListener(planeOf(listenerOf(MEDIAN, WEIGHTS)))

function sessionOf(trials: number, point?: (random: () => number) => number) {
  const [session, random] = [new FitSession({ seed: 7 }), seededRandom(8)]
  while (session.trials.length < trials)
    session.answer(point ? point(random) : LISTENER.answer(session.next().levelsDb, random))
  return session
}

test('the likelihood is the listener model with lapses', () => {
  const template = new AnswerModel(MEDIAN).template(Float64Array.of(...WEIGHTS, 0, 0))
  const [trial] = sessionOf(1).trials
  const { selectivityPerDb } = template
  const chances = new ModelListener(LISTENER.template, { selectivityPerDb }).probabilities(
    trial.probe.levelsDb,
  )
  const belief = beliefOf(template, observationOf(trial).slopes)
  for (const [at, deg] of ANSWER_ANGLES_DEG.entries())
    expect(likelihoodOf(belief, reachOf(deg))).toBeCloseTo(0.95 * 72 * chances[at] + 0.05, 9)
})

test('the gradient matches finite differences', () => {
  const [model, observations] = [new AnswerModel(MEDIAN), sessionOf(10).trials.map(observationOf)]
  const [weights, gradient] = [normals(model.size, seededRandom(5)), new Float64Array(model.size)]
  model.logPosterior(weights, observations, gradient)
  const moved = (k: number, by: number) =>
    model.logPosterior(
      weights.map((weight, at) => weight + (at === k ? by : 0)),
      observations,
      gradient.slice(),
    )
  for (const [k, slope] of gradient.entries())
    expect((moved(k, 1e-7) - moved(k, -1e-7)) / 2e-7).toBeCloseTo(slope, 4)
})

test('answers lower both errors at human contrast', () => {
  const { accepted, target } = sessionOf(120).result()
  const [fitted, guessed] = [target, bestGuess()].map((each) =>
    predict(LISTENER, planeOf(coneOf(decodeTarget(each), MEDIAN_CONE))),
  )
  expect(accepted).toBe(true)
  expect(fitted.quadrantErrorPercent).toBeLessThan(guessed.quadrantErrorPercent - 2)
  expect(fitted.polarErrorDeg).toBeLessThan(guessed.polarErrorDeg - 1)
  expect(Math.abs(fitted.levelContrastDb - 3.2)).toBeLessThan(0.15)
  expect(Math.abs(fitted.slopeContrastDb - 2.2)).toBeLessThan(0.15)
}, 30_000)

test.each([
  ['anywhere', (random: () => number) => 360 * random()],
  ['always ahead', () => 0],
  ['always above', () => 90],
  ['ahead or behind', (random: () => number) => (random() < 0.5 ? 0 : 180)],
])('pointing %s keeps the best guess', (_, point) => {
  expect(sessionOf(60, point).result()).toMatchObject({
    accepted: false,
    consistency: { verdict: 'inconsistent' },
    target: bestGuess(),
  })
})

test('a session resumes from stored trials, and no trials give the best guess', () => {
  const session = sessionOf(25)
  const trials = fitTrialSchema.array().parse(JSON.parse(JSON.stringify(session.trials)))
  expect(new FitSession({ seed: 7, trials }).next()).toEqual(session.next())
  expect(new FitSession({ seed: 8, trials }).next()).not.toEqual(session.next())
  expect(fitTrials(trials)).toEqual(session.result())
  expect(fitTrials([])).toMatchObject({ accepted: true, target: bestGuess() })
  expect(() => session.answer(NaN)).toThrow('must be an angle')
  expect([-100, 270, 725].map((deg) => session.answer(deg).answerDeg)).toEqual([260, -90, 5])
}, 30_000)

test('later probes follow the answers, and the first 60 do not', () => {
  const [ahead, behind] = [0, 180].map((deg) => sessionOf(64, () => deg).trials.map(({ probe }) => probe))
  expect(ahead.slice(0, 60)).toEqual(behind.slice(0, 60))
  expect(ahead.slice(60)).not.toEqual(behind.slice(60))
}, 30_000)

test('Lanczos agrees with a full decomposition', () => {
  const random = seededRandom(6)
  const data = new Matrix(
    Array.from({ length: 40 }, (_, row) => [...normals(40, random)].map((x) => x / (row + 1))),
  )
  const covariance = data.transpose().mmul(data)
  const rows = covariance.to2DArray().map((row) => Float64Array.from(row))
  const pairs = strongestEigenpairs((vector) => Float64Array.from(rows, (row) => dot(row, vector)), 40, 5)
  const expected = new EigenvalueDecomposition(covariance).realEigenvalues.sort((a, b) => b - a)
  expect(pairs.map(({ value }) => value)).toEqual(
    expected.slice(0, 5).map((value) => expect.closeTo(value, 6)),
  )
})

/** Impulses that are louder in the nearer ear, and louder ahead. */
function shadowedSet(sampleRateHz: number, lateralsDeg: number[]) {
  const places = lateralsDeg.flatMap((lateralDeg) =>
    FIT_POLARS_DEG.filter((_, row) => row % 2 === 0).map((polarDeg) => ({ lateralDeg, polarDeg })),
  )
  const responses = Float64Array.from(
    places.flatMap(({ lateralDeg, polarDeg }) =>
      [1, -1].map((side) => 10 ** ((side * lateralDeg - polarDeg) / 400)),
    ),
  )
  const positions = places.map((place) => ({ ...fromInteraural(place), radiusM: 1 }))
  return viewOf({ sampleRateHz, taps: 1, positions, responses, metadata: {} })
}

test('the learner keeps sides and angles, and refuses what does not cover the sphere or the bands', () => {
  const [learner, lateralsDeg] = [priorLearner(), [-80, -55, -30, 0, 30, 55, 80]]
  expect(() => learner.add(shadowedSet(48_000, [0]))).toThrow('nothing within 30°')
  expect(() => learner.add(shadowedSet(32_000, lateralsDeg))).toThrow('32000 Hz')
  learner.add(shadowedSet(48_000, lateralsDeg))
  const prior = fitPriorSchema.parse(learner.finish())
  const flatDb = bandLevelsDb(new Float64Array(1025).fill(1), 44_100)
  const { mean } = conePrior(prior, 7)
  const at = (row: number, side: number) => mean[56 * row + 28 * side + 20] - flatDb[20]
  expect([at(12, 0), at(12, 1), at(4, 0)]).toEqual([2.75, -2.75, 7.25].map((db) => expect.closeTo(db, 0)))
  expect(decodeTarget(bestGuess(prior)).every((db) => Math.abs(db) < 50)).toBe(true)
}, 30_000)

describe.runIf(needs('reference'))('on CIPIC', () => {
  test('the bundled prior is what learning gives today', async () => {
    const learner = priorLearner()
    for (const name of sofaNamesIn(referencePath('sofa', 'cipic')))
      learner.add(viewOf((await readSofa(referencePath('sofa', 'cipic', name))).set))
    const path = resourcePath('learned.json')
    expect(
      JSON.stringify(learner.finish()) === JSON.stringify(JSON.parse(readFileSync(path, 'utf8')).fit),
    ).toBe(true)
    expect(statSync(path).size).toBeLessThan(500_000)
  }, 90_000)
})
