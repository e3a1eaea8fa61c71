import { describe, expect, test } from 'vitest'
import { afterReference } from '../../src/shared/listening/after-reference'
import { FORMATS, PERSONAL } from '../../src/shared/listening/protocols/choices'
import { fiveGrades } from '../../src/shared/listening/protocols/five-grades'
import { fourLoudspeakers } from '../../src/shared/listening/protocols/four-loudspeakers'
import { frontOrBack } from '../../src/shared/listening/protocols/front-or-back'
import { nineAzimuths } from '../../src/shared/listening/protocols/nine-azimuths'
import { outsideTheHead } from '../../src/shared/listening/protocols/outside-the-head'
import { pointing } from '../../src/shared/listening/protocols/pointing'
import { scoreRun } from '../../src/shared/listening/scoring/score'
import { type Listener, simulatedRun } from '../support/listeners'

const level = (azimuthDeg: number) => ({ azimuthDeg, elevationDeg: 0 })
const perfect: Listener = ({ target }) => ({ kind: 'direction', direction: target })

describe('Five grades', () => {
  const grader: Listener = ({ condition }) => ({ kind: 'rating', rating: [3, 4, 5][condition] })

  test('compares Contrast with Five bands, in one family with the comparisons against Plain', () => {
    const { comparisons, headline } = scoreRun(simulatedRun(fiveGrades, grader))
    expect(
      comparisons.map(({ condition, reference, difference }) => [condition, reference, difference.value]),
    ).toEqual([
      ['Five bands', 'Plain', 1],
      ['Contrast', 'Plain', 2],
      ['Contrast', 'Five bands', 1],
    ])
    expect(comparisons[2].adjustedP).toBeCloseTo(3 * comparisons[2].p, 12)
    expect(headline).toMatch(/ Contrast did better than Five bands\.$/)
  })

  test('a stored run on the absolute scale keeps its two comparisons', () => {
    const stored = { ...fiveGrades, answer: { ...fiveGrades.answer, afterReference: undefined } }
    const { comparisons } = scoreRun(simulatedRun(stored, grader))
    expect(comparisons.map(({ p, adjustedP }) => adjustedP / p)).toEqual([2, 2])
  })

  test('a trial is the plain version, a pause and the graded one, with one noise and one rove', () => {
    const trial = { condition: 2, stimulus: 1, target: level(0), roveDb: 1, noiseSeed: 9 }
    const render = ({ condition, roveDb, noiseSeed }) => ({
      left: Float32Array.of(condition + 1, roveDb),
      right: Float32Array.of(noiseSeed, 0),
    })
    const { left, right } = afterReference(fiveGrades, trial, render)
    const heard = (ear: Float32Array) => [...ear.entries()].filter(([, sample]) => sample !== 0)
    expect(heard(left)).toEqual([
      [0, 1],
      [1, 1],
      [96_000, 3],
      [96_001, 1],
    ])
    expect(heard(right)).toEqual([
      [0, 9],
      [96_000, 9],
    ])
    expect(afterReference(outsideTheHead, { ...trial, stimulus: 0 }, render)).toEqual(render(trial))
  })
})

describe('judged against target azimuth', () => {
  test('has the right positive, and shows a listener who hears everything nearer the centre', () => {
    const [plot] = scoreRun(
      simulatedRun(nineAzimuths, ({ target, condition }) => ({
        kind: 'direction',
        direction: level(target.azimuthDeg / (condition + 1)),
      })),
    ).plots
    const targets = [-60, -45, -30, -15, 0, 15, 30, 45, 60]
    expect(plot).toMatchObject({
      categories: { 0: '60° left', 8: '60° right' },
      perfect: targets,
      series: [1, 2].map((by) => ({ estimates: targets.map((deg) => ({ value: deg / by })) })),
    })
  })

  test('averages answers either side of straight behind to behind', () => {
    const behind = { ...nineAzimuths, positions: [level(180)], repeats: 2, order: 'blocks' as const }
    const run = simulatedRun(behind, (_, __, at) => ({
      kind: 'direction',
      direction: level(at % 2 ? 170 : -170),
    }))
    expect(scoreRun(run).plots[0].series[0]).toMatchObject({ estimates: [{ value: -180 }] })
  })
})

describe('the table of the eight conditions', () => {
  const rowsOf = (conditions, listener = perfect) =>
    scoreRun(simulatedRun({ ...pointing, conditions, repeats: 1 }, listener))
      .tables.find(({ title }) => title.includes('eight'))
      ?.rows.map((row) => row.map(({ text }) => text))

  test('finds a condition by its renderer, and never takes Personal for direct convolution', () => {
    const rows = rowsOf([PERSONAL, { ...FORMATS[6], name: 'Mine' }], ({ target }) => ({
      kind: 'direction',
      direction: { ...target, azimuthDeg: 180 - target.azimuthDeg },
    }))
    expect(rows[6].slice(1)).toEqual(['1.00', '0.95', '1.00', '0.52', '100%', '33.3%'])
    expect(rows.map((row) => row[5]).join()).toBe('–,–,–,–,–,–,100%,–')
  })

  test('has condition 1 by default, and is left out where no format was played', () => {
    expect(
      rowsOf(pointing.conditions)
        .map((row) => row[5])
        .join(),
    ).toBe('0%,–,–,–,0%,–,–,–')
    expect(rowsOf([FORMATS[0], PERSONAL])).toBeUndefined()
  })
})

test.each([
  ['four loudspeakers', fourLoudspeakers.positions],
  ['front or back', frontOrBack.positions],
  ['a loudspeaker with no mirror image', [0, 180, 30, 150, -110, 90].map(level)],
])(
  'the guessing line for %s is what a simulated listener who hears only left and right scores',
  (_, positions) => {
    const sine = ({ azimuthDeg }) =>
      Math.sin((azimuthDeg * Math.PI) / 180)
        .toFixed(3)
        .replace('-0.000', '0.000')
    const protocol = { ...frontOrBack, conditions: [PERSONAL], positions, repeats: 200 }
    const { plots, tables } = scoreRun(
      simulatedRun(protocol, ({ target }, random) => {
        const alike = positions.filter((other) => sine(other) === sine(target))
        return { kind: 'direction', direction: alike[Math.floor(random() * alike.length)] }
      }),
    )
    // Three standard errors of 800 trials are 5 points.
    for (const at of [0, 1])
      expect(Math.abs(plots[at].chance - parseFloat(tables[at].rows[0].at(-2).text))).toBeLessThan(5)
  },
)
