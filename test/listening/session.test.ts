import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { TEST_JOURNAL } from '../../src/main/features/listening/stored-test'
import { packageRoot } from '../../src/main/files/resources'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { Journal } from '../../src/main/session/journal'
import { abx } from '../../src/shared/listening/protocols/abx'
import { NOISE_BURST, ORIGINAL } from '../../src/shared/listening/protocols/choices'
import { frontOrBack } from '../../src/shared/listening/protocols/front-or-back'
import { pointing } from '../../src/shared/listening/protocols/pointing'
import { pendingTrials, planTrials } from '../../src/shared/listening/trials'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { ringDirections, syntheticSet } from '../support/signals'

const SHORT = {
  ...frontOrBack,
  conditions: [ORIGINAL],
  positions: frontOrBack.positions.slice(0, 4),
  repeats: 1,
  practiceTrials: 0,
  mostReplays: 0,
}

async function setUp(protocol) {
  const main = startMain()
  await main.eventually('source.status').toBe('ready')
  await main.send('chooseTest', { id: protocol.id })
  await main.send('editTest', { protocol })
  return main
}

async function toTrial(main) {
  await main.eventually('test.session.step').toBe('headphones')
  for (let step = 0; step < 3; step++) await main.send('continueTest')
  return main
}

async function start(protocol) {
  const main = await setUp(protocol)
  await main.send('startTest', { listener: 'Simulated' })
  return toTrial(main)
}

const heard = (main) => main.eventually('test.session.canAnswer').toBe(true)
const takeBack = (main) => main.send('takeBackTestAnswer', { turn: main.view('test.session.turn') })
/** Rises with every sound that is started. */
const serial = (main) => main.hostState().source.serial

async function answer(main, choice) {
  await heard(main)
  const { turn, choices } = main.view('test.session')
  await main.send('answerTest', { turn, response: { kind: 'direction', direction: choices[choice] } })
}

test('an answer is taken back without a replay, through a crash, and after the last trial', async () => {
  const first = await start(SHORT)
  expect(first.view('test.session.canTakeBack')).toBe(false)
  await answer(first, 0)
  await heard(first)
  const before = serial(first)
  await Promise.all([takeBack(first), takeBack(first)])
  expect(first.view('test.session')).toMatchObject({ done: 0, canAnswer: true, canTakeBack: false })
  expect(serial(first)).toBe(before)
  await answer(first, 1)
  const lines = readFileSync(join(first.userFolder, 'listening.journal'), 'utf8').trim().split('\n')
  expect(lines.map((line) => Object.keys(JSON.parse(line))[0])).toEqual([
    'run',
    'answer',
    'takeBack',
    'answer',
  ])

  const main = await toTrial(startMain({ userFolder: first.userFolder }))
  for (const choice of [1, 1, 0]) await answer(main, choice)
  expect(main.view('test.session')).toMatchObject({ step: 'answered', canTakeBack: true })
  const last = serial(main)
  await takeBack(main)
  expect(main.view('test.session')).toMatchObject({ step: 'trial', done: 3, canAnswer: true })
  await answer(main, 1)
  expect(serial(main)).toBe(last)
  await main.send('continueTest')
  await main.eventually('test.session').toBeNull()
  const [{ answers, seed }] = main.view('runs')
  const [takenBack, ...rest] = planTrials(SHORT, seed)
  const trials = answers.map(({ trial }) => trial)
  expect(answers.map(({ response }) => response.direction)).toEqual(Array(4).fill(SHORT.positions[1]))
  expect(trials.slice(1)).toContainEqual(takenBack)
  expect(trials.filter(({ noiseSeed }) => noiseSeed !== takenBack.noiseSeed)).toEqual(rest)
})

test('a pause costs a replay, and gives none that is not allowed', async () => {
  const main = await start({ ...SHORT, mostReplays: 1 })
  const playsAfterPause = async () => {
    await heard(main)
    const before = serial(main)
    await main.send('pauseTest')
    await main.send('continueTest')
    await heard(main)
    return serial(main) !== before
  }
  expect([await playsAfterPause(), await playsAfterPause()]).toEqual([true, false])
  expect(main.view('test.session')).toMatchObject({
    replaysLeft: 0,
    message: expect.stringContaining('No replay'),
  })
  await answer(main, 0)
  await main.send('endTest', { keep: true })
  expect(main.view('runs')[0].answers).toMatchObject([{ replays: 1 }])
})

test('a switch in ABX sends the host only its mix, whichever X is', async () => {
  const main = await start({ ...abx, stimuli: [NOISE_BURST], practiceTrials: 0 })
  await main.send('playTest', { sound: 'A' })
  const { source, loop } = main.hostState()
  const { commands } = main.hosts.at(-1)
  const sent = commands.length
  for (const sound of ['X', 'B']) {
    await main.send('playTest', { sound })
    main.hostState()
  }
  expect([source.channels, loop.enabled]).toEqual([6, true])
  expect(commands.slice(sent)).toEqual(
    [2, 1].map((place) => ({
      type: 'state',
      changes: { mix: { sumEars: false, silenced: [0, 0, 1, 1, 2, 2].map((at) => at !== place) } },
    })),
  )
})

test('a set of the horizontal plane is refused for heights, by name and direction', async () => {
  const main = await setUp({ ...pointing, conditions: [ORIGINAL] })
  const path = join(tempFolder(), 'ring.sofa')
  await writeSofa(path, syntheticSet({ directions: ringDirections(15, [0]), taps: 48 }))
  await main.studio.openFile(path)
  await main.eventually('source.status').toBe('ready')
  await main.send('startTest', { listener: '' })
  expect(main.view('test.session')).toBeNull()
  expect(main.said()).toContainEqual(
    expect.stringMatching(/"Original".*8 directions.*30° left, 30° down; .*160° left, 60° up\./),
  )
  const { protocol } = main.view('test.setup')
  await main.send('editTest', { protocol: { ...protocol, positions: frontOrBack.positions } })
  await main.send('startTest', { listener: '' })
  expect(main.view('test.session.step')).toBe('headphones')
})

test('a journal with take-backs opens whole, in the order that it had', () => {
  const path = join(tempFolder(), 'listening.journal')
  copyFileSync(join(packageRoot(), 'test/fixtures/listening-v2.journal'), path)
  const [opening, , , kept] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  const { state } = Journal.find(path, TEST_JOURNAL)
  expect(state).toMatchObject({
    ...opening,
    run: { ...opening.run, answers: [kept.answer] },
    takenBackAt: [0, 1],
  })
  expect(pendingTrials(state.run, state.takenBackAt).map(({ target }) => target.azimuthDeg)).toEqual([
    -30, 180, -150, 0, 150,
  ])
})
