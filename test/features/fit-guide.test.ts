import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { FIT_JOURNAL } from '../../src/main/features/fit/stored-fit'
import { Journal } from '../../src/main/session/journal'
import { FitSession } from '../../src/shared/models/fit/session'
import { standInDevice } from '../audio/stand-in'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'

const pathIn = ({ userFolder }) => join(userFolder, 'fit.journal')
const onDisk = (main) => Journal.find(pathIn(main), FIT_JOURNAL).state
const fitIn = (main) => main.document.project.stack.find(({ type }) => type === 'fit')

async function ready(options) {
  const main = startMain(options)
  await main.eventually('source.status').toBe('ready')
  return main
}

async function goTo(main, step) {
  for (let steps = 0; steps < 6 && main.view('fit.session.step') !== step; steps++)
    await main.send('continueFit')
  expect(main.view('fit.session.step')).toBe(step)
}

/** Returns the sound that was answered. */
async function answer(main, polarDeg) {
  await main.eventually('fit.session.canAnswer').toBe(true)
  const sound = main.hostState().source.sound.left.slice(6000, 6100)
  await main.send('answerFit', { turn: main.view('fit.session.turn'), polarDeg })
  return sound
}

const takeBack = (main) => main.send('takeBackFitAnswer', { turn: main.view('fit.session.turn') })

/** From a journal of version 1 with attentive answers. */
async function atResult(check = null) {
  const userFolder = tempFolder()
  const twin = new FitSession({ seed: 3 })
  while (twin.trials.length < 30) twin.answer(twin.next().polarDeg)
  const state = { seed: 3, trials: twin.trials, inherited: 0, wanted: 30, head: null, check }
  writeFileSync(pathIn({ userFolder }), `${JSON.stringify(state)}\n`)
  const main = await ready({ userFolder })
  await main.send('resumeFit')
  expect(main.view('fit.session')).toMatchObject({ step: 'result', outcome: { accepted: true } })
  return main
}

test('the hearing limit follows the press and the device, and reaches the stage and added trials', async () => {
  const device = standInDevice({ sampleRateHz: 32_000, takes: ({ sampleRateHz }) => sampleRateHz === 32_000 })
  const main = await ready({ device: { devices: [device] } })
  await main.send('startFit', { trials: 0, adding: false })
  await goTo(main, 'hearing')
  await main.eventually('transport.device.status').toBe('ready')
  await main.send('markFitHearing')
  expect(main.view('fit.session.hearing.highestHz')).toBeNull()
  await main.send('playFit')
  await main.poll(() => main.playback.meters.positionSeconds).toBeGreaterThan(0.4)
  await main.send('markFitHearing')
  expect(main.view('fit.session')).toMatchObject({ sounding: false, hearing: { highestHz: 14_000 } })
  await goTo(main, 'result')
  await main.send('endFit', { how: 'keep' })
  expect(fitIn(main).highestHz).toBe(14_000)
  await main.send('startFit', { trials: 5, adding: true })
  expect(onDisk(main).highestHz).toBe(14_000)
})

test('practice is not recorded, a skip brings another probe, and taking back survives a crash', async () => {
  const main = await ready()
  await main.send('startFit', { trials: 1, adding: false })
  await goTo(main, 'ready')
  await main.send('practiseFit')
  for (const polarDeg of [0, null, 90, 180]) await answer(main, polarDeg)
  expect(main.view('fit.session')).toMatchObject({ step: 'ready', practice: null, done: 0, skipped: 0 })
  await goTo(main, 'trial')
  expect(main.view('fit.session.canTakeBack')).toBe(false)
  await answer(main, null)
  const sound = await answer(main, 45)
  const lines = readFileSync(pathIn(main), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(lines.at(-1).trial.probe).not.toEqual(lines.at(-2).insideHead)
  expect(main.view('fit.session')).toMatchObject({ step: 'result', answers: 1, skipped: 1 })
  await takeBack(main)
  expect(main.view('fit.session')).toMatchObject({ step: 'trial', done: 0, canTakeBack: false })

  const next = await ready({ userFolder: main.userFolder })
  await next.send('resumeFit')
  await goTo(next, 'ready')
  expect(next.view('fit.session.practice')).toBeNull()
  await goTo(next, 'trial')
  expect(await answer(next, 135)).toEqual(sound)
  expect(onDisk(next).trials).toMatchObject([{ answerDeg: 135 }])
})

test('After on music has the filters and the room that play after Keep', async () => {
  const main = await atResult()
  main.document.edit({ room: { ...main.document.project.room, enabled: true } })
  await main.send('chooseForFit', { corrected: false })
  await main.send('hearFit', { side: 'before' })
  await main.poll(() => main.hostState().personalRenderer?.kind).toBe('loudspeakers')
  await main.poll(() => main.hostState().personalRoom).not.toBeNull()
  expect(main.hostState().heard).toBe('original')
  await main.send('hearFit', { side: 'after' })
  const { personalRenderer, personalRoom, originalRenderer, heard, source, output } = main.hostState()
  expect([heard, main.view('fit.music.heard')]).toEqual(['personal', 'after'])
  const printOf = (filters) =>
    filters?.pairs.map((pair) => pair && [...pair.left.slice(0, 2000).filter((_, at) => at % 50 === 0)])
  expect(printOf(originalRenderer)).not.toEqual(printOf(personalRenderer))
  await main.send('endFit', { how: 'keep' })
  expect(main.document.project.stack.filter(({ enabled }) => enabled)).toMatchObject([
    { type: 'fit', headphoneCorrection: { enabled: false } },
  ])
  await main.poll(() => printOf(main.hostState().personalRenderer)).toEqual(printOf(personalRenderer))
  await main.poll(() => printOf(main.hostState().personalRoom)).toEqual(printOf(personalRoom))
  expect(main.hostState()).toMatchObject({ source, output })
})

test('no check and no kept answers are dropped without asking', async () => {
  const main = await atResult({ seed: 5, of: 'another', answersDeg: [30, 60], wanted: 2 })
  const confirm = vi.spyOn(main.dialogs, 'confirm').mockResolvedValue(false)
  await main.send('chooseForFit', { enhanced: true })
  await main.send('checkFit')
  await goTo(main, 'trial')
  for (const polarDeg of [0, null, 90]) await answer(main, polarDeg)
  await takeBack(main)
  for (const intent of ['pauseFit', 'finishFit', 'checkFit', 'finishFit']) await main.send(intent)
  const { check, otherChecks } = main.view('fit.session.outcome')
  expect([check.before.trials + check.after.trials, check.inside.before + check.inside.after]).toEqual([1, 1])
  expect(otherChecks).toMatchObject([{ isOfThis: false }])
  await main.send('endFit', { how: 'keep' })
  expect(confirm.mock.lastCall[0]).toContain('1 other blind check')
  expect(fitIn(main)).toBeUndefined()
  confirm.mockResolvedValueOnce(true)
  await main.send('endFit', { how: 'keep' })
  expect(fitIn(main).blindCheck.before).toEqual(check.before)
  expect(main.document.project.stack.find(({ type }) => type === 'cues').enabled).toBe(true)

  await main.send('startFit', { trials: 0, adding: false })
  await goTo(main, 'result')
  await main.send('endFit', { how: 'later' })
  main.document.adjust({ programme: { kind: 'file', path: join(main.userFolder, 'missing.wav') } })
  await main.send('resumeFit')
  await main.send('hearFit', { side: 'after' })
  expect(main.hostState().source).toMatchObject({ kind: 'built-in', channels: 8 })
  await main.send('endFit', { how: 'keep' })
  expect(confirm.mock.lastCall[0]).toMatch(/30 answers dropped.*blind check/)
  expect(fitIn(main).trials).toHaveLength(30)
})
