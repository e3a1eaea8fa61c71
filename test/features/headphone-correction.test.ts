import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { HEADPHONE_CORRECTION_REMARK } from '../../src/shared/export/headphone-correction'
import { presetOf } from '../../src/shared/export/targets'
import { EARS, type HrtfSet, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { magnitudeDbAt } from '../../src/shared/hrtf/measures'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { reportHtml } from '../../src/shared/listening/report/report'
import type { Findings } from '../../src/shared/models/fit/data'
import { certaintySentence, habitSentences } from '../../src/shared/models/fit/findings-text'
import { BAND_CENTRES_HZ } from '../../src/shared/models/listener/bands'
import { checkStage, formatStage, parseStage } from '../../src/shared/stages/stack/stage-text'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { guesser, simulatedRun } from '../support/listeners'
import { startMain } from '../support/main'
import { ringDirections, syntheticSet } from '../support/signals'

const gainsDb = BAND_CENTRES_HZ.map(
  (_, band) => 4 * Math.exp(-((band - 18) ** 2) / 4) - 3 * Math.exp(-((band - 24) ** 2) / 4),
)
const findings: Findings = {
  habits: ['front-as-back', 'horizon'],
  levelPercent: 62,
  frontAsBackPercent: 31,
  backAsFrontPercent: 5,
  uncertaintyDb: { before: 2.61, after: 1.87 },
}
const trials = [{ probe: { polarDeg: 0, levelsDb: Array(56).fill(0) }, answerDeg: 171 }]
const sound = { type: 'fit', headphoneCorrection: { gainsDb, enabled: true } }
const fit = checkStage({ ...sound, trials, findings, highestHz: 13_579 })
const RECORDS = /answerDeg|13579|highestHz|habits/

const folder = tempFolder()
const source = join(folder, 'head.sofa')
await writeSofa(source, syntheticSet({ directions: ringDirections(45, [-30, 0, 30, 60, 90]) }))

/** How far `second` is from `first` less the correction, at the worst band, ear and direction. */
function worstErrorDb(first: HrtfSet, second: HrtfSet): number {
  const errorsDb = [...first.positions.keys()].flatMap((index) =>
    EARS.flatMap((ear) => {
      const [withDb, withoutDb] = [first, second].map((set) =>
        magnitudeDbAt(viewOf(set).pair(index)[ear], set.sampleRateHz, Float32Array.from(BAND_CENTRES_HZ)),
      )
      return gainsDb.map((db, band) => Math.abs(withDb[band] - withoutDb[band] - db))
    }),
  )
  return Math.max(...errorsDb)
}

test('personalize leaves out the correction and nothing else, and says when it is in', async () => {
  const project = join(folder, 'mine.auricle')
  const stack = [fit, { type: 'diffuse-field' }]
  writeFileSync(
    project,
    JSON.stringify({ format: 'auricle-project', version: 2, source: { kind: 'bundled' }, stack }),
  )
  async function exported(name: string, ...flags: string[]) {
    const path = join(folder, name)
    const { stdout } = await auricle([
      'personalize',
      source,
      '--project',
      project,
      '-o',
      path,
      '--json',
      ...flags,
    ])
    const { set } = await readSofa(path)
    expect(stdout + JSON.stringify(set.metadata)).not.toMatch(RECORDS)
    return { set, remarks: JSON.parse(stdout).remarks }
  }
  const [whole, bare] = await Promise.all([
    exported('whole.sofa'),
    exported('bare.sofa', '--no-headphone-correction'),
  ])
  expect(worstErrorDb(whole.set, bare.set)).toBeLessThan(0.05)
  expect(whole.remarks).toContain(HEADPHONE_CORRECTION_REMARK)
  expect(bare.remarks).not.toContain(HEADPHONE_CORRECTION_REMARK)
  expect(whole.set.metadata.History).toContain('stage fit (1 answer, with headphone correction)')
  expect(bare.set.metadata.History).toContain('stage fit (1 answer)')
})

test("the window's export does the same, repeats the choice, and leaves the stack alone", async () => {
  const main = startMain()
  await main.studio.openFile(source)
  await main.eventually('source.name').toBe('head.sofa')
  await main.send('addStage', { stage: fit })
  const { stack } = main.document.project
  const [whole, bare, again] = ['whole', 'bare', 'again'].map((name) => join(tempFolder(), `${name}.sofa`))
  const choice = { settings: presetOf('sofa'), room: false, headphoneEq: false, layout: null }
  await main.send('exportSet', choice, whole)
  expect(main.said().at(-1)).toContain(HEADPHONE_CORRECTION_REMARK)
  await main.send('exportSet', { ...choice, headphoneCorrection: false }, bare)
  expect(main.said().at(-1)).toBe('Exported bare.sofa.')
  await main.send('exportAgain', undefined, again)
  const [wholeSet, bareSet, againSet] = await Promise.all(
    [whole, bare, again].map(async (path) => (await readSofa(path)).set),
  )
  expect(worstErrorDb(wholeSet, bareSet)).toBeLessThan(0.05)
  expect(againSet.responses).toEqual(bareSet.responses)
  expect(main.document.project.stack).toEqual(stack)
})

test("a fit's text and a test's report hold its sound, and nothing of its listener", () => {
  expect(parseStage(formatStage(fit))).toEqual(checkStage(sound))
  const [protocol] = PROTOCOLS
  const report = reportHtml([simulatedRun(protocol, guesser(protocol), 1, { stack: [fit] })])
  expect(report).toContain('headphoneCorrection')
  expect(report).not.toMatch(RECORDS)
})

test('the findings name only the habits that were found, and claim no certainty that was not gained', () => {
  const text = habitSentences(findings).join(' ')
  expect(text).toMatch(/about 30% of frontal sounds behind you\..*near ear height.*do not enter the sound/)
  expect(text).not.toContain('rear sounds')
  expect(habitSentences({ ...findings, habits: [] })).toEqual([expect.stringContaining('no clear habit')])
  expect(certaintySentence(findings)).toMatch(/±1\.9 dB.*against ±2\.6 dB/)
  expect(certaintySentence({ ...findings, uncertaintyDb: { before: 2.61, after: 2.58 } })).toContain(
    'no better',
  )
})
