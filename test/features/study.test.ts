import {
  copyFileSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { bundledSetPath, resourcePath } from '../../src/main/files/resources'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { frontOrBack } from '../../src/shared/listening/protocols/front-or-back'
import { pendingTrials } from '../../src/shared/listening/trials'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'

const clip = (name) => resourcePath('programme', `${name}.wav`)
const protocolOf = (main) => main.view('test.setup.protocol')
const edit = (main, change) => main.send('editTest', { protocol: { ...protocolOf(main), ...change } })
const errors = (main) => main.view('notices').flatMap(({ kind, text }) => (kind === 'error' ? [text] : []))

/** A folder with sets/b.sofa and sounds/voice.wav, and Front or back cut to four short trials of them. */
async function setUpStudy(main) {
  const folder = join(realpathSync(tempFolder()), 'Étude 1')
  for (const part of ['sets', 'sounds']) mkdirSync(join(folder, part), { recursive: true })
  const [set, sound] = [join(folder, 'sets/b.sofa'), join(folder, 'sounds/voice.wav')]
  copyFileSync(bundledSetPath(), set)
  copyFileSync(clip('flute'), sound)
  await main.send('chooseTest', { id: frontOrBack.id })
  await main.send('addTestSofa', undefined, set)
  await main.send('addTestSound', undefined, sound)
  const { conditions, stimuli, positions } = protocolOf(main)
  await edit(main, {
    conditions: [conditions[0], conditions.at(-1)],
    stimuli: [{ ...stimuli.at(-1), seconds: 0.1 }],
    positions: positions.slice(0, 2),
    repeats: 1,
    practiceTrials: 0,
  })
  return { folder, set, sound }
}

async function toTrials(main) {
  for (const step of ['headphones', 'level', /ready|paused/]) {
    await main.eventually('test.session.step').toMatch(step)
    await main.send('continueTest')
  }
}

async function answer(main, choice = 0) {
  await main.eventually('test.session.canAnswer').toBe(true)
  const { turn, choices } = main.view('test.session')
  await main.send('answerTest', { turn, response: { kind: 'direction', direction: choices[choice] } })
}

/** Without equalisers, which would have this one thread survey each set. */
async function startAndAnswer(main, count) {
  await edit(main, { equalised: false })
  await main.send('startTest', { listener: 'Simulated' })
  await toTrials(main)
  for (let at = 0; at < count; at++) await answer(main, at % 2)
}

async function useEq(main, gainDb) {
  const path = join(tempFolder(), `Phones ${gainDb}.txt`)
  writeFileSync(path, `Filter 1: ON PK Fc 1000 Hz Gain ${gainDb} dB Q 1\n`)
  await main.studio.openFile(path)
}

test('a study is set up, left, moved to another folder and finished on another machine', async () => {
  const here = startMain()
  const { folder, set } = await setUpStudy(here)
  copyFileSync(set, join(folder, 'sets/a.sofa'))
  await here.studio.openFile(join(folder, 'sets/a.sofa'))
  await useEq(here, -3)
  await here.send('saveTestSetup', undefined, join(folder, 'study.auricle-test'))
  await startAndAnswer(here, 2)
  await here.send('takeBackTestAnswer', { turn: here.view('test.session.turn') })
  await answer(here, 1)
  await here.send('pauseTest')
  await here.send('leaveTest')
  expect(here.view('test')).toMatchObject({ session: null, left: [{ done: 2, total: 4 }] })
  const [{ run: left, takenBackAt }] = here.document.project.leftTests
  expect(takenBackAt).toEqual([1])
  const shown = JSON.stringify(['test', 'document', 'runs'].map(here.view))
  for (const secret of [left.seed, left.answers[0].trial.noiseSeed])
    expect(shown).not.toContain(String(secret))
  await here.send('removeStage', { index: 2 })
  expect(here.document.project.stack).toHaveLength(2)
  await here.send('save', undefined, join(folder, 'study.auricle'))
  expect(errors(here)).toEqual([])
  await here.studio.close()

  const moved = join(realpathSync(tempFolder()), 'elsewhere')
  renameSync(folder, moved)
  const there = startMain()
  await there.studio.openFile(join(moved, 'study.auricle'))
  await there.send('resumeLeftTest', { id: there.view('test.left.0.id') })
  expect(there.view('headphones.chosen')).toMatchObject({ enabled: true, eq: { name: 'Phones -3' } })
  await toTrials(there)
  for (let at = 0; at < 2; at++) await answer(there)
  await there.send('continueTest')
  await there.eventually('test').toMatchObject({ session: null, left: [] })
  const [run, ...others] = there.view('runs')
  expect(others).toEqual([])
  expect(run).toMatchObject({ seed: left.seed, stack: left.stack, headphoneEq: { name: 'Phones -3' } })
  expect(run.source.path).toBe(join(moved, 'sets/a.sofa'))
  expect(run.answers.slice(0, 2)).toEqual(left.answers)
  expect(run.answers.slice(2).map(({ trial }) => trial)).toEqual(pendingTrials(left, takenBackAt))

  await there.studio.openFile(join(moved, 'study.auricle-test'))
  expect(there.view('test.setup')).toMatchObject({
    faults: [],
    protocol: { ...run.protocol, equalised: true },
  })
  expect(errors(there)).toEqual([])

  await useEq(there, -6)
  await there.send('removeHeadphoneEq', { name: 'Phones -3' })
  await there.send('addTrials', { id: run.id })
  expect(errors(there)).toEqual([expect.stringMatching(/heard with the headphone EQ Phones -3.*load it/)])
  expect(there.view('test.session')).toBeNull()
})

test('a left test outlives a crash, goes on only with the same files, and can be finished without them', async () => {
  const first = startMain()
  const { folder, set, sound } = await setUpStudy(first)
  await startAndAnswer(first, 1)
  await first.send('leaveTest')

  const main = startMain({ userFolder: first.userFolder })
  const { id } = main.view('test.left.0')
  expect(main.view('test.session')).toBeNull()
  renameSync(set, join(folder, 'b.sofa'))
  renameSync(sound, join(folder, 'voice.wav'))
  await main.send('resumeLeftTest', { id })
  expect(errors(main)).toEqual([
    expect.stringMatching(/^b\.sofa is missing from .*sets\. Locate it and 1 more/),
  ])
  await main.send('locateLeftTestFile', { id, index: 1 }, clip('cello'))
  expect(errors(main).at(-1)).toMatch(/^cello\.wav differs/)
  await main.send('locateLeftTestFile', { id, index: 0 }, join(folder, 'b.sofa'))
  expect([main.view('test.left.0.faults'), errors(main)]).toEqual([[], [expect.stringMatching(/^cello/)]])

  await useEq(main, -3)
  await main.send('resumeLeftTest', { id })
  expect(main.view('headphones.chosen.enabled')).toBe(false)
  await toTrials(main)
  await answer(main)
  await main.send('leaveTest')
  expect(main.view('test.left')).toMatchObject([{ id, done: 2 }])

  copyFileSync(clip('cello'), join(folder, 'voice.wav'))
  await main.send('resumeLeftTest', { id })
  expect(main.view('test')).toMatchObject({ session: null, left: [{ faults: [{ state: 'changed' }] }] })
  rmSync(folder, { recursive: true })
  await main.send('finishLeftTest', { id })
  expect([main.view('test.left'), main.view('runs')]).toMatchObject([[], [{ answers: { length: 2 } }]])
})

test('a set-up is kept across tests and a restart, and one that is replaced can be brought back', async () => {
  const first = startMain()
  await setUpStudy(first)
  const edited = protocolOf(first)
  expect(edited.equalised).toBe(true)
  await first.send('chooseTest', { id: 'abx' })
  await first.send('chooseTest', { id: frontOrBack.id })
  expect(protocolOf(first)).toEqual(edited)
  await first.studio.close()

  const main = startMain({ userFolder: first.userFolder })
  expect(protocolOf(main)).toEqual(edited)
  expect(main.view('test.choices').map(({ origin }) => origin === 'edited')).toEqual(
    PROTOCOLS.map(({ id }) => id === frontOrBack.id),
  )
  await main.send('restoreTest')
  expect(protocolOf(main)).toEqual(frontOrBack)
  await main.send('undoTestReplacement')
  expect(protocolOf(main)).toEqual(edited)
  await edit(main, { conditions: frontOrBack.conditions })
  expect([protocolOf(main).equalised, errors(main)]).toEqual([false, []])
})

test("an opened set-up's missing and changed files are named and mended, and a bad file changes nothing", async () => {
  const main = startMain()
  const { folder, set, sound } = await setUpStudy(main)
  const path = join(folder, 'study.auricle-test')
  await main.send('saveTestSetup', undefined, path)
  const [text, before] = [readFileSync(path, 'utf8'), protocolOf(main)]
  writeFileSync(path, text.slice(0, 300))
  await main.send('openTestSetup', undefined, path)
  expect([protocolOf(main), errors(main)]).toEqual([before, [expect.stringContaining('cut off')]])

  writeFileSync(path, text.replace(`"${frontOrBack.id}"`, '"mine"'))
  renameSync(set, join(folder, 'renamed.sofa'))
  copyFileSync(clip('cello'), sound)
  await main.send('openTestSetup', undefined, path)
  expect(main.view('test.choices').at(-1)).toMatchObject({ id: 'mine', origin: 'own' })
  expect(main.view('test.setup.faults')).toMatchObject([
    { name: 'b.sofa', state: 'missing' },
    { name: 'voice.wav', state: 'changed' },
  ])
  await main.send('locateTestFile', { index: 0 }, path)
  expect(main.view('test.setup.faults')).toHaveLength(2)
  await main.send('locateTestFile', { index: 0 }, join(folder, 'renamed.sofa'))
  await main.send('startTest', { listener: '' })
  expect([main.view('test.session'), errors(main).at(-1)]).toEqual([
    null,
    expect.stringMatching(/^voice.*changed/),
  ])
  await main.send('acceptTestFile', { index: 0 })
  expect(main.view('test.setup.faults')).toEqual([])
  expect(protocolOf(main).conditions[1].source.path).toBe(join(folder, 'renamed.sofa'))
  await main.send('restoreTest')
  expect(main.view('test.choices')).toHaveLength(PROTOCOLS.length)
})

test("a run's grade covers an EQ's region, as the grade in Shape does", async () => {
  const main = startMain()
  await main.send('removeStage', { index: 2 })
  const region = { azimuthDeg: 90, elevationDeg: 0 }
  await main.send('addStage', { stage: { type: 'eq', filters: [{ gainDb: -12, region }] } })
  await main.send('chooseTest', { id: frontOrBack.id })
  await edit(main, { positions: frontOrBack.positions.slice(0, 2), repeats: 1, practiceTrials: 0 })
  await startAndAnswer(main, 1)
  await main.send('endTest', { keep: true })
  await main.eventually('quality.status').toBe('done')
  const { odg } = main.view('quality.readout')
  expect(odg).toBeLessThan(0)
  expect(main.view('runs')[0].gradesOdg[1]).toBeCloseTo(odg, 6)
})
