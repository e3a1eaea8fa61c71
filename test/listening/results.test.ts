import { describe, expect, test } from 'vitest'
import { parse } from 'csv-parse/sync'
import { canPool } from '../../src/shared/listening/pooling'
import { abx } from '../../src/shared/listening/protocols/abx'
import { ORIGINAL, PERSONAL, roomConditions } from '../../src/shared/listening/protocols/choices'
import { fourLoudspeakers } from '../../src/shared/listening/protocols/four-loudspeakers'
import { frontOrBack } from '../../src/shared/listening/protocols/front-or-back'
import { reportHtml } from '../../src/shared/listening/report/report'
import { checksumOf, describePlayed, playedWith, type Run } from '../../src/shared/listening/run'
import { comparePair } from '../../src/shared/listening/scoring/pair'
import { scoreRun, scoreRuns } from '../../src/shared/listening/scoring/score'
import { trialsCsv } from '../../src/shared/listening/trials-csv'
import { roomSchema } from '../../src/shared/render/room/settings'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'
import { type Listener, simulatedRun } from '../support/listeners'

/** Swaps front and back in the first so many trials of each condition. */
function missing(...misses: number[]): Listener {
  const left = [...misses]
  return ({ condition, target }) => ({
    kind: 'direction',
    direction: left[condition]-- > 0 ? { ...target, azimuthDeg: 180 - target.azimuthDeg } : target,
  })
}

const cues = { ...defaultStage('cues'), gainDb: 6 }
const fit = { ...defaultStage('fit'), trials: [{ answerDeg: 123.456 }] }
const eqOf = (name: string, preampDb = -3) => ({
  name,
  channels: [{ preampDb, filters: [], curves: [] }],
  notes: [],
})
const fileOf = (path: string, digit = 'a') => ({ kind: 'file' as const, path, sha256: digit.repeat(64) })
const monitorEq = (eq) =>
  playedWith({ source: { kind: 'bundled' }, stack: [] }, { from: 'monitor', eq }).headphoneEq
const runOf = (more: Partial<Run> = {}, listener = missing(), protocol = frontOrBack) =>
  simulatedRun(protocol, listener, 1, { stack: [cues], headphoneEq: monitorEq(eqOf('Open')), ...more })

describe('any two conditions', () => {
  const single = { ...fourLoudspeakers, positions: fourLoudspeakers.positions.slice(0, 1), repeats: 24 }
  const run = runOf({}, missing(12, 10, 2, 0), single)
  const { comparisons } = scoreRun(run)

  test('a pair picked afterwards is corrected for all six', () => {
    const picked = comparePair([run], ['Cues ±10 dB', 'Cues ±5 dB'], comparisons)
    // scipy.stats.fisher_exact([[22, 2], [14, 10]])
    const p = 0.017336901733662577
    expect(picked.comparisons).toMatchObject([
      { p: expect.closeTo(p, 9), adjustedP: expect.closeTo(6 * p, 9), verdict: 'undecided' },
    ])
    expect(picked.comparisons[0].difference.value).toBeCloseTo(100 / 3)
    expect(picked.note).toMatch(/multiplied by 6.*p = 0\.017/)
    expect(reportHtml([run], -1, ['Cues ±10 dB', 'Cues ±5 dB'])).toContain(picked.note)
  })

  test('a planned pair keeps its verdict either way round, and anything but two conditions gives none', () => {
    expect(comparePair([run], ['No cues', 'Cues ±10 dB'], comparisons).comparisons).toEqual([comparisons[1]])
    expect(comparePair([run], ['No cues', 'No cues'], comparisons)).toBeNull()
    expect(comparePair([run], ['No cues', 'Other'], comparisons)).toBeNull()
  })
})

describe('a pool', () => {
  const rows = (runs: Run[]) => scoreRuns(runs).listeners[0]?.rows.map((row) => row.map(({ text }) => text))
  const inRoom = (sizeM: number) => ({
    ...frontOrBack,
    conditions: roomConditions(roomSchema.parse({ sizeM })),
  })

  test('shows each listener, with their own runs together', () => {
    const runs = [runOf({ listener: 'A' }, missing(15, 0)), runOf({ listener: '' }, missing(3, 6))]
    expect(rows([...runs, runOf({ listener: 'A' }, missing(9, 6))])).toEqual([
      ['A', '120', '60%', '90%'],
      ['Unnamed listener', '60', '90%', '80%'],
    ])
    expect(rows([runs[0], runs[0]])).toBeUndefined()
    const told = (listener: string, choices: string) =>
      runOf({ listener }, ({ condition }) => ({ kind: 'abx', choice: choices[condition] }), abx)
    expect(rows([told('A', 'AB'), told('B', 'BA')]).map((row) => row[3])).toEqual(['100%', '0%'])
  })

  test.each([
    ['stack (Personal)', { stack: [{ ...cues, behind: 0.5 }] }],
    ['source', { source: fileOf('/sets/own.sofa') }],
    ['headphone EQ', { headphoneEq: monitorEq(eqOf('Open', -4)) }],
    ['headphone EQ', { headphoneEq: monitorEq(null) }],
    ['level matching', { protocol: { ...frontOrBack, levels: 'conditions' } }],
    ['stack and equalisation', { protocol: { ...frontOrBack, equalised: true } }],
    ['room', { protocol: inRoom(5) }, { protocol: inRoom(9) }],
  ])('warns of another %s', (aspect, one, other = {}) => {
    const runs = [runOf(one), runOf(other)]
    expect(canPool(runs[0], runs[1])).toBe(true)
    expect(scoreRuns(runs).warnings).toEqual([expect.stringContaining(`differ in ${aspect}.`)])
    expect(reportHtml(runs)).toContain(`differ in ${aspect}.`)
  })

  test('does not warn of a moved file, a renamed EQ or a stage that nothing played', () => {
    const one = runOf({ source: fileOf('/a/own.sofa') })
    const stack = [cues, { ...defaultStage('bass'), enabled: false }]
    const other = runOf({ source: fileOf('C:\\b.sofa'), stack, headphoneEq: monitorEq(eqOf('Renamed')) })
    expect(scoreRuns([one, other]).warnings).toEqual([])
    expect(scoreRuns([one, { ...one, headphoneEq: undefined }]).warnings).toEqual([
      expect.stringContaining('not recorded for 1 of the 2'),
    ])
  })

  test('takes a stored "Unmodified" for "No cues", which alone keeps its name', () => {
    const conditions = fourLoudspeakers.conditions.with(0, {
      ...fourLoudspeakers.conditions[0],
      name: 'Unmodified',
    })
    const runs = [{ ...fourLoudspeakers, conditions }, fourLoudspeakers].map((each) =>
      runOf({}, missing(), each),
    )
    const firstRow = (some: Run[]) =>
      scoreRuns(some)
        .tables[0].rows[0].slice(0, 2)
        .map(({ text }) => text)
    expect(canPool(runs[0], runs[1])).toBe(true)
    expect([firstRow(runs), firstRow([runs[0]])]).toEqual([
      ['No cues', '48'],
      ['Unmodified', '24'],
    ])
  })
})

test.each([
  ['export', [15, 1], {}],
  ['export', [1, 15], { protocol: { ...frontOrBack, conditions: [PERSONAL, ORIGINAL] } }],
  ['fit', [1, 15], {}],
  ['fit', [15, 14], {}],
  ['fit', [15, 1], { stack: [] }],
  ['four-loudspeakers', [15, 14], { stack: [fit] }],
  ['outside-the-head', [1, 0], {}],
  ['more-trials', [11, 6], {}],
])('the step after Front or back is %s for %j misses', (action, misses, more) => {
  expect(scoreRun(runOf(more, missing(...misses))).nextStep.action).toBe(action)
})

test('the step after a pool of different stacks goes by the newest run', () => {
  const [helped, unclear] = [runOf({}, missing(25, 0)), runOf({}, missing(11, 6))]
  const actionOf = (runs: Run[]) => scoreRuns(runs).nextStep.action
  expect([actionOf([helped, unclear]), actionOf([{ ...helped, stack: [fit] }, unclear])]).toEqual([
    'export',
    'more-trials',
  ])
})

describe('what a condition played', () => {
  test('the checksum is FNV-1a', () => {
    // The published value for the one byte "1".
    expect(checksumOf(1)).toBe('340ca71c')
  })

  test('names the fit that No cues includes, and not the Cues that it leaves out', () => {
    const run = runOf({ stack: [fit, cues] }, missing(), fourLoudspeakers)
    expect(run.protocol.conditions.slice(0, 2).map((each) => describePlayed(each, run).summary)).toEqual([
      'MIT KEMAR · Fit (1 answer) · no room · headphone EQ: Open',
      'MIT KEMAR · Fit (1 answer) + Cues (5 dB) · no room · headphone EQ: Open',
    ])
  })

  test('an EQ that was not recorded is not none, and one in the stack reaches Original too', () => {
    const eqFor = (more: Partial<Run>, condition = ORIGINAL) =>
      describePlayed(condition, runOf(more)).headphoneEq
    const baked = { source: fileOf('baked.sofa'), headphoneEq: { from: 'source' as const } }
    expect([
      eqFor({ headphoneEq: undefined }),
      eqFor({ headphoneEq: monitorEq(null) }),
      eqFor({ headphoneEq: undefined, stack: [{ ...defaultStage('headphones'), eq: eqOf('Staged') }] }),
      eqFor(baked),
      eqFor(baked, { ...ORIGINAL, source: fileOf('other.sofa', 'b') }),
    ]).toEqual(['not recorded', 'none', 'Staged', 'baked into the source', 'none added'])
  })

  test('is in the CSV after the released columns and in the report, as text, without folders or answers', () => {
    const protocol = {
      ...frontOrBack,
      conditions: roomConditions(roomSchema.parse({ measured: fileOf('/private/@hall') })),
    }
    const more = {
      source: fileOf('/private/=a<i>.sofa'),
      stack: [fit],
      headphoneEq: monitorEq(eqOf('+cmd<i>')),
    }
    const run = runOf(more, missing(), protocol)
    const [csv, html] = [trialsCsv([run]), reportHtml([run])]
    const [header, ...rows] = parse(csv, { bom: true })
    expect(header.slice(0, 17).join()).toBe(
      'listener,test,date,seed,trial,condition,stimulus,targetAzimuthDeg,targetElevationDeg,answerAzimuthDeg,answerElevationDeg,rating,choice,responseSeconds,replays,roveDb,referenceCondition',
    )
    expect(rows.find((row) => row[5] === 'Personal in the room').slice(17, 24)).toEqual([
      "'=a<i>.sofa",
      'Fit (1 answer)',
      'direct',
      "'@hall, −3 dB",
      "'+cmd<i>",
      'positions',
      'no',
    ])
    expect(html).toContain('<td>@hall, −3 dB</td><td>+cmd&#60;i&#62;</td>')
    expect(csv + html).not.toMatch(/private|123\.456/)
    expect(html).not.toContain('<i>')
  })
})
