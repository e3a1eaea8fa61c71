import { describe, expect, test } from 'vitest'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { reportHtml } from '../../src/shared/listening/report/report'
import { trialsCsv } from '../../src/shared/listening/trials-csv'
import { scoreRun } from '../../src/shared/listening/scoring/score'
import { pointingFigures } from '../../src/shared/listening/scoring/pointing'
import type { TestResult } from '../../src/shared/listening/scoring/result'
import { guesser, simulatedRun } from '../support/listeners'

const protocolOf = (id: string) => PROTOCOLS.find((protocol) => protocol.id === id)!
const texts = ({ tables }: TestResult, table = 0) =>
  tables[table].rows.map((row) => row.map(({ text }) => text))

test('pointing figures, worked out on paper', () => {
  const figures = pointingFigures(
    [
      [30, 150],
      [30, 30],
      [-30, 330],
      [180, 180],
      [270, 200],
      [150, 90],
    ].map(([target, answer]) => ({
      condition: '',
      listener: '',
      stimulus: '',
      target: { azimuthDeg: target, elevationDeg: 0 },
      answer: { azimuthDeg: answer, elevationDeg: 0 },
    })),
  )
  expect(figures.frontBackPercent.value).toBe(20)
  expect(figures.frontToBackPercent.value).toBeCloseTo(100 / 3)
  expect(figures.backToFrontPercent.value).toBe(0)
  expect(figures.meanErrorDeg.value).toBeCloseTo((120 + 70 + 60) / 6)
  expect(figures.dispersionDeg.value).toBeCloseTo(60)
  // Targets 30, 30, −30, 0, −90, 30 against answers 30, 30, −30, 0, −20, 90.
  expect(figures.leftRightCorrelation.value).toBeCloseTo(7700 / Math.sqrt(11550 * (11200 - 1e4 / 6)), 9)
  expect(figures.upDownCorrelation.value).toBeNull()
})

test('front or back scores the centre apart from the sides', () => {
  // With Original, and only there, what is straight ahead is heard behind.
  const result = scoreRun(
    simulatedRun(protocolOf('front-or-back'), ({ target, condition }) => ({
      kind: 'direction',
      direction: condition === 0 && target.azimuthDeg === 0 ? { ...target, azimuthDeg: 180 } : target,
    })),
  )
  expect(result.tables[1].columns.slice(2, 6)).toEqual(['Left', 'Right', 'Centre', 'All'])
  expect(texts(result, 1).map((row) => row.slice(2, 6))).toEqual([
    ['0%', '0%', '50%', '17%'],
    ['0%', '0%', '0%', '0%'],
  ])
  expect(result.plots[1].series[2]).toMatchObject({
    name: 'Centre',
    estimates: [{ value: 50 }, { value: 0 }],
  })
})

describe('four loudspeakers', () => {
  /** Confuses front and back until the side's condition is reached. */
  const needing = (left: number, right: number, gradesOdg: (number | null)[]) =>
    scoreRun(
      simulatedRun(
        protocolOf('four-loudspeakers'),
        ({ target, condition }) => ({
          kind: 'direction',
          direction:
            condition >= (target.azimuthDeg > 0 ? left : right)
              ? target
              : { ...target, azimuthDeg: Math.sign(target.azimuthDeg) * 150 },
        }),
        1,
        { gradesOdg },
      ),
    )

  test('each side gets the gentlest gain that scores as well as the best', () => {
    const result = needing(1, 2, [0.19, -0.4, -0.9, -2])
    expect(texts(result)[1]).toEqual(['Cues ±5 dB', '24', '100%', '50%', '75%', '−0.40'])
    expect(texts(result, 1)[1].slice(2, 5)).toEqual(['0%', '50%', '25%'])
    expect(result.advice).toMatchObject({ apply: { leftGainDb: 5, rightGainDb: 10 }, offerMoreTrials: false })
  })

  test.each([-1.5, null])('a gain graded %s is never advised', (odg) => {
    const { advice } = needing(1, 2, [0.19, -0.4, odg, -2])
    expect(advice?.apply).toEqual({ leftGainDb: 5, rightGainDb: null })
    expect(advice?.right.sentence).toMatch(/±10 dB scored higher/)
  })

  test('a guesser of front or back, who hears the side, is advised a gain in at most 5% of runs', () => {
    const protocol = protocolOf('four-loudspeakers')
    const runs = Number(process.env.AURICLE_GUESSERS ?? 100)
    const advised = Array.from({ length: runs }, (_, seed) =>
      scoreRun(
        simulatedRun(
          protocol,
          ({ target }, random) => ({
            kind: 'direction',
            direction: random() < 0.5 ? target : { ...target, azimuthDeg: 180 - target.azimuthDeg },
          }),
          seed,
        ),
      ),
    ).filter(({ advice }) => advice.apply?.leftGainDb || advice.apply?.rightGainDb).length
    if (process.env.AURICLE_GUESSERS) process.stdout.write(`Front or back guessed: ${advised} of ${runs}\n`)
    expect(advised / runs).toBeLessThanOrEqual(0.05)
  })

  test('settings that cannot be told apart lead to more trials', () => {
    const { advice } = needing(4, 4, [0, 0, 0, 0])
    expect(advice).toMatchObject({ apply: null, offerMoreTrials: true })
    expect(advice?.left.sentence).toMatch(/cannot tell the settings apart/)
  })
})

test('grades are averaged for front and back', () => {
  const result = scoreRun(
    simulatedRun(protocolOf('five-grades'), ({ condition, target }) => ({
      kind: 'rating',
      rating: [3, 1, 4][condition] + (target.azimuthDeg === 0 ? 0 : 1),
    })),
  )
  expect(texts(result)[2]).toEqual(['Contrast', '12', '4.00', '5.00', '4.50'])
  expect(result.headline).toBe(
    'Contrast did better than Plain; Five bands did worse than Plain. Contrast did better than Five bands.',
  )
})

test.each([
  ['elevation', ['−45°', '45.0°', '0.0°'], ['All', '39.8°', '0.0°']],
  ['nine-azimuths', ['60° left', '60.0°', '0.0°'], ['All', '33.3°', '0.0°']],
])('%s: a smaller error is better', (id, first, all) => {
  const result = scoreRun(
    simulatedRun(protocolOf(id), ({ condition, target }) => ({
      kind: 'direction',
      direction: condition === 1 ? target : { azimuthDeg: 0, elevationDeg: 0 },
    })),
  )
  expect([texts(result)[0], texts(result).at(-1)]).toEqual([first, all])
  expect(result.comparisons[0].verdict).toBe('better')
})

test.each([
  [12, 2517, 'better'],
  [11, 6885, 'undecided'],
])('ABX with %i of 16', (hits, ways, verdict) => {
  const run = simulatedRun(protocolOf('abx'), ({ condition }, _, index) => ({
    kind: 'abx',
    choice: (condition === 0) === index < hits ? 'A' : 'B',
  }))
  expect(scoreRun(run).comparisons[0]).toMatchObject({ p: expect.closeTo(ways / 2 ** 16, 12), verdict })
  expect(scoreRun({ ...run, laterSeeds: [1] }).comparisons[0].sentence).toContain('allowing for 2 rounds')
})

describe.each(PROTOCOLS)('$title', (protocol) => {
  // The shuffled tests are slower than the exact ones.
  const runs = Number(
    process.env.AURICLE_GUESSERS ?? (['abx', 'loudspeakers'].includes(protocol.scoring) ? 400 : 100),
  )

  test(
    'a guesser is told "better", or advised a cue gain, in at most 5% of runs',
    () => {
      let told = 0
      for (let seed = 0; seed < runs; seed++) {
        const { comparisons, advice } = scoreRun(simulatedRun(protocol, guesser(protocol), seed))
        const isAdvised = Boolean(advice?.apply?.leftGainDb || advice?.apply?.rightGainDb)
        if (isAdvised || comparisons.some(({ verdict }) => verdict === 'better')) told++
      }
      if (process.env.AURICLE_GUESSERS) process.stdout.write(`${protocol.title}: ${told} of ${runs}\n`)
      expect(told / runs).toBeLessThanOrEqual(0.05)
    },
    Math.max(30_000, 100 * runs),
  )

  test('a run that was ended early has no broken figure', () => {
    const run = simulatedRun(protocol, guesser(protocol))
    for (const count of [0, 1, 5])
      expect(reportHtml([{ ...run, answers: run.answers.slice(0, count) }])).not.toMatch(
        /NaN|Infinity|undefined/,
      )
  })

  test('a difference of ratings stays within their scale', () => {
    const rated = PROTOCOLS.find(({ id }) => id === 'outside-the-head')
    const run = simulatedRun(rated, guesser(rated), 1)
    const answers = [
      [0, 1],
      [0, 5],
      [1, 3],
    ].map(([condition, rating]) => ({
      ...run.answers[0],
      trial: { ...run.answers[0].trial, condition },
      response: { kind: 'rating', rating },
    }))
    expect(scoreRun({ ...run, answers }).comparisons[0].difference).toEqual({ value: 0, low: -4, high: 4 })
  })

  test('a report names a measured room without its folder', () => {
    const renderer = {
      kind: 'room',
      room: { amountDb: 0, measured: { kind: 'file', path: '/home/private/hall.sofa' } },
    }
    const inRoom = { ...protocol, conditions: protocol.conditions.map((each) => ({ ...each, renderer })) }
    const html = reportHtml([simulatedRun(inRoom, guesser(inRoom), 1)])
    expect(html).toContain('hall.sofa')
    expect(html).not.toContain('private')
  })

  test('the trials file gives targets and answers in one range of azimuths', () => {
    const run = simulatedRun(protocol, guesser(protocol), 1)
    const [first] = run.answers
    const trial = { ...first.trial, target: { azimuthDeg: -60.1, elevationDeg: 0 } }
    const response = { kind: 'direction', direction: { azimuthDeg: 315, elevationDeg: 10 } }
    expect(trialsCsv([{ ...run, answers: [{ ...first, trial, response }] }])).toContain(',-60.1,0,-45,10,')
  })

  test('names stay text in a report that needs no other file', () => {
    const name = '<b>"x"&amp;'
    const named = {
      ...protocol,
      title: name,
      conditions: protocol.conditions.map((condition, index) => ({ ...condition, name: name + index })),
      stimuli: protocol.stimuli.map((stimulus) => ({ ...stimulus, name })),
    }
    const html = reportHtml([simulatedRun(named, guesser(named), 1, { listener: `=1+1${name}` })])
    expect(html).toContain('=1+1&#60;b&#62;&#34;x&#34;&#38;amp;')
    expect(html).toContain('<svg role="img"')
    expect(html).not.toMatch(/<b>|"x"|<script|src=|href=|url\(/)
  })
})
