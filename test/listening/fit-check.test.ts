import { expect, test } from 'vitest'
import { energyOf } from '../../src/shared/dsp/fft'
import { seededRandom } from '../../src/shared/dsp/random'
import { planCheck, scoreCheck } from '../../src/shared/listening/fit-check'
import { burstsThrough } from '../../src/shared/listening/fit-sounds'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'
import { withFit } from '../../src/shared/stages/stack/with-fit'

const answers = (beforeDeg, afterDeg) =>
  planCheck(5).map(({ after, polarDeg }) => polarDeg + (after ? afterDeg : beforeDeg))

test('the check says which side was pointed at more accurately', () => {
  expect(scoreCheck(5, answers(120, -10))).toMatchObject({
    verdict: 'better',
    before: { trials: 16, meanErrorDeg: 120, quadrantErrors: 16 },
    after: { trials: 16, meanErrorDeg: 10, quadrantErrors: 0 },
  })
  expect(scoreCheck(5, answers(10, 40)).verdict).toBe('worse')
  expect(scoreCheck(5, answers(120, 0).slice(0, 3)).verdict).toBe('unclear')
})

test('guessing seldom gets a verdict', () => {
  const random = seededRandom(1)
  const scores = Array.from({ length: 40 }, (_, seed) =>
    scoreCheck(
      seed,
      planCheck(seed).map(() => 360 * random()),
    ),
  )
  expect(scores.filter(({ verdict }) => verdict !== 'unclear').length).toBeLessThan(6)
})

test("neither a response's gain nor its length shows in a burst", () => {
  const [plain, loud] = [[1], [30, ...new Array(900).fill(0)]].map((taps) => {
    const response = Float64Array.from(taps)
    return burstsThrough([{ left: response, right: response }], 3).left
  })
  expect(loud).toHaveLength(plain.length)
  expect(10 * Math.log10(energyOf(loud) / energyOf(plain))).toBeCloseTo(0, 2)
})

test('a kept fit goes before the tone stages, and nothing later moves its cues', () => {
  const before = ['mirror', 'bass', 'ear-size'].map(defaultStage)
  const { stack, changes } = withFit(before, defaultStage('fit'), null)
  expect(stack.map(({ type, enabled }) => `${type} ${enabled}`)).toEqual([
    'mirror true',
    'fit true',
    'bass true',
    'ear-size false',
  ])
  expect(changes[1]).toContain('Ear size')
})
