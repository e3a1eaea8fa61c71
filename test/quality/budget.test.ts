import { describe, expect, it } from 'vitest'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { findBudget } from '../../src/shared/quality/budget'
import { describeBudget } from '../../src/shared/quality/budget-result'
import { Grader } from '../../src/shared/quality/grader'
import { applyStack, withoutEnhancement } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { stackAtStrength } from '../../src/shared/stages/stack/strength'
import { auricle } from '../support/cli'
import { syntheticSet } from '../support/signals'
import { clip } from './material'

const source = viewOf(syntheticSet())
const grader = new Grader(['cello', 'cymbals'].map((name) => ({ name, samples: clip(name, 0.8) })))
const at = (...azimuths) => ({
  clips: null,
  directions: azimuths.map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
})
const grade = (stack, settings) =>
  grader.gradeAll({
    reference: applyStack(source, withoutEnhancement(stack)),
    test: applyStack(source, stack),
    stack,
    settings,
  })

describe('strength', () => {
  it('multiplies the gains of enhance stages that are on, and nothing else', () => {
    const rest = ['diffuse-field:limitDb=10', 'cues:gainDb=9,enabled=false']
    expect(
      stackAtStrength(['cues:gainDb=7,leftGainDb=-10,front=2', ...rest].map(parseStage), 0.57),
    ).toStrictEqual(['cues:gainDb=3.99,leftGainDb=-5.7,front=2', ...rest].map(parseStage))
  })
})

describe('the quality budget', () => {
  it('agrees with grading every hundredth in full, on an island between the plotted points', () => {
    // Both stages end up held at 40 dB, so they cancel from 0.74 on. The third costs ever more.
    const cues = (gainDb, scale) =>
      parseStage(
        JSON.stringify({
          type: 'cues',
          gainDb,
          sections: { front: [{ frequencyHz: 6000, scale }], behind: [] },
        }),
      )
    const stackAt = (step) => [
      cues(step / 5, 4),
      cues(step / 5, -2.71),
      parseStage(`cues:gainDb=${step / 10}`),
    ]
    const settings = at(0, 180)
    const odgs = Array.from({ length: 101 }, (_, step) => grade(stackAt(step), settings).odg)
    const island = Math.max(odgs[70], odgs[80]) + 0.01
    expect(odgs[74]).toBeGreaterThan(island)
    expect(odgs[50]).toBeLessThan(island)
    for (const limitOdg of [island, odgs[86]]) {
      const { setting, curves } = findBudget(grader, { source, stack: stackAt(100), settings, limitOdg })
      const step = odgs.findLastIndex((odg) => odg > limitOdg)
      expect([setting.strength, setting.readout.odg]).toEqual([step / 100, odgs[step]])
      for (const { strength, odg } of curves[0].points) expect(odg).toBe(odgs[Math.round(strength * 100)])
    }
  })

  it('gives a cheaper cascade more room, and names what costs the most', () => {
    const [stack, settings] = [[parseStage('cues:gainDb=15,behind=0.4')], at(180, 0)]
    const limitOdg = grade(stackAtStrength(stack, 0.935), settings).odg
    const { setting, costliest } = findBudget(grader, {
      source,
      stack,
      settings,
      limitOdg,
      eachCascade: true,
    })
    const { front, above, behind } = setting.cascades
    expect([front, above]).toEqual([setting.strength, 1])
    expect(behind).toBeGreaterThan(front)
    expect(grade(setting.stack, settings)).toEqual(setting.readout)
    expect(setting.readout.odg).toBeGreaterThan(limitOdg)
    const stronger = stackAtStrength(stack, 1, { front: front + 0.01, above, behind })
    expect(grade(stronger, settings).odg).toBeLessThan(limitOdg)
    const lowest = setting.readout.loudspeakers.toSorted((a, b) => a.odg - b.odg)[0]
    const cells = setting.readout.cells.filter(({ azimuthDeg }) => azimuthDeg === lowest.azimuthDeg)
    expect(cells.toSorted((a, b) => a.odg - b.odg)[0]).toMatchObject(costliest)
  })

  it('says when no setting will do', () => {
    const budget = findBudget(grader, {
      source,
      stack: [parseStage('cues')],
      settings: at(90),
      limitOdg: 0.3,
    })
    expect(budget.setting).toBeNull()
    expect(describeBudget(budget)).toMatch(
      /^No setting keeps the grade above \+0.30: even strength 0 gives \+0/,
    )
  })
})

describe('quality --keep-above', () => {
  const quality = (...args) =>
    auricle(['quality', '--clip', 'cymbals', '--direction', '0', '--json', ...args])
  const asOptions = (stages) => stages.flatMap((stage) => ['--stage', stage])

  it('gives stages that reproduce its result exactly', async () => {
    const given = ['bass', '{"type":"cues","gainDb":7,"sections":{"front":[{"frequencyHz":5000,"scale":2}]}}']
    const found = JSON.parse((await quality(...asOptions(given), '--keep-above', '-0.5')).stdout)
    expect(found.strength).toBeGreaterThan(0)
    expect(found.strength).toBeLessThan(1)
    expect(found.odg).toBeGreaterThan(-0.5)
    expect(found.stages.map(parseStage)).toMatchObject([
      { type: 'bass' },
      { gainDb: expect.closeTo(7 * found.strength, 9) },
    ])
    expect(found).toMatchObject(JSON.parse((await quality(...asOptions(found.stages))).stdout))
  })

  it.each([
    ['1', 1, /No setting/],
    ['good', 2, /--keep-above must be a number/],
  ])('refuses a limit of %s', async (limit, code, sentence) => {
    expect(await quality('--keep-above', limit)).toEqual({
      code,
      stdout: expect.stringMatching(/^\{\s*"error"/),
      stderr: expect.stringMatching(sentence),
    })
  })
})
