import { copyFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { chooseFromMenu, eventually, send, shown } from '../support/views'

const lastNotice = async (studio) => (await shown(studio, 'notices')).at(-1)?.text

describe.runIf(needs('electron', 'sound'))('the window loses nothing', () => {
  test('to bad files, a moved source or a crash', async () => {
    const [folder, userData] = [tempFolder(), tempFolder()]
    const [ears, moved, cut, project] = ['mes öreilles.sofa', 'moved.sofa', 'cut.sofa', 'mine.auricle'].map(
      (name) => join(folder, name),
    )
    const bytes = readFileSync(bundledSetPath())
    copyFileSync(bundledSetPath(), ears)
    writeFileSync(cut, bytes.subarray(0, bytes.length / 2))

    let studio = await launchStudio({ userData, args: [ears] })
    await eventually(studio, 'source').toMatchObject({ status: 'ready', name: 'mes öreilles.sofa' })
    await eventually(studio, 'transport.device.status').toBe('unavailable')
    const before = await shown(studio, 'document.project')

    for (const kind of ['source', 'project', 'programme']) {
      await studio.answerDialog(cut)
      await send(studio, 'open', { kind })
      expect(await lastNotice(studio)).toContain('cut.sofa')
    }
    await send(studio, 'replaceStage', { index: 2, stage: { type: 'cues', gainDb: 900 } })
    expect(await lastNotice(studio)).toContain('gainDb')
    await studio.answerDialog(ears)
    await send(studio, 'exportAgain')
    expect(await lastNotice(studio)).toContain('is an input')
    expect(readFileSync(ears).equals(bytes)).toBe(true)
    expect(await shown(studio, 'document.project')).toEqual(before)
    expect(await shown(studio, 'source.name')).toBe('mes öreilles.sofa')

    await chooseFromMenu(studio, 'Save', project)
    await eventually(studio, 'document').toMatchObject({ name: 'mine.auricle', unsaved: false })
    await send(studio, 'replaceStage', { index: 2, stage: { type: 'cues', gainDb: 11 } })
    const recovery = join(userData, 'recovery.auricle')
    await expect
      .poll(() => existsSync(recovery) && readFileSync(recovery, 'utf8'), { timeout: 20_000 })
      .toMatch(/"gainDb": 11/)
    studio.app.process().kill('SIGKILL')
    await studio.close()

    renameSync(ears, moved)
    studio = await launchStudio({ userData })
    await eventually(studio, 'source').toMatchObject({ status: 'unavailable', name: 'mes öreilles.sofa' })
    await studio.page.getByText('There is no set to grade').waitFor()
    expect(await shown(studio, 'document')).toMatchObject({ name: 'mine.auricle', unsaved: true })
    expect(await shown(studio, 'document.project.stack.2.gainDb')).toBe(11)
    await studio.answerDialog(moved)
    await send(studio, 'locateSource')
    await eventually(studio, 'source').toMatchObject({ status: 'ready', name: 'moved.sofa' })
    await send(studio, 'save')
    expect(JSON.parse(readFileSync(project, 'utf8')).source.path).toBe('moved.sofa')
    await studio.close()
    expect(existsSync(recovery)).toBe(false)
  }, 180_000)

  test('to a device that vanishes while playing', async () => {
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env })
    await eventually(studio, 'transport.canPlay').toBe(true)
    await send(studio, 'play')
    await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(0.2)
    await server.stop()
    await eventually(studio, 'transport.device.status').toBe('unavailable')

    await send(studio, 'replaceStage', { index: 2, stage: { type: 'cues', gainDb: 8 } })
    await server.restart()
    await send(studio, 'reconnectDevice')
    await eventually(studio, 'transport.canPlay').toBe(true)
    const recording = await server.record()
    await send(studio, 'play')
    await expect.poll(() => recording.frames(), { timeout: 20_000 }).toBeGreaterThan(48_000)
    const [left] = await recording.stop()
    expect(left.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0)).toBeGreaterThan(1e-3)
    expect(await shown(studio, 'document.project.stack.2.gainDb')).toBe(8)
    await studio.close()
  }, 180_000)
})
