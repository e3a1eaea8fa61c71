import { readFileSync, statSync } from 'node:fs'
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { GUESSERS, KINDS, SimulatedListener } from '../../bench/support/simulated-listeners'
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
import { strongestEigenpairs } from '../../src/shared/models/fit/learning/eigen'
import { diagonalScore } from '../../src/shared/models/fit/consistency'
import { AnswerModel } from '../../src/shared/models/fit/likelihood'
import { likelihoodOf, reachOf } from '../../src/shared/models/fit/pointing'
import { TRAIT_WEIGHTS } from '../../src/shared/models/fit/traits'
import { conePrior, fitPriorSchema, listenerOf } from '../../src/shared/models/fit/prior'
import { priorLearner } from '../../src/shared/models/fit/learning/prior-learner'
import { bestGuess, FitSession } from '../../src/shared/models/fit/session'
import { bandLevelsDb } from '../../src/shared/models/listener/bands'
import { fromInteraural } from '../../src/shared/models/listener/interaural'
import { ANSWER_ANGLES_DEG, ModelListener } from '../../src/shared/models/listener/listener'
import { predict } from '../../src/shared/models/listener/prediction'
import { needs, referencePath } from '../support/needs'

const PRIOR = readLearned(resourcePath('fit-prior.json')).fit!
const MEDIAN = conePrior(PRIOR, MEDIAN_CONE)
const planeOf = (levelsDb: Float64Array) => ({ lateralDeg: 0, polarDeg: FIT_POLARS_DEG, levelsDb })
const normals = (count: number, random: () => number) => new Float64Array(count).map(() => gaussian(random))
const WEIGHTS = normals(MEDIAN.components.length, seededRandom(4))
const EARS = {
  planes: [planeOf(listenerOf(MEDIAN, WEIGHTS))],
  toneDb: Float64Array.of(...PRIOR.toneDb, ...PRIOR.toneDb),
}
const listenerOfKind = (kind) => new SimulatedListener(EARS, KINDS[kind], seededRandom(1))
const LISTENER = listenerOfKind('First model')

function sessionOf(trials: number, point?: (random, probe) => number, options = {}) {
  const [session, random] = [new FitSession({ seed: 7, ...options }), seededRandom(8)]
  while (session.trials.length < trials)
    session.answer(point ? point(random, session.next()) : LISTENER.answer(session.next().levelsDb, random))
  return session
}

/** A listener whose traits are all usual, but for those given, and who favours no place. */
function hypothesisOf(model, traits) {
  const usual = model.listenerAt(Float64Array.of(...WEIGHTS, ...new Float64Array(TRAIT_WEIGHTS)))
  const attraction = usual.traits.attraction.map(() => 1)
  return { ...usual, traits: { ...usual.traits, attraction, frontAsBack: 0, backAsFront: 0, ...traits } }
}

test.each([Infinity, 10_000])(
  'by slopes alone, the likelihood is the first model with lapses (up to %d Hz)',
  (highestHz) => {
    const model = new AnswerModel(MEDIAN, PRIOR.toneDb, highestHz)
    const heardDb = model.heardDb(sessionOf(0).next())
    const [belief] = model.beliefsOf(hypothesisOf(model, { levelShare: 0 }), heardDb)
    const chances = new ModelListener(EARS.planes[0], { selectivityPerDb: 4.5, highestHz }).probabilities(
      heardDb,
    )
    for (const [at, deg] of ANSWER_ANGLES_DEG.entries())
      expect(likelihoodOf(belief, reachOf(deg))).toBeCloseTo(0.95 * 72 * chances[at] + 0.05, 4)
  },
)

test('by levels alone, a belief falls with the squared distance of the shapes, through the headphones', () => {
  const model = new AnswerModel(MEDIAN, PRIOR.toneDb)
  const [heardDb, headphonesDb] = [model.heardDb(sessionOf(0).next()), normals(28, seededRandom(2))]
  const [belief] = model.beliefsOf(hypothesisOf(model, { levelShare: 1, headphonesDb }), heardDb)
  const expected = FIT_POLARS_DEG.map((_, row) => {
    let squares = 0
    for (const ear of [0, 28]) {
      const errors = headphonesDb.map(
        (db, band) => db + heardDb[ear + band] - EARS.planes[0].levelsDb[56 * row + ear + band],
      )
      squares += dot(errors, errors) - errors.reduce((sum, each) => sum + each) ** 2 / 28
    }
    return -squares / (2 * 10 ** 2)
  })
  for (const row of belief.keys())
    expect(Math.log(belief[row] / belief[0])).toBeCloseTo(expected[row] - expected[0], 4)
})

test.each([Infinity, 12_000])('the gradient matches finite differences (up to %d Hz)', (highestHz) => {
  const model = new AnswerModel(MEDIAN, PRIOR.toneDb, highestHz)
  const observations = sessionOf(30).trials.map((trial) => model.observationOf(trial))
  const [weights, gradient] = [normals(model.size, seededRandom(5)), new Float64Array(model.size)]
  model.logPosterior(weights, observations, gradient)
  const moved = (k: number, by: number) =>
    model.logPosterior(
      weights.map((weight, at) => weight + (at === k ? by : 0)),
      observations,
      gradient.slice(),
    )
  // The cues are in single precision, which rules out a smaller step.
  for (const [k, slope] of gradient.entries())
    expect((moved(k, 2e-3) - moved(k, -2e-3)) / 4e-3).toBeCloseTo(slope, 2)
})

test.each(['First model', 'Ideal observer, half behind', 'Ideal observer, ordinary'])(
  '%s gains in both errors, at human contrast, and is understood',
  (kind) => {
    const listener = listenerOfKind(kind)
    const point = (random, { levelsDb }) => listener.answer(levelsDb, random)
    const { accepted, target, findings, headphoneCorrectionDb } = sessionOf(160, point, {
      highestHz: listener.highestHz,
    }).result()
    const judge = (each, gainsDb = []) =>
      predict(
        listener.judges[0],
        planeOf(
          listener.heard(
            coneOf(decodeTarget(each), MEDIAN_CONE).map((db, at) => db + (gainsDb[at % 28] ?? 0)),
          ),
        ),
      )
    const [fitted, guessed] = [judge(target, headphoneCorrectionDb), judge(bestGuess())]
    expect(accepted).toBe(true)
    expect(fitted.quadrantErrorPercent).toBeLessThan(guessed.quadrantErrorPercent - 2)
    expect(fitted.polarErrorDeg).toBeLessThan(guessed.polarErrorDeg - 1)
    expect(Math.abs(fitted.levelContrastDb - 3.2)).toBeLessThan(0.15)
    expect(Math.abs(fitted.slopeContrastDb - 2.2)).toBeLessThan(0.15)
    expect(findings.levelPercent > 50).toBe(kind !== 'First model')
    expect(Math.abs(findings.frontAsBackPercent - 100 * (KINDS[kind].behind ?? 0))).toBeLessThan(15)
    if (!KINDS[kind].ordinary) expect(findings.habits.includes('front-as-back')).toBe(kind !== 'First model')
    expect(findings.uncertaintyDb.after).toBeLessThan(findings.uncertaintyDb.before)
  },
  30_000,
)

test('a peak in the headphones is found, and corrected with the opposite sign', () => {
  const peakDb = (band) => 6 * Math.exp(-((band - 19) ** 2) / 2)
  const point = (random, { levelsDb }) =>
    LISTENER.answer(
      levelsDb.map((db, at) => db + peakDb(at % 28)),
      random,
    )
  const { headphoneCorrectionDb } = sessionOf(200, point).result()
  expect(headphoneCorrectionDb.indexOf(Math.min(...headphoneCorrectionDb))).toBe(19)
  expect(headphoneCorrectionDb[19]).toBeLessThan(-2)
}, 30_000)

test('bands above the hearing limit explain no answer', () => {
  const { trials } = sessionOf(40)
  const changed = trials.map(({ probe, answerDeg }) => ({
    answerDeg,
    probe: { ...probe, levelsDb: probe.levelsDb.map((db, at) => (at % 28 < 22 ? db : -db)) },
  }))
  const evidenceOf = (each, highestHz) => new FitSession({ trials: each, highestHz }).consistency().evidence
  expect(evidenceOf(changed, 10_000)).toBe(evidenceOf(trials, 10_000))
  expect(evidenceOf(changed)).not.toBe(evidenceOf(trials))
})

test.each([...Object.entries(GUESSERS), ['always above', () => 90]])(
  'pointing %s keeps the best guess',
  (_, point) => {
    expect(sessionOf(60, point).result()).toEqual({
      accepted: false,
      consistency: expect.objectContaining({ verdict: 'inconsistent' }),
      target: bestGuess(),
    })
  },
)

test('the guard’s score is the trace in standard deviations over every order of the answers', () => {
  const matrix = Array.from({ length: 5 }, (_, row) => [...normals(5, seededRandom(row))])
  const orders = (left) =>
    left.length < 2
      ? [left]
      : left.flatMap((first) => orders(left.filter((each) => each !== first)).map((rest) => [first, ...rest]))
  const traces = orders([0, 1, 2, 3, 4]).map((order) =>
    order.reduce((sum, column, row) => sum + matrix[row][column], 0),
  )
  const mean = traces.reduce((sum, each) => sum + each) / 120
  const deviation = Math.sqrt(traces.reduce((sum, each) => sum + (each - mean) ** 2, 0) / 120)
  expect(diagonalScore(matrix)).toBeCloseTo((traces[0] - mean) / deviation, 10)
})

test('a session resumes from stored trials, and no trials give the best guess', () => {
  const session = sessionOf(25)
  const trials = fitTrialSchema.array().parse(JSON.parse(JSON.stringify(session.trials)))
  expect(new FitSession({ seed: 7, trials }).next()).toEqual(session.next())
  expect(new FitSession({ seed: 8, trials }).next()).not.toEqual(session.next())
  expect(new FitSession({ trials }).result()).toEqual(session.result())
  expect(new FitSession().result()).toMatchObject({ accepted: true, target: bestGuess() })
  expect(() => session.answer(NaN)).toThrow('must be an angle')
  expect([-100, 270, 725].map((deg) => session.answer(deg).answerDeg)).toEqual([260, -90, 5])
}, 30_000)

test('a prior that version 1 learned still fits, in the neutral tone', () => {
  const { toneDb: _, ...prior } = PRIOR
  expect(bestGuess(fitPriorSchema.parse(prior))).toBe(bestGuess())
})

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

describe.runIf(needs('reference'))('on CIPIC, LISTEN and SADIE', () => {
  test('the bundled prior is what learning gives today', async () => {
    const learner = priorLearner()
    for (const folder of ['cipic', 'listen', 'sadie'])
      for (const name of sofaNamesIn(referencePath('sofa', folder)))
        learner.add(viewOf((await readSofa(referencePath('sofa', folder, name))).set))
    const path = resourcePath('fit-prior.json')
    expect(
      JSON.stringify(learner.finish()) === JSON.stringify(JSON.parse(readFileSync(path, 'utf8')).fit),
    ).toBe(true)
    expect(statSync(path).size).toBeLessThan(1_000_000)
  }, 90_000)
})
