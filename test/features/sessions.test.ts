import { expect, test } from 'vitest'
import { testCalls } from '../../src/main/features/listening/test-calls'
import { bundledSetPath } from '../../src/main/files/resources'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { peakOf } from '../audio/tones'
import { startMain } from '../support/main'

const FRONT_OR_BACK = PROTOCOLS.find(({ answer }) => answer.kind === 'choice')

async function startTest(main = startMain()) {
  await main.eventually('source.status').toBe('ready')
  await main.send('chooseTest', { id: FRONT_OR_BACK.id })
  await main.send('editTest', { protocol: { ...FRONT_OR_BACK, practiceTrials: 0 } })
  await main.send('startTest', { listener: 'Simulated' })
  return main
}

async function toFirstTrial(main) {
  for (const step of ['headphones', 'level', 'ready']) {
    await main.eventually('test.session.step').toBe(step)
    await main.send('continueTest')
  }
}

async function answer(main) {
  await main.eventually('test.session.canAnswer').toBe(true)
  const { turn, choices } = main.view('test.session')
  const payload = { turn, response: { kind: 'direction', direction: choices[0] } }
  await Promise.all([main.send('answerTest', payload), main.send('answerTest', payload)])
  expect(main.said()).toEqual([])
}

test('a blind run takes only the intents that it lists, and its refusal goes with it', async () => {
  const main = await startTest()
  const { project } = main.document
  await main.send('play')
  expect([main.said(), main.view('transport.playing')]).toEqual([[], false])
  await main.send('removeStage', { index: 0 })
  await main.send('startFit', { trials: 10, adding: false })
  await main.studio.openFile(bundledSetPath())
  expect([main.document.project === project, main.view('fit.session')]).toEqual([true, null])
  expect(main.said()).toEqual(['A listening test is under way, so finish or end it first.'])
  await main.send('endTest', { keep: false })
  expect(main.said()).toEqual([])
  await main.send('removeStage', { index: 0 })
  expect(main.document.project.stack).toHaveLength(2)
})

test('a blind trial has no dim, mono, limiter or meters, gets no louder, and the listener is told', async () => {
  const main = startMain()
  await main.send('setMonitor', { volumeDb: -5, dim: true, mono: true, limiter: true })
  await toFirstTrial(await startTest(main))
  expect(main.hostState()).toMatchObject({
    output: { volumeDb: -25, limiter: false },
    mix: { sumEars: false },
    loop: { enabled: false },
  })
  expect(main.said()).toEqual([expect.stringMatching(/Dim.*Mono.*limiter/)])
  await main.poll(() => main.playback.meters.shown.value.peakDbfs[0]).toBeGreaterThan(-90)
  expect(main.view('meters.peakDbfs')).toEqual([-Infinity, -Infinity])
})

test('the ear check hears the ear that was played, and Back leads to it again', async () => {
  const main = await startTest()
  expect(main.view('test.session.canGoBack')).toBe(false)
  await main.send('playTest', { sound: 'main' })
  for (let asked = 0; asked < 2; asked++) {
    await main.eventually('test.session.canAnswer').toBe(true)
    const side = peakOf(main.hostState().source.sound.left) > 0 ? 'left' : 'right'
    await main.send('answerHeadphones', { side })
  }
  expect(main.view('test.session')).toMatchObject({ step: 'level', message: null })
  await main.send('continueTest')
  for (const step of ['level', 'headphones', 'headphones']) {
    await main.send('backInTest')
    expect(main.view('test.session.step')).toBe(step)
  }
})

test('a test goes on after the job worker has died, with each answer counted once', async () => {
  const main = await startTest()
  await toFirstTrial(main)
  await answer(main)
  await main.send('pauseTest')
  await main.poll(() => main.workers.jobs[0].calls).toContain('gradeTest')
  main.workers.jobs[0].die()
  // This thread outlives the worker, so it is made to forget what a real one would have lost.
  testCalls.forgetTest()
  await main.send('continueTest')
  for (let count = 0; count < 4; count++) await answer(main)
  await main.send('endTest', { keep: true })
  expect(main.workers.jobs[1].calls).toContain('renderTrial')
  expect(main.view('runs')).toMatchObject([
    { answers: { length: 5 }, gradesOdg: expect.arrayContaining([expect.any(Number)]) },
  ])
  expect(main.said()).toEqual([])
})

test('a lost device pauses a trial, and the next launch goes on from the journal', async () => {
  const main = await startTest()
  await toFirstTrial(main)
  await answer(main)
  await main.eventually('test.session.sounding').toBe('main')
  main.hosts[0].die()
  expect(main.view('test.session')).toMatchObject({
    step: 'paused',
    message: expect.stringContaining('stopped'),
    done: 1,
  })

  const next = startMain({ userFolder: main.userFolder })
  await next
    .eventually('test.session')
    .toMatchObject({ step: 'headphones', done: 1, message: expect.stringContaining('from trial 2') })
})

test('a fit goes back through its set-up, and what a kept fit says goes with an undo', async () => {
  const main = startMain()
  await main.eventually('source.status').toBe('ready')
  await main.send('startFit', { trials: 2, adding: false })
  const walk = async (intent, ...steps) => {
    for (const step of steps) {
      await main.send(intent)
      expect(main.view('fit.session.step')).toBe(step)
    }
  }
  await walk('continueFit', 'headphones', 'level', 'hearing', 'head', 'ready')
  await walk('backInFit', 'head', 'hearing', 'level')
  await walk('continueFit', 'hearing', 'head', 'ready', 'trial')
  await walk('pauseFit', 'paused')
  await walk('continueFit', 'trial')
  for (const polarDeg of [0, 90]) {
    await main.eventually('fit.session.canAnswer').toBe(true)
    await main.send('answerFit', { turn: main.view('fit.session.turn'), polarDeg })
  }
  await main.send('endFit', { how: 'keep' })
  expect(main.document.project.stack.find(({ type }) => type === 'fit').trials).toMatchObject([
    { answerDeg: 0 },
    { answerDeg: 90 },
  ])
  expect(main.said()).toEqual([expect.stringContaining('The fit is in the stack')])
  await main.send('undo')
  expect(main.said()).toEqual([])
})
