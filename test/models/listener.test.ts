import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { listenerCalls } from '../../src/main/features/fit/listener-calls'
import { cancel, Cancelled, fractionDone, newTicket } from '../../src/main/workers/ticket'
import { seededRandom } from '../../src/shared/dsp/random'
import { type HrtfSet, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { BANDS } from '../../src/shared/models/listener/bands'
import { areaWeights, levelsAtAngles, planeLevelsOf } from '../../src/shared/models/listener/dtf'
import { fromInteraural, planeOf, toInteraural } from '../../src/shared/models/listener/interaural'
import { ANSWER_ANGLES_DEG, ModelListener } from '../../src/shared/models/listener/listener'
import { errorsOf, predict } from '../../src/shared/models/listener/prediction'
import { beatsGuessing, evidenceFor } from '../../src/shared/models/listener/ranking'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { fillWithEars, modelEars, simulatedTrials, steps } from '../support/model-ears'

const levels = (set: HrtfSet, options = {}) => planeLevelsOf(viewOf(set), options)
const ring = (polarsDeg: number[], lateralDeg = 0) =>
  polarsDeg.map((polarDeg) => ({ ...fromInteraural({ lateralDeg, polarDeg }), radiusM: 1 }))

describe('the plane', () => {
  it('is judged at the distance that is played, wherever that stands in the file', () => {
    const far = ring(steps(0, 180, 30))
    const positions = [...far.slice(0, 3).map((position) => ({ ...position, radiusM: 0.2 })), ...far]
    expect(planeOf(positions).indices).toEqual(steps(3, 9, 1))
    expect(areaWeights(positions).map(({ index }) => index)).toEqual(steps(3, 9, 1))
  })

  it('runs from below over ahead and above to behind, with left positive', () => {
    const polarOf = (azimuthDeg: number, elevationDeg: number) =>
      toInteraural({ azimuthDeg, elevationDeg }).polarDeg
    expect([polarOf(180, -90), polarOf(0, 0), polarOf(77, 90), polarOf(180, 0), polarOf(180, -30)]).toEqual([
      -90, 0, 90, 180, 210,
    ])
    expect(toInteraural({ azimuthDeg: 150, elevationDeg: 0 }).lateralDeg).toBeCloseTo(30, 9)
  })

  it('keeps the first of a repeated direction, and widens only when it must', () => {
    const half = steps(0, 180, 30)
    expect(planeOf([...ring(half), ...ring([90]), ...ring([15], 2)]).indices).toEqual(steps(0, 6, 1))
    expect(planeOf([...ring(half.slice(1)), ...ring([0], 2), ...ring([15], 4)]).polarDeg).toEqual(half)
  })

  it('is refused with the cause', () => {
    expect(() => planeOf(ring([0, 180]))).toThrow('nothing between the polar angles 0° and 180°')
    expect(() => planeOf(ring(steps(0, 150, 10)))).toThrow('only from 0° to 150°')
    expect(() => planeOf(ring(steps(0, 180, 10)), -30)).toThrow(
      '30° to the right: a slice 5° to either side holds no direction',
    )
  })
})

describe('the listener', () => {
  const own = levels(modelEars(1))
  const listener = new ModelListener(own)

  it('scores a guesser at chance', () => {
    const found = errorsOf(
      [2.5, 182.5],
      [0, 1].map(() => new Float64Array(72).fill(1 / 72)),
    )
    expect(found.quadrantErrorPercent).toBeCloseTo(50, 9)
    expect(found.frontBackPercent).toBeCloseTo(50, 9)
    expect(found.polarErrorDeg).toBeCloseTo(90 / Math.sqrt(3), 1)
  })

  it('does far better with their own ears than with a stranger’s', () => {
    expect(predict(listener, own).quadrantErrorPercent).toBeLessThan(5)
    expect(predict(listener, levels(modelEars(2))).quadrantErrorPercent).toBeGreaterThan(20)
  })

  it('hears the same ears alike at another rate and on another grid', () => {
    const other = levels(modelEars(1, { sampleRateHz: 96_000, taps: 256, polarsDeg: steps(-45, 225, 7.5) }))
    const ahead = levelsAtAngles(own, [0])
    levelsAtAngles(other, [0]).forEach((db, at) => expect(Math.abs(db - ahead[at])).toBeLessThan(0.3))
  })

  it('hears an overall tone only as played', () => {
    const tilted = modelEars(1, { tiltDb: 8 })
    const errorDeg = (asPlayed: boolean) => predict(listener, levels(tilted, { asPlayed })).polarErrorDeg
    expect(errorDeg(false)).toBeCloseTo(predict(listener, own).polarErrorDeg, 1)
    expect(errorDeg(true)).toBeGreaterThan(errorDeg(false) + 1)
  })

  it('trusts the nearer ear', () => {
    const split = levelsAtAngles(own, [0])
    split.set(levelsAtAngles(own, [180]).subarray(BANDS), BANDS)
    const likeliestDeg = (lateralDeg: number) => {
      const chances = new ModelListener({ ...own, lateralDeg }).probabilities(split)
      return ANSWER_ANGLES_DEG[chances.indexOf(Math.max(...chances))]
    }
    expect(Math.abs(likeliestDeg(30))).toBeLessThanOrEqual(15)
    expect(Math.abs(likeliestDeg(-30) - 180)).toBeLessThanOrEqual(15)
  })

  it('survives a silent direction, and refuses a silent set', () => {
    const set = modelEars(1)
    set.responses.fill(0, 44 * set.taps, 46 * set.taps)
    expect(Object.values(predict(listener, levels(set))).filter(Number.isFinite)).toHaveLength(5)
    set.responses.fill(0)
    expect(() => levels(set)).toThrow('The set is silent')
  })
})

describe('a folder of sets', () => {
  const folder = tempFolder()
  beforeAll(() => fillWithEars(folder))
  const paths = () =>
    readdirSync(folder)
      .sort()
      .map((name) => join(folder, name))

  it.each([2, 5])('puts the own set of listener %i first, and names what it cannot use', async (seed) => {
    const ticket = newTicket()
    const results = await listenerCalls.rankSets(paths(), simulatedTrials(modelEars(seed), 60), ticket)
    const evidences = results.slice(1, -1)
    expect(evidences.filter(Number.isFinite)).toHaveLength(6)
    expect(evidences.indexOf(Math.max(...evidences))).toBe(seed - 1)
    expect(beatsGuessing(evidences)).toBe(true)
    expect(results[0]).toContain('broken.sofa')
    expect(results[7]).toContain('only from -45° to 90°')
    expect(fractionDone(ticket)).toBe(7 / 8)
  })

  it('is not ranked with confidence by random answers', async () => {
    const random = seededRandom(3)
    const trials = simulatedTrials(modelEars(2), 60).map((trial) => ({
      ...trial,
      answerDeg: 270 * random() - 45,
    }))
    const results = await listenerCalls.rankSets(paths(), trials, newTicket())
    expect(beatsGuessing(results.slice(1, -1))).toBe(false)
  })

  it('gives no credit for pointing at likely places whatever is played', () => {
    const trials = simulatedTrials(modelEars(2), 30)
    const habit = trials.map(({ answerDeg }) => ({ probe: trials[0].probe, answerDeg }))
    expect(evidenceFor(levels(modelEars(2)), new Float64Array(56), habit)).toBeCloseTo(0, 9)
  })

  it('stops being ranked on cancel', async () => {
    const ticket = newTicket()
    const ranking = listenerCalls.rankSets(paths(), [], ticket)
    cancel(ticket)
    await expect(ranking).rejects.toBeInstanceOf(Cancelled)
  })

  it('serves auricle predict, whose stages act on the candidate alone', async () => {
    const path = join(folder, 'ears-1.sofa')
    const staged = await auricle(['predict', path, path, '--stage', 'cues:gainDb=10', '--json'])
    const found = JSON.parse(staged.stdout)
    const own = levels(modelEars(1))
    const plain = predict(new ModelListener(own), own)
    expect(Object.keys(found)).toEqual(['listener', 'candidate', 'theory', ...Object.keys(plain), 'warnings'])
    expect(Math.abs(found.levelContrastDb - plain.levelContrastDb)).toBeGreaterThan(0.1)

    const refused = await auricle(['predict', path, join(folder, 'front only.sofa')])
    expect(refused).toMatchObject({ code: 1, stdout: '' })
    expect(refused.stderr).toMatch(/^The candidate front only does not cover the median plane: .*\n$/)
  }, 30_000)
})
