import { describe, expect, it } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { actsOnlyElsewhere } from '../../src/shared/quality/coverage'
import { Grader } from '../../src/shared/quality/grader'
import { gradeBasic } from '../../src/shared/quality/peaq/basic'
import { BASIC_NETWORK } from '../../src/shared/quality/peaq/basic-network'
import { gradeOf } from '../../src/shared/quality/peaq/network'
import { signalFrom } from '../../src/shared/quality/peaq/signal'
import { describeOdg, formatOdg } from '../../src/shared/quality/readout'
import { applyStack, withoutEnhancement } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { needs, referencePath } from '../support/needs'
import { directConvolve, ringDirections, setOf, syntheticSet, impulse } from '../support/signals'
import { clip, CLIPS, padded } from './material'

const SHORT_CLIPS = ['cello', 'cymbals'].map((name) => ({ name, samples: clip(name, 0.8) }))
const source = viewOf(syntheticSet())
const at = (...azimuthsDeg) => azimuthsDeg.map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 }))

function request(view, stages, directions = null, clips = null) {
  const stack = stages.map(parseStage)
  const reference = applyStack(view, withoutEnhancement(stack))
  return { reference, test: applyStack(view, stack), stack, settings: { clips, directions } }
}
const readout = (...what) => new Grader(SHORT_CLIPS).gradeAll(request(...what))

describe('the published headlines', () => {
  const STAGES = ['gainDb=0', 'gainDb=5', 'gainDb=10', 'gainDb=15', 'leftGainDb=15,rightGainDb=0']

  async function expectHeadlines(path, expected) {
    const view = viewOf((await readSofa(path)).set)
    const grader = new Grader(CLIPS)
    STAGES.forEach((parameters, column) => {
      const { odg, cells } = grader.gradeAll(request(view, [`cues:${parameters}`]))
      expect(cells.filter((cell) => cell.odg !== null)).toHaveLength(35)
      expect(Math.abs(odg - expected[column]), `${parameters} gave ${odg}`).toBeLessThan(0.05)
    })
  }

  it('MIT KEMAR', () => expectHeadlines(bundledSetPath(), [0.19, -0.65, -1.57, -2.71, -2.71]), 180_000)

  it.runIf(needs('reference'))(
    'SONICOM',
    () =>
      expectHeadlines(
        referencePath('sofa', 'corpus', 'SONICOM_example_1.sofa'),
        [0.19, -0.72, -2.1, -3.11, -3.11],
      ),
    180_000,
  )
})

describe('the readout', () => {
  it('grades a cell as the definition does when followed slowly, with no clipping', () => {
    const samples = clip('cymbals', 0.8)
    const asked = request(source, ['cues:gainDb=20,front=2'], at(30), ['cymbals'])
    const index = source.positions.findIndex((p) => p.azimuthDeg === 30 && p.elevationDeg === 0)
    const [reference, test] = [asked.reference, asked.test].map((view) =>
      ['left', 'right'].map((ear) => directConvolve(samples, view.pair(index)[ear]).slice(0, samples.length)),
    )
    const energy = [...reference[0], ...reference[1]].reduce((sum, x) => sum + x * x, 0)
    const gain = 10 ** (-26 / 20) / Math.sqrt(energy / (2 * samples.length))
    expect(test[0].some((x) => x * gain > 1)).toBe(true)
    const rounded = (ear) => signalFrom([ear.map((x) => Math.round(x * gain * 32_768) / 32_768)])
    const raw = [0, 1].map((ear) => gradeBasic(rounded(reference[ear]), rounded(test[ear])))
    const held = raw.map(({ movs }) => gradeOf(BASIC_NETWORK, { ...movs, EHSB: 0.074318 }).odg)

    const [cell] = new Grader(SHORT_CLIPS).gradeAll(asked).cells
    expect(cell).toMatchObject({ clip: 'cymbals', azimuthDeg: 30, elevationDeg: 0 })
    expect(cell.odg).toBeCloseTo(Math.min(...held), 9)
    expect(cell.rawOdg).toBeCloseTo(Math.min(raw[0].odg, raw[1].odg), 9)
  })

  it('starts with the most changed loudspeaker, and heads the table with the lowest mean', () => {
    const steps = [
      ...new Grader(SHORT_CLIPS).grade(
        request(source, ['cues:leftGainDb=2,rightGainDb=12'], at(90, 30, -30)),
      ),
    ]
    expect(steps.map(({ cells }) => cells.length)).toEqual([1, 2, 3, 4, 5, 6])
    expect(steps.map(({ complete }) => complete)).toEqual([false, false, false, false, false, true])
    const { odg, cells } = steps[5]
    expect(cells.map((cell) => cell.azimuthDeg)).toEqual([90, 90, 30, 30, -30, -30])
    expect(odg).toBe((cells[4].odg + cells[5].odg) / 2)
    expect([steps[0].odg, steps[1].odg]).toEqual([null, odg])
  })

  it('gives the same grades whatever it has cached, and after a dropped reading', () => {
    const [cached, tight] = [new Grader(SHORT_CLIPS), new Grader(SHORT_CLIPS, 400_000)]
    for (const stages of [['cues'], ['cues:gainDb=12'], ['bass', 'cues:gainDb=12'], ['cues']]) {
      const asked = request(source, stages, at(30))
      cached.grade(request(source, ['cues:gainDb=1'], at(30))).next()
      const fresh = new Grader(SHORT_CLIPS, 0).gradeAll(asked)
      expect(cached.gradeAll(asked)).toEqual(fresh)
      expect(tight.gradeAll(asked)).toEqual(fresh)
    }
  })

  it.each([48_000, 44_100])('does not count an added lead as damage, at %i Hz', (sampleRateHz) => {
    const reference = viewOf(syntheticSet({ sampleRateHz }))
    const late = (response) => Float64Array.from([...padded([], 301), ...response])
    const pair = (index) => ({
      left: late(reference.pair(index).left),
      right: late(reference.pair(index).right),
    })
    const test = { ...reference, taps: reference.taps + 301, addedDelayFrames: 301, pair }
    const odgOf = (view) =>
      new Grader(SHORT_CLIPS).gradeAll({ ...request(reference, [], at(30)), test: view }).odg
    expect(odgOf(test)).toBeGreaterThan(0.15)
    expect(odgOf({ ...test, addedDelayFrames: 0 })).toBeLessThan(0)
  })

  it('says when there is no enhance stage, or only a bypassed one', () => {
    for (const stages of [['bass'], ['{"type":"cues","enabled":false}']]) {
      const { odg, notices } = readout(source, stages, at(0))
      expect(odg).toBeGreaterThan(0.15)
      expect(notices).toEqual([expect.stringContaining('no enhance stage')])
    }
  })

  it('names each cascade that no cell hears', () => {
    const unheard = (stage, directions) =>
      readout(source, [stage], directions, ['cello']).notices.flatMap(
        (text) => /leaves out the (\w+) cascade/.exec(text)?.[1].toLowerCase() ?? [],
      )
    expect(unheard('cues', at(0, 135))).toEqual(['above'])
    expect(unheard('cues:above=0', at(0, 135))).toEqual([])
    expect(unheard('cues', [{ azimuthDeg: 0, elevationDeg: 90 }])).toEqual(['front', 'behind'])
    expect(unheard('cues:rightGainDb=0,above=0', at(-30, 135))).toEqual(['front'])
  })

  it('sees from the responses alone that a change misses every cell', () => {
    const overhead = request(source, ['cues:front=0,behind=0']).test
    expect(actsOnlyElsewhere(source, overhead, at(0, 90, 135))).toBe(true)
    expect(actsOnlyElsewhere(source, overhead, [{ azimuthDeg: 0, elevationDeg: 60 }])).toBe(false)
    expect(actsOnlyElsewhere(source, source, at(0))).toBe(false)
  })

  it('skips and flags what cannot be graded', () => {
    const respond = ({ azimuthDeg }) => [
      impulse(32, 4, azimuthDeg === 0 ? 0 : 1),
      impulse(32, 4, azimuthDeg > 30 ? 1 : 0),
    ]
    const deaf = viewOf(setOf(ringDirections(30, [0]), respond))
    const clips = [SHORT_CLIPS[0], { name: 'blip', samples: clip('cello', 0.3) }]
    const { odg, cells, loudspeakers, notices } = new Grader(clips).gradeAll(
      request(deaf, ['cues'], at(0, 30, 150)),
    )
    expect(cells.map((cell) => cell.odg !== null)).toEqual([false, false, true, false, true, false])
    expect(cells[0].flag).toMatch(/^Not graded: the reference is silent/)
    expect(cells[2].flag).toMatch(/^Right ear not graded/)
    expect(loudspeakers[0].odg).toBeNull()
    expect(odg).toBe(Math.min(cells[2].odg, cells[4].odg))
    expect(notices).toContainEqual(
      expect.stringMatching(/^2 cells \(blip\): not graded, the sound ends within/),
    )
  })

  it('refuses an unknown clip by name', () => {
    expect(() => readout(source, [], null, ['oboe'])).toThrow(
      'no clip named "oboe"; the clips are cello, cymbals',
    )
  })

  it('words and writes a grade', () => {
    expect([0.19, -0.7, -2, -3, -3.9].map(describeOdg).join('|')).toBe(
      'imperceptible|perceptible, not annoying|slightly annoying|annoying|very annoying',
    )
    expect([0.19, -0.654, -0.001, null].map((odg) => formatOdg(odg))).toEqual(['+0.19', '−0.65', '0.00', '–'])
  })
})
