import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { dbToGain } from '../../src/shared/dsp/decibels'
import { smoothedLevels } from '../../src/shared/dsp/headphone-inverse'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { standardSweep } from '../../src/shared/measure/sweep'
import { axeFindings } from '../support/axe'
import { tempFolder } from '../support/folders'
import { BLOCK_FRAMES, earsToMeasure, LiveListener } from '../support/measuring'
import { needs } from '../support/needs'
import { RoomListener } from '../support/room-listener'
import { SINK_RATE_HZ, startSoundServer } from '../support/sound-server'
import { launchStudio, type Studio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

const THIRDS_HZ = Array.from({ length: 22 }, (_, third) => 125 * 2 ** (third / 3))

describe.runIf(needs('electron', 'sound'))('measuring, through a sound server', () => {
  test('a listener in a room comes back, though the studio is killed halfway', async () => {
    const person = new RoomListener(await earsToMeasure(true))
    const listener = new LiveListener(person, [1, 2, 3])
    const server = await startSoundServer({ input: 'microphones' })
    server.loopBack(BLOCK_FRAMES, (played) => listener.hear(played))
    const options = { env: server.env, userData: tempFolder(), width: 1280, height: 720 }
    let studio: Studio = await launchStudio(options)
    const press = (name: string | RegExp) => studio.page.getByRole('button', { name, exact: true }).click()
    const open = (name: string) => studio.page.getByRole('tab', { name, exact: true }).click()
    const statuses = async () => (await shown(studio, 'measure.session.takes')).map(({ status }) => status)
    async function tryLevel() {
      for (let presses = 0; !(await shown(studio, 'measure.session.canContinue')); presses++) {
        expect(presses).toBeLessThan(3)
        await send(studio, 'tryLevel', { change: 'none' })
      }
    }
    let firstTakeFrame = NaN
    /** Turns as the window asks. On a busy machine the loopback can break a take, which is then taken again. */
    async function recordUntil(isDone: (session) => boolean) {
      for (let presses = 0; ; await studio.page.waitForTimeout(100)) {
        const session = await shown(studio, 'measure.session')
        listener.follow(session)
        if (isDone(session)) return
        if (session.running) continue
        expect(++presses, JSON.stringify(session.takes.map(({ report }) => report?.faults))).toBeLessThan(4)
        if (session.takes[0].status !== 'good') firstTakeFrame = recording.frames()
        await press(/^Record/)
        await eventually(studio, 'measure.session.running').not.toBeNull()
      }
    }

    await studio.answerDialog(tempFolder())
    // The page offers no sweep this short.
    await send(studio, 'startMeasuring', { directions: 3, sweepSeconds: 2 })
    await studio.page.getByLabel('Loudspeaker’s output').selectOption('Output 2')
    const recording = await server.record()
    await press('Continue')
    await studio.page.waitForTimeout(100)
    for (const ear of EARS) {
      await studio.page.getByText(`beside your ${ear} ear`).waitFor()
      listener.rub(ear)
    }
    await studio.page.getByText('Left and right are correct').waitFor()
    listener.rub(null)
    await press('Continue')
    await studio.page.waitForTimeout(400)
    const firstSoundFrame = recording.frames()
    await studio.page.getByRole('region', { name: 'Level' }).waitFor()
    await tryLevel()
    await press('Continue')
    await studio.page.getByLabel('Countdown').fill('1')
    await studio.page.keyboard.press('Enter')
    await recordUntil(({ takes, running }) => takes[0].status === 'good' && running?.phase === 'sweep')
    const folder = await shown(studio, 'measure.session.folder')
    studio.app.process().kill('SIGKILL')
    await studio.close()

    // With the microphones live throughout, the outputs hold the bare sweep on one side and nothing else.
    const [other, loudspeaker] = await recording.stop()
    expect(other.some(Boolean) || loudspeaker.subarray(0, firstSoundFrame).some(Boolean)).toBe(false)
    const sweep = standardSweep(SINK_RATE_HZ, 2)
    const loud = (samples: ArrayLike<number>, from: number, least: number) => {
      while (from < samples.length && Math.abs(samples[from]) < least) from++
      return from
    }
    const start = loud(loudspeaker, firstTakeFrame, dbToGain(-48) / 2) - loud(sweep, 0, 0.5)
    let worst = 0
    for (let at = -2 * SINK_RATE_HZ; at < sweep.length + 2 * SINK_RATE_HZ; at++)
      worst = Math.max(worst, Math.abs(loudspeaker[start + at] / dbToGain(-48) - (sweep[at] ?? 0)))
    expect(worst).toBeLessThan(1e-6)

    studio = await launchStudio(options)
    await open('Measure')
    await press('Resume measuring')
    await press('Continue')
    await press('Skip this check')
    await studio.page.getByRole('region', { name: 'Level' }).waitFor()
    await tryLevel()
    await press('Continue')
    expect(await statuses()).toEqual(['good', 'waiting', 'waiting'])
    await press('Record')
    await studio.page.getByRole('button', { name: 'Stop' }).waitFor()
    await studio.page.keyboard.press('q')
    await eventually(studio, 'measure.session.running').toBeNull()
    expect(await statuses()).toEqual(['good', 'waiting', 'waiting'])
    await recordUntil(({ takes }) => takes.every(({ status }) => status === 'good'))
    expect(await axeFindings(studio)).toEqual([])
    await press('Continue')
    await press('Finish without headphones')
    await press('Use my room')
    await eventually(studio, 'source').toMatchObject({
      status: 'ready',
      name: expect.stringMatching(/^My room/),
    })
    await eventually(studio, 'transport.canPlay').toBe(true)

    const file = readdirSync(folder).find((name) => name.endsWith('.sofa'))!
    const room = viewOf((await readSofa(join(folder, file))).set)
    const errorsDb = room.positions.flatMap((direction, index) => {
      const truth = person.response({ ...direction, azimuthDeg: ((direction.azimuthDeg + 180) % 360) - 180 })
      return EARS.flatMap((ear) => {
        const [found, wanted] = [room.pair(index), truth].map((pair) =>
          smoothedLevels([pair[ear]], THIRDS_HZ, SINK_RATE_HZ),
        )
        return found.map((level, at) => 20 * Math.log10(level / wanted[at]))
      })
    })
    expect(errorsDb).toHaveLength(3 * 2 * THIRDS_HZ.length)
    // One gain serves the set.
    expect(Math.max(...errorsDb) - Math.min(...errorsDb)).toBeLessThan(0.5)
    expect(studio.errors).toEqual([])
  }, 240_000)
})
