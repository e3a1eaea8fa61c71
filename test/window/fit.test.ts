import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { convolve } from '../../src/shared/dsp/fft'
import { planCheck } from '../../src/shared/listening/fit-check'
import { fadeEdges, whiteNoise } from '../../src/shared/listening/stimuli/signals'
import { FitSession } from '../../src/shared/models/fit/session'
import { probePair } from '../../src/shared/models/fit/shaping/probe'
import { polarDistanceDeg } from '../../src/shared/models/listener/interaural'
import { axeFindings } from '../support/axe'
import { findSound } from '../support/find-sound'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

test.runIf(needs('electron', 'sound'))(
  'a fit plays its probes, survives a kill, is checked blind and kept; careless answers are not used',
  async () => {
    const server = await startSoundServer()
    const options = { env: server.env, userData: tempFolder(), width: 1280, height: 720 }
    const journal = join(options.userData, 'fit.journal')
    const records = () =>
      readFileSync(journal, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    let studio = await launchStudio(options)
    const click = (name) => studio.page.getByRole('button', { name, exact: true }).click()
    const session = () => eventually(studio, 'fit.session')

    async function open() {
      await send(studio, 'setQualitySettings', {
        clips: ['flute'],
        directions: [{ azimuthDeg: 30, elevationDeg: 0 }],
      })
      await send(studio, 'setMonitor', { bufferFrames: 2048 })
      await studio.page.getByRole('tab', { name: 'Fit' }).click()
    }
    async function setUp(begin, atHeadSize = async () => {}) {
      await session().toMatchObject({ step: 'eq' })
      await click('Continue')
      for (const name of ['Skip this check', 'The level is comfortable', 'Skip this step']) await click(name)
      await atHeadSize()
      await click('Continue')
      await click(begin)
    }
    async function point(polarDeg) {
      const dial = studio.page.getByRole('img', { name: /Circle round the head/ })
      await studio.page.locator('[aria-label="Trial"] .answer:not([aria-disabled="true"])').waitFor()
      const turn = await shown(studio, 'fit.session.turn')
      const { x, y, width, height } = await dial.boundingBox()
      const [radius, angle] = [0.39 * height, (polarDeg * Math.PI) / 180]
      await studio.page.mouse.click(
        x + width / 2 + radius * Math.cos(angle),
        y + height / 2 - radius * Math.sin(angle),
      )
      await eventually(studio, 'fit.session.turn').not.toBe(turn)
    }
    async function finish() {
      await click('Pause')
      await studio.page.getByRole('button', { name: 'Discard…' }).dblclick()
      await click('Do not discard')
      await click('Finish with these answers')
      await session().toMatchObject({ step: 'result' })
    }
    /** The window is never told the probe, so the test draws it again from the journal's seed. */
    async function answerProbes(twin, count, offsetDeg) {
      for (let trial = 0; trial < count; trial++) {
        const probe = twin.next()
        await point(probe.polarDeg + offsetDeg)
        const stored = records().at(-1).trial
        expect(stored.probe).toEqual(JSON.parse(JSON.stringify(probe)))
        expect(polarDistanceDeg(stored.answerDeg, probe.polarDeg + offsetDeg)).toBeLessThan(1.5)
        twin.answer(stored.answerDeg)
      }
    }

    await open()
    const stack = await shown(studio, 'document.project.stack')
    await click('Start the fit')
    await setUp('Skip the practice', async () => {
      await studio.page.getByRole('radio', { name: 'Tape measure' }).click()
      await session().toMatchObject({ head: { circumferenceCm: 57 } })
      expect(await axeFindings(studio)).toEqual([])
    })
    const { seed } = records()[0]
    const twin = new FitSession({ seed })
    await answerProbes(twin, 1, 0)
    await session().toMatchObject({ canAnswer: true, sounding: false, consistency: null })
    expect(await axeFindings(studio)).toEqual([])
    const recording = await server.record()
    await studio.page.keyboard.press('8')
    await session().toMatchObject({ done: 2, canAnswer: true, sounding: false })
    twin.answer(90)
    await answerProbes(twin, 1, 0)
    await session().toMatchObject({ done: 3, canAnswer: true, sounding: false })
    const recorded = await recording.stop()
    const soundOf = (probe) =>
      Object.values(probePair(probe, 48_000)).map((ear) =>
        convolve(fadeEdges(whiteNoise(0.35, (seed + 2) >>> 0)), ear),
      )
    expect(findSound(recorded, soundOf(twin.trials[2].probe)).errorDb).toBeLessThan(-60)
    expect(findSound(recorded, soundOf(twin.trials[1].probe)).errorDb).toBeGreaterThan(-30)

    studio.app.process().kill('SIGKILL')
    await studio.close()
    appendFileSync(journal, '{"trial":{"pro')
    studio = await launchStudio(options)
    await open()
    await click('Resume the fit')
    await setUp('Begin')
    await session().toMatchObject({ canAnswer: true })
    const dial = studio.page.getByRole('img', { name: /Circle round the head/ })
    await dial.click({ position: { x: 30, y: 30 } })
    await dial.click()
    await session().toMatchObject({ done: 3, skipped: 1, canAnswer: true })
    await studio.page.keyboard.press('Backspace')
    await session().toMatchObject({ done: 3, skipped: 0 })
    await answerProbes(twin, 27, 0)
    await finish()
    await click('Start the blind check')
    await click('Begin')
    const plan = planCheck(records().at(-1).change.check.seed).slice(0, 6)
    for (const { after, polarDeg } of plan) await point(after ? polarDeg : polarDeg + 180)
    await finish()
    const before = plan.filter(({ after }) => !after).length
    await eventually(studio, 'fit.session.outcome').toMatchObject({
      accepted: true,
      check: {
        before: { trials: before, quadrantErrors: before },
        after: { trials: 6 - before, quadrantErrors: 0 },
      },
    })
    expect(await shown(studio, 'document.project.stack')).toEqual(stack)
    expect(await axeFindings(studio)).toEqual([])
    await click('Keep')
    await session().toBeNull()
    const kept = await shown(studio, 'document.project.stack')
    expect(kept).toMatchObject([
      { type: 'fit', accepted: true, target: twin.result().target },
      { type: 'head-size', circumferenceCm: 57 },
      ...stack.map((stage) => ({ ...stage, enabled: stage.type !== 'cues' })),
    ])
    expect(kept[0].trials).toHaveLength(30)
    expect(kept[0].blindCheck).toMatchObject({
      before: { trials: before, quadrantErrors: before },
      after: { trials: 6 - before, quadrantErrors: 0 },
    })
    expect(existsSync(journal)).toBe(false)

    await click('Add 120 trials')
    await session().toMatchObject({ done: 30, total: 150 })
    await click('Cancel')
    await eventually(studio, 'fit').toEqual({ session: null, waiting: null, music: null })
    await send(studio, 'undo')
    expect(await shown(studio, 'document.project.stack')).toEqual(stack)

    await click('Start the fit')
    await setUp('Skip the practice')
    await answerProbes(new FitSession({ seed: records()[0].seed }), 20, 180)
    await finish()
    await studio.page.getByRole('heading', { name: 'Your answers were not used' }).waitFor()
    for (const name of ['Discard…', 'Discard the answers']) await click(name)
    await eventually(studio, 'fit').toEqual({ session: null, waiting: null, music: null })
    expect(await shown(studio, 'document.project.stack')).toEqual(stack)
    expect(studio.errors).toEqual([])
    expect((await shown(studio, 'notices')).filter(({ kind }) => kind === 'error')).toEqual([])
  },
  150_000,
)
