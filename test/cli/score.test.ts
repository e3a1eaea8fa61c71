import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readTrialsFile, readTrialsFiles } from '../../src/main/files/trials-file'
import { abx } from '../../src/shared/listening/protocols/abx'
import { pointing } from '../../src/shared/listening/protocols/pointing'
import { trialsCsv } from '../../src/shared/listening/trials-csv'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { guesser, simulatedRun } from '../support/listeners'

const HEADER = 'condition,targetAzimuthDeg,targetElevationDeg,answerAzimuthDeg,answerElevationDeg'
const SEMICOLONS = HEADER.replaceAll(',', ';')
const folder = tempFolder()
const signed = (azimuthDeg) => (azimuthDeg > 180 ? azimuthDeg - 360 : azimuthDeg)

function saved(content: string | Buffer, name = 'trials.csv') {
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

test.each(['=1+1', '<b>', "'quoted", '@a;"b",c', '007'])('the name %s stays text and reads back', (name) => {
  const protocol = { ...pointing, conditions: [{ ...pointing.conditions[0], name }] }
  const run = simulatedRun(protocol, guesser(protocol), 1, { listener: name })
  const csv = trialsCsv([run])
  expect(csv).not.toMatch(/(^|,)"?([=@]|007)/m)
  expect(csv.split('\r\n')[0]).toContain('responseSeconds,replays')
  expect(csv.split('\r\n')[3]).toContain(',1.25,2,')
  expect(readTrialsFile(saved(csv)).trials).toEqual(
    run.answers.map(({ trial, response }) => ({
      condition: name,
      listener: name,
      stimulus: 'Pulsing noise',
      target: trial.target,
      answer: { ...response.direction, azimuthDeg: signed(response.direction.azimuthDeg) },
    })),
  )
})

test.each([
  ['semicolons and decimal commas', `\uFEFF${SEMICOLONS}\r\nZoë;30;-7,5;150,25;0\r\n;;;;\r\n`],
  ['closing sums', `${HEADER}\nZoë,30,-7.5,150.25,0\nTotal,30,-7.5,150.25,0\nMean:,30,-7.5,150.25,0`],
  ['a note after the sums', `${HEADER}\nZoë,30,-7.5,150.25,0\nTotal,30,-7.5,150.25,0\n# checked`],
  ['a code fence and wide digits', `\`\`\`csv\n${HEADER}\nZoë,３０,-7.5,150.25,0\n\`\`\``],
  ['quoted decimal commas', `${HEADER}\n"Zoë","30","-7,5","150,25","0"`],
  ['a title and a separator line', `sep=;\nMy "trials\n\n${SEMICOLONS}\nZoë;30°;−7,5;1,5025E+02;0`],
  ['UTF-16 and tabs', Buffer.from(`\uFEFF${HEADER}\nZoë,30,-7.5,150.25,0`.replaceAll(',', '\t'), 'utf16le')],
  ['Windows-1252', Buffer.from(`${HEADER}\rZoë, 30, -7.5, 150.25, 0`, 'latin1')],
  [
    'other headings',
    'ANSWERELEVATIONDEG,Answer azimuth (deg),x,Condition,target_elevation_deg,targetazimuthdeg\n0,150.25,,Zoë,-7.5,30',
  ],
])('reads %s', (_, content) => {
  expect(readTrialsFile(saved(content)).trials).toMatchObject([
    {
      condition: 'Zoë',
      target: { azimuthDeg: 30, elevationDeg: -7.5 },
      answer: { azimuthDeg: 150.25, elevationDeg: 0 },
    },
  ])
})

test.each([
  [
    `Title\n${HEADER}\n"a\nb",0,0,0,0\n\na,0,0,left,0`,
    /trials.csv, line 6: answerAzimuthDeg must be a number/,
  ],
  [`${HEADER}\na,30⁰,0,0,0`, /line 2: targetAzimuthDeg must be a number/],
  [`${HEADER}\na,0,91,0,0`, /line 2: targetElevationDeg must be a number from −90 to 90/],
  [`${HEADER}\na,0,0,0`, /line 2: answerElevationDeg is empty/],
  [`${HEADER}\na,30,5,0,10,0`, /line 2: there are 6 cells under 5 headings/],
  [`${HEADER}\na,0,0,0,0\n"a,0,0,0,0\na,0,0,0,0`, /line 3: a quotation mark/],
  [HEADER.replace(',answerElevationDeg', ''), /lacks the column answerElevationDeg/],
  [HEADER, /no trials/],
  [trialsCsv([simulatedRun(abx, guesser(abx))]), /only directions/],
])('refusal %# names the cause', (content, message) => {
  expect(() => readTrialsFile(saved(content))).toThrow(message)
})

test("the command takes the test's reference, whichever condition was heard first", async () => {
  const run = simulatedRun(pointing, guesser(pointing))
  const answers = run.answers.toSorted((a, b) => b.trial.condition - a.trial.condition)
  const { stdout } = await auricle(['score', saved(trialsCsv([{ ...run, answers }])), '--json'])
  expect(Object.keys(JSON.parse(stdout).conditions)[0]).toBe(pointing.conditions[0].name)
})

test('names that differ only in their kind of space are one name', async () => {
  const names = ['Set A', 'Set\u00a0A', 'Set\u202fA', 'Set \u200bA']
  const path = saved([HEADER, ...names.map((name) => `${name},30,0,30,0`)].join('\n'))
  const { stdout } = await auricle(['score', path, '--reference', names[1], '--json'])
  expect(JSON.parse(stdout).conditions).toEqual({ 'Set A': expect.objectContaining({ trials: 4 }) })
})

test('the command pools files by condition', async () => {
  const { code, stdout } = await auricle([
    'score',
    saved(`${HEADER}\n__proto__,30,0,150,0\nconstructor,90,0,80,0`, 'a.csv'),
    saved(`${SEMICOLONS}\n__proto__;-30;0;-30,0;5`, 'b.csv'),
    '--json',
  ])
  expect(code).toBe(0)
  expect(Object.entries(JSON.parse(stdout).conditions)).toMatchObject([
    [
      '__proto__',
      { trials: 2, frontBackPercent: 50, leftRightCorrelation: expect.closeTo(1), upDownCorrelation: null },
    ],
    ['constructor', { trials: 1, frontBackPercent: null, leftRightCorrelation: null }],
  ])
})

test('a closing total is left out with a warning, but a condition named Average is scored', () => {
  const path = saved(`${HEADER}\nOwn,0,0,0,0\nAverage,0,0,9,0\nAverage,0,0,8,0\nTotal,0,0,17,0`)
  const { trials, warnings } = readTrialsFile(path)
  expect(trials.map(({ condition }) => condition)).toEqual(['Own', 'Average', 'Average'])
  expect(warnings).toEqual([`${path}, line 5: the row sums up the others, so it is left out.`])
})

test('the command gives each listener, and warns where a condition did not always play the same', async () => {
  const protocol = { ...pointing, repeats: 1 }
  const runs = [1, 0.5].map((behind, at) =>
    simulatedRun(protocol, guesser(protocol), at, {
      listener: 'AB'[at],
      stack: [{ ...defaultStage('cues'), behind }],
    }),
  )
  const { stdout } = await auricle(['score', saved(trialsCsv(runs)), '--json'])
  expect(JSON.parse(stdout)).toMatchObject({
    listeners: { A: { Personal: { trials: 12 } }, B: { Personal: { trials: 12 } } },
    warnings: ['The trials of "Personal" differ in settings, but are scored together.'],
  })
})

test('a listener is one person in any letter case and across files, which is said', () => {
  const table = (...names) => [`listener,${HEADER}`, ...names.map((name) => `${name},A,0,0,10,0`)].join('\n')
  const files = readTrialsFiles([
    saved(table('ANNA', 'Anna', 'Ben'), 'one.csv'),
    saved(table('Anna'), 'two.csv'),
  ])
  expect(files.flatMap(({ trials }) => trials.map(({ listener }) => listener))).toEqual([
    'Anna',
    'Anna',
    'Ben',
    'Anna',
  ])
  expect(files.map(({ warnings }) => warnings)).toEqual([
    [expect.stringMatching(/"ANNA" is taken to be "Anna"/)],
    [],
  ])
})
