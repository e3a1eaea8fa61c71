import { appendFileSync, copyFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test } from 'vitest'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { bundledSetPath } from '../../src/main/files/resources'
import { convolve, energyOf } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { stackOf } from '../../src/shared/listening/protocol'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { shaped, whiteNoise } from '../../src/shared/listening/stimuli/signals'
import { planTrials } from '../../src/shared/listening/trials'
import { loudspeakerPairs } from '../../src/shared/render/renderers/loudspeakers/filters'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { axeFindings } from '../support/axe'
import { readingOf } from '../support/cheats'
import { findSound } from '../support/find-sound'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { switchesIn } from '../support/switches'
import { soundsOf } from '../support/test-sounds'
import { eventually, send, shown } from '../support/views'

const click = (studio, name) => studio.page.getByRole('button', { name, exact: true }).click()

/** The paper's protocol, cut to two conditions, two positions and one short stimulus. */
function shortened(protocol) {
  const stimulus = { ...protocol.stimuli[0], seconds: 0.15 }
  return {
    ...protocol,
    conditions: protocol.conditions.slice(0, 2),
    positions: protocol.positions.filter((_, at, all) => at === 0 || at === all.length - 1),
    stimuli: [
      stimulus.kind === 'programme' ? { ...stimulus, seconds: 1 } : { ...stimulus, silenceSeconds: 0 },
    ],
    repeats: protocol.id === 'abx' ? 2 : 1,
    practiceTrials: 0,
  }
}

async function start(studio, protocol) {
  await studio.page.getByRole('radio', { name: 'New test' }).click()
  await send(studio, 'editTest', { protocol })
  await click(studio, 'Start the test')
  await click(studio, 'Skip this check')
  await click(studio, 'The level is comfortable')
  await click(studio, 'Begin')
}

async function answer(studio, { answer: { kind } }, count) {
  for (let trial = 0; trial < count; trial++) {
    const turn = await shown(studio, 'test.session.turn')
    if (kind === 'abx') await click(studio, 'Hear X')
    await eventually(studio, 'test.session').toMatchObject({
      canAnswer: true,
      sounding: kind === 'abx' ? 'X' : null,
    })
    if (kind === 'pointing') for (const key of ['ArrowLeft', 'Enter']) await studio.page.keyboard.press(key)
    else await studio.page.getByRole('group', { name: 'Answers' }).getByRole('button').first().click()
    await eventually(studio, 'test.session.turn').not.toBe(turn)
  }
}

async function result(studio, { title }) {
  await eventually(studio, 'test.session').toBeNull()
  await studio.page
    .getByRole('region', { name: 'Result' })
    .getByRole('heading', { name: title, exact: true })
    .waitFor()
  expect(await studio.page.getByRole('region', { name: 'Verdict' }).innerText()).not.toMatch(
    /^$|NaN|undefined/,
  )
  return (await shown(studio, 'runs')).at(-1)
}

/** The engine is ahead of the device by its buffers. */
async function drained(recording) {
  const wanted = recording.frames() + 24_000
  await expect.poll(() => recording.frames(), { timeout: 10_000, interval: 20 }).toBeGreaterThan(wanted)
  return recording.stop()
}

describe.runIf(needs('electron', 'sound'))('listening tests', { timeout: 60_000 }, () => {
  const [loudspeakers, ...others] = PROTOCOLS.map(shortened)
  let server
  let studio

  afterEach(async () => {
    expect(studio.errors).toEqual([])
    expect((await shown(studio, 'notices')).filter(({ kind }) => kind === 'error')).toEqual([])
  })

  test('a run plays what it logs, tells the window nothing and survives a kill', async () => {
    server = await startSoundServer()
    const options = { env: server.env, userData: tempFolder(), width: 1280, height: 720 }
    const journal = join(options.userData, 'listening.journal')
    studio = await launchStudio(options)
    await send(studio, 'setQualitySettings', {
      clips: ['flute'],
      directions: [{ azimuthDeg: 30, elevationDeg: 0 }],
    })
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await studio.page.getByRole('tab', { name: 'Test' }).click()
    await start(studio, loudspeakers)
    const recording = await server.record()
    await answer(studio, loudspeakers, 1)

    // Between one trial and the next, with the sound playing, only the count may change.
    await eventually(studio, 'test.session').toMatchObject({ canAnswer: true, sounding: null })
    const secret = async () => {
      const { test, meters, transport, document } = await studio.page.evaluate(() =>
        window.auricle.snapshot(),
      )
      return {
        meters,
        transport,
        document,
        test: { ...test, session: { ...test.session, done: 0, turn: 0, secondsLeft: 0 } },
      }
    }
    const before = await secret()
    await studio.page.evaluate(() => {
      window.updated = []
      window.auricle.onView(({ name }) => window.updated.push(name))
    })
    await answer(studio, loudspeakers, 1)
    await eventually(studio, 'test.session').toMatchObject({ canAnswer: true, sounding: null })
    expect(await secret()).toEqual(before)
    const updated = await studio.page.evaluate(() => window.updated)
    expect(updated).toContain('test')
    expect(updated).not.toContain('meters')

    const beforeKill = await drained(recording)
    studio.app.process().kill('SIGKILL')
    await studio.close()
    appendFileSync(journal, '{"answer":{"tri')
    studio = await launchStudio(options)
    await click(studio, 'Skip this check')
    await click(studio, 'The level is comfortable')
    await eventually(studio, 'test.session').toMatchObject({ step: 'paused', done: 2, total: 4 })
    for (const { id, kind } of await shown(studio, 'notices'))
      if (kind === 'warning') await send(studio, 'dismissNotice', { id })
    const resumed = await server.record()
    await click(studio, 'Resume')
    await answer(studio, loudspeakers, 2)
    await click(studio, 'Show the result')
    const run = await result(studio, loudspeakers)
    const recorded = await drained(resumed)
    expect(run.answers.map(({ trial }) => trial)).toEqual(planTrials(run.protocol, run.seed))
    expect(run.gradesOdg[1]).toBeLessThan(run.gradesOdg[0])
    expect(existsSync(journal)).toBe(false)

    const source = viewOf((await readBundledSet()).set)
    const soundOf = ({ condition, target, noiseSeed }) => {
      const view = applyStack(source, stackOf(run.protocol.conditions[condition], run.stack, run.protocol))
      const [{ left, right }] = loudspeakerPairs(view, [target], 48_000)
      const noise = shaped(whiteNoise(0.15, noiseSeed), run.protocol.stimuli[0])
      // Between the fades that all conditions share.
      return [left, right].map((ear) => convolve(noise, ear).slice(480, 6000))
    }
    const [, second, interrupted, last] = run.answers.map(({ trial }) => trial)
    for (const [sound, trials] of [
      [beforeKill, [second, interrupted]],
      [recorded, [interrupted, last]],
    ]) {
      const found = trials.map((trial) => findSound(sound, soundOf(trial)))
      expect(found[0].frame).toBeLessThan(found[1].frame)
      for (const { errorDb } of found) expect(errorDb).toBeLessThan(-120)
      const [one, other] = found.map(({ frame }) =>
        readingOf(sound.map((ear) => ear.subarray(frame - 960, frame + 8000))),
      )
      expect(other.loudnessDb - one.loudnessDb).toBeCloseTo(trials[1].roveDb - trials[0].roveDb, 2)
    }
    expect(findSound(recorded, soundOf({ ...last, condition: 1 - last.condition })).errorDb).toBeGreaterThan(
      -30,
    )
  })

  test("a run on the user's SOFA file is checked, practised, paused, ended early and added to", async () => {
    const folder = tempFolder()
    copyFileSync(bundledSetPath(), join(folder, 'own.sofa'))
    await send(studio, 'editTest', {
      protocol: {
        ...loudspeakers,
        conditions: loudspeakers.conditions.slice(0, 1),
        practiceTrials: 1,
        mostReplays: 1,
      },
    })
    await studio.answerDialog(join(folder, 'own.sofa'))
    await send(studio, 'addTestSofa')
    await send(studio, 'startTest', { listener: '=1+1' })
    const check = await server.record()
    await click(studio, 'Play the noise')
    await eventually(studio, 'test.session').toMatchObject({ canAnswer: true, sounding: null })
    await click(studio, energyOf((await drained(check))[0]) > 0 ? 'Right ear' : 'Left ear')
    await eventually(studio, 'test.session.message').toMatch(/other ear/)
    expect(await axeFindings(studio)).toEqual([])
    await click(studio, 'Skip this check')
    await click(studio, 'The level is comfortable')
    await click(studio, 'Pause')
    await studio.page.getByText('Practice is paused').waitFor()
    await click(studio, 'The level is comfortable')
    await answer(studio, loudspeakers, 1)
    await click(studio, 'Begin')
    await eventually(studio, 'test.session').toMatchObject({ step: 'trial', canAnswer: true })
    for (let time = 0; time < 2; time++) await send(studio, 'playTest', { sound: 'main' })
    await answer(studio, loudspeakers, 1)
    await click(studio, 'Pause')
    await eventually(studio, 'test.session.step').toBe('paused')
    expect(await axeFindings(studio)).toEqual([])
    await send(studio, 'undo')
    await eventually(studio, 'notices').toContainEqual(expect.objectContaining({ kind: 'error' }))
    await click(studio, 'Finish with these answers')
    const own = await result(studio, loudspeakers)
    expect(own.answers).toMatchObject([{ replays: 1 }])
    expect(await shown(studio, 'test.setup.protocol')).toEqual(own.protocol)
    await send(studio, 'chooseTest', { id: 'abx' })
    await click(studio, 'Next listener')
    await eventually(studio, 'test.setup.protocol').toEqual(own.protocol)
    await send(studio, 'addTrials', { id: own.id })
    for (const name of ['Skip this check', 'The level is comfortable', 'Begin']) await click(studio, name)
    await answer(studio, loudspeakers, 1)
    await send(studio, 'endTest', { keep: true })
    await studio.answerDialog(join(folder, 'mine.auricle'))
    await send(studio, 'save')
    const { listening } = JSON.parse(readFileSync(join(folder, 'mine.auricle'), 'utf8'))
    expect(listening.map(({ answers }) => answers.length)).toEqual([4, 2])
    expect(listening[1].protocol.conditions[1].source.path).toBe('own.sofa')
  })

  test('ABX loops and switches in place, and Backspace takes back the last answer', async () => {
    const abx = { ...others.find(({ id }) => id === 'abx'), repeats: 1 }
    await start(studio, abx)
    await eventually(studio, 'test.session.step').toBe('trial')
    const recording = await server.record()
    for (const key of ['a', 'x', 'b', 'x', 'a']) {
      await studio.page.keyboard.press(key)
      await eventually(studio, 'test.session.sounding').toBe(key.toUpperCase())
      const wanted = recording.frames() + 19_200
      await expect.poll(() => recording.frames(), { timeout: 10_000, interval: 20 }).toBeGreaterThan(wanted)
    }
    const recorded = await drained(recording)
    await studio.page.keyboard.press('Space')
    await eventually(studio, 'test.session.sounding').toBeNull()
    await studio.page.keyboard.press('1')
    await studio.page.getByText('That was the last trial').waitFor()
    expect(await axeFindings(studio)).toEqual([])
    await studio.page.keyboard.press('Backspace')
    await studio.page.getByRole('button', { name: 'X is B' }).click()
    await click(studio, 'Show the result')
    const run = await result(studio, abx)
    expect(run.answers).toMatchObject([{ response: { choice: 'B' } }])

    const render = soundsOf(run.protocol, run.stack)
    const [a, b] = await Promise.all(
      [0, 1].map((condition) => render({ ...run.answers[0].trial, condition })),
    )
    const found = switchesIn(recorded, a, b, 4800)
    expect(found.loops).toBeGreaterThan(2)
    // Of the four switches, the two between like sounds leave no trace.
    expect(found.fadesMs).toHaveLength(2)
    for (const ms of found.fadesMs) expect(ms).toBeLessThanOrEqual(21)
    expect(found.steadyErrorDb).toBeLessThan(-110)
    expect(found.fadeErrorDb).toBeLessThan(-25)
    expect(Math.min(...found.dipsDb)).toBeGreaterThan(-10)
  })

  test.each(others)('$id runs to its result', async (protocol) => {
    await start(studio, protocol)
    await eventually(studio, 'test.session').toMatchObject({
      step: 'trial',
      canAnswer: protocol.id !== 'abx',
    })
    expect(await axeFindings(studio)).toEqual([])
    const total = await shown(studio, 'test.session.total')
    await answer(studio, protocol, total)
    await click(studio, 'Show the result')
    expect((await result(studio, protocol)).answers).toHaveLength(protocol.id === 'abx' ? 2 : 4)
  })
})
