import { expect, test } from 'vitest'
import { seededRandom } from '../../src/shared/dsp/random'
import { adviseCueGains, advisedCues, type CueSetting } from '../../src/shared/listening/advice'
import { fourLoudspeakers } from '../../src/shared/listening/protocols/four-loudspeakers'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'

const GAINS_DB = [0, 5, 10, 15]

/** Hits of `count` on each side at each gain, spread over the front and the rear loudspeaker. */
function settingsOf(
  left: number[],
  right: number[],
  odgs: (number | null)[] = [0, 0, 0, 0],
  count = 12,
): CueSetting[] {
  const side = (sign: number, hits: number) =>
    Array.from({ length: count }, (_, at) => {
      const azimuthDeg = at % 2 ? 30 : 150
      return {
        condition: '',
        listener: '',
        stimulus: '',
        target: { azimuthDeg: sign * azimuthDeg, elevationDeg: 0 },
        answer: { azimuthDeg: sign * (at < hits ? azimuthDeg : 180 - azimuthDeg), elevationDeg: 0 },
      }
    })
  return left.map((hits, at) => ({
    gainDb: GAINS_DB[at],
    odg: odgs[at],
    trials: [...side(1, hits), ...side(-1, right[at])],
  }))
}

test('a perfect score with no cues says that none are needed', () => {
  const advice = adviseCueGains(settingsOf([12, 12, 11, 12], [12, 12, 12, 12]), -1)
  expect(advice).toMatchObject({ apply: { leftGainDb: 0, rightGainDb: 0 }, offerMoreTrials: false })
  expect(advice.left.sentence).toBe('On the left, no cues are needed: 12 of 12 correct without them.')
})

test('a perfect score that a guesser could reach says nothing', () => {
  expect(adviseCueGains(settingsOf([4, 4], [4, 4], [0, 0], 4), -1).apply).toBeNull()
})

test.each([
  [[7, 12, 12], null],
  [[7, 12, 12, 0], null],
  [[10, 12, 12, 2], 0],
  [[4, 9, 12, 12], 10],
])('%j of 12 on the left gives %s, whatever the right decides', (left, leftGainDb) => {
  const advice = adviseCueGains(settingsOf(left, [3, 12, 12, 12]), -1)
  expect(advice.apply).toEqual({ leftGainDb, rightGainDb: 5 })
})

test('over seeded scores, a gain that is applied is never the worst, outside the budget or undecided', () => {
  const random = seededRandom(7)
  const seen = { applied: 0, stayed: 0 }
  for (let round = 0; round < 600; round++) {
    const [count, gains] = [[4, 12, 24][round % 3], 2 + Math.floor(3 * random())]
    const draw = () => Array.from({ length: gains }, () => Math.round(count * Math.min(1, 0.15 + random())))
    const hits = { left: draw(), right: draw() }
    const odgs = GAINS_DB.map(() => (random() < 0.1 ? null : -1.5 * random()))
    const advice = adviseCueGains(settingsOf(hits.left, hits.right, odgs, count), -1)
    const before = { ...defaultStage('cues'), leftGainDb: 3, rightGainDb: 7 }
    const after = advice.apply ? advisedCues(advice.apply, fourLoudspeakers, [before]).stage : before
    for (const side of ['left', 'right'] as const) {
      const gainDb = after[`${side}GainDb`]
      if (gainDb === before[`${side}GainDb`]) {
        seen.stayed++
        expect(advice[side].gainDb).toBeNull()
        continue
      }
      seen.applied++
      const [scores, at] = [hits[side], GAINS_DB.indexOf(gainDb)]
      const inside = scores.filter((_, index) => index === 0 || (odgs[index] ?? -4) >= -1)
      const [worst, best] = [Math.min(...scores), Math.max(...scores)]
      expect(advice[side].decided).toBe(true)
      expect(scores[at] > worst || (worst === best && gainDb === 0), JSON.stringify(scores)).toBe(true)
      expect(at === 0 || (odgs[at] ?? -4) >= -1).toBe(true)
      expect(Math.max(...inside) - scores[at]).toBeLessThanOrEqual(0.2 * count)
    }
  }
  expect(Math.min(seen.applied, seen.stayed)).toBeGreaterThan(300)
})

test('a side that stays keeps its gain and its filters, and is silent if the stage was bypassed or absent', () => {
  const apply = { leftGainDb: 5, rightGainDb: null }
  const own = { ...defaultStage('cues'), gainDb: 8, behind: 0.5 }
  expect(advisedCues(apply, fourLoudspeakers, [own])).toMatchObject({
    stage: { leftGainDb: 5, rightGainDb: 8, behind: 0.5 },
    keepsOtherFilters: true,
    isInStack: false,
  })
  for (const stack of [[], [{ ...own, enabled: false }]]) {
    const { stage, keepsOtherFilters } = advisedCues(apply, fourLoudspeakers, stack)
    expect([stage.rightGainDb, stage.behind, keepsOtherFilters]).toEqual([
      0,
      defaultStage('cues').behind,
      false,
    ])
    expect(advisedCues(apply, fourLoudspeakers, [stage]).isInStack).toBe(true)
    expect(advisedCues({ leftGainDb: 0, rightGainDb: 0 }, fourLoudspeakers, stack).isInStack).toBe(true)
  }
})
