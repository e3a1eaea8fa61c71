import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { SILENT_HOST_STATE } from '../../src/main/audio/protocol'
import { writeProject } from '../../src/main/files/project-file'
import { writeWav } from '../../src/main/files/wav/writer'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { newProject, projectSchema } from '../../src/shared/project/project'
import { designFilters, responseAt } from '../../src/shared/render/renderers/loudspeakers/filters'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { tone } from '../audio/tones'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { errorDb } from '../support/signals'

const cues = (gainDb) => ({ index: 2, stage: { type: 'cues', gainDb } })

async function ready(options?) {
  const main = startMain(options)
  await main.eventually('transport.canPlay').toBe(true)
  await main.poll(() => main.hostState().originalRenderer).not.toBeNull()
  return main
}

const slotsSince = (host, from) => [
  ...new Set(host.commands.slice(from).flatMap(({ changes = {} }) => Object.keys(changes))),
]

test('only the slots that changed are sent, and a new host gets them all and plays on', async () => {
  const main = await ready()
  const [first] = main.hosts
  const [before, from] = [main.hostState(), first.commands.length]
  await main.send('setMonitor', { volumeDb: -30 })
  await main.send('replaceStage', cues(9))
  await main.poll(() => main.hostState().personalRenderer).not.toEqual(before.personalRenderer)
  expect(slotsSince(first, from)).toEqual(['output', 'personalRenderer'])

  await main.send('play')
  await main.eventually('meters.positionSeconds').toBeGreaterThan(0.2)
  const [state, seconds] = [main.hostState(), main.view('meters.positionSeconds')]
  first.die()
  expect(main.said()).toEqual([expect.stringContaining('stopped unexpectedly')])
  await main.eventually('transport.playing').toBe(true)
  expect(main.hosts[1].commands.find(({ type }) => type === 'state').changes).toEqual(state)
  expect(Object.keys(state).sort()).toEqual(Object.keys(SILENT_HOST_STATE).sort())
  expect(main.hosts[1].commands.find(({ type }) => type === 'transport').seekSeconds).toBe(seconds)
  expect(main.said()).toEqual(['The audio device is back.'])
})

test('an edit is heard although the filter worker dies under it', async () => {
  const main = await ready()
  const before = main.hostState().personalRenderer
  main.workers.filters[0].hold()
  await main.send('replaceStage', cues(9))
  main.workers.filters[0].die()
  await main.poll(() => main.hostState().personalRenderer).not.toEqual(before)
  expect(main.hostState().personalRenderer.pairs).toHaveLength(8)
  expect(main.said()).toEqual([])
})

test('a project that opens during playback plays its own programme, never through filters for another', async () => {
  const main = await ready()
  const [programme, path] = ['stereo.wav', 'other.auricle'].map((name) => join(tempFolder(), name))
  writeWav(programme, { sampleRateHz: 48_000, channels: [tone(96_000), tone(96_000)] })
  await writeProject(path, { ...newProject(), programme: { kind: 'file', path: programme } })
  await main.send('play')
  await main.send('setChannel', { index: 2, solo: true, mute: false })
  await main.studio.openFile(path)
  await main.poll(() => main.hostState().personalRenderer?.pairs.length).toBe(2)
  await main.eventually('meters.peakDbfs.0').toBeGreaterThan(-40)
  expect([main.hosts.length, main.hostState().mix.silenced]).toEqual([1, [false, false]])
  let state = {}
  for (const { changes } of main.hosts[0].commands) {
    state = { ...state, ...changes }
    if (state.personalRenderer) expect(state.personalRenderer.pairs).toHaveLength(state.source.channels)
  }
})

test('a file that cannot be played leaves the programme as it was', async () => {
  const main = await ready()
  const path = join(tempFolder(), 'notes.wav')
  writeFileSync(path, 'These are not samples.')
  await main.studio.openFile(path)
  expect(main.said()).toEqual([expect.stringContaining('notes.wav')])
  expect([main.hostState().source.id, main.document.project.programme.id]).toEqual(['demo', 'demo'])
})

test('an edit is heard, and the head followed, before the grid is there', async () => {
  const main = await ready()
  await main.send('setTracking', { source: 'sliders' })
  await main.send('turnHead', { ...AHEAD, yawDeg: 60 })
  await main.poll(() => main.hostState().personalGrid).not.toBeNull()
  const { personalGrid } = main.hostState()
  const [from, release] = [main.hosts[0].commands.length, main.workers.jobs[0].hold()]
  await main.send('replaceStage', cues(9))
  await main.poll(() => main.hostState().personalGrid).toBeNull()
  const { stack } = main.document.project
  const view = applyStack(viewOf(main.source.loaded.set), stack)
  const atRest = designFilters(view, main.activities.current.loudspeakers.format)
  const centre = responseAt(view, { azimuthDeg: 300, elevationDeg: 0 }, 48_000).left.map(
    (tap) => tap * atRest.design.loudnessGain,
  )
  await main.poll(() => errorDb(main.hostState().personalRenderer.pairs[2].left, centre)).toBeLessThan(-100)
  // Filters for the head at rest without their grid would jump to the front.
  for (const { changes } of main.hosts[0].commands.slice(from))
    if (changes?.personalGrid === null) expect(changes.personalRenderer).not.toHaveProperty('design')
  release()
  await main.send('undo')
  await main.poll(() => main.hostState().personalGrid === personalGrid).toBe(true)
})

test('only the room that is heard follows the head, and the other catches up when it is switched to', async () => {
  const main = await ready()
  const roomsAfter = async (slot, ...intent) => {
    const [before, from] = [main.hostState()[slot], main.hosts[0].commands.length]
    await main.send(...intent)
    await main.poll(() => main.hostState()[slot] !== before).toBe(true)
    return slotsSince(main.hosts[0], from).filter((name) => name.endsWith('Room'))
  }
  const { measured: _, ...room } = main.document.project.room
  await roomsAfter('originalRoom', 'setRoom', { change: { ...room, enabled: true } })
  await main.send('setTracking', { source: 'sliders' })
  expect(await roomsAfter('personalRoom', 'turnHead', { ...AHEAD, yawDeg: 20 })).toEqual(['personalRoom'])
  await main.send('turnHead', { ...AHEAD, yawDeg: 21 })
  expect(await roomsAfter('originalRoom', 'hear', { set: 'original' })).toEqual(['originalRoom'])
})

test("the Lab's scene takes the headphones with the room, and hands them back where the programme was", async () => {
  const main = await ready()
  const { measured: _, ...room } = main.document.project.room
  await main.send('setRoom', { change: { ...room, enabled: true } })
  await main.send('seek', { seconds: 3 })
  await main.send('showPage', { page: 'scene' })
  await main.poll(() => main.hostState().personalRoom?.directions).toHaveLength(7)
  await main.poll(() => main.hostState().personalRenderer?.kind).toBe('format')
  expect(main.view('meters.positionSeconds')).toBe(0)
  await main.send('showPage', { page: null })
  expect([main.hostState().source.id, main.view('meters.positionSeconds')]).toEqual(['demo', 3])
})

test('snapshots are saved, and one undo goes back past the switches', async () => {
  const { document, send, said } = startMain()
  const { stack } = document.project
  await send('recallSnapshot', { slot: 'a' })
  expect(said()).toEqual([expect.stringContaining('A is empty')])
  await send('storeSnapshot', { slot: 'a' })
  document.edit({ stack: [] })
  await send('storeSnapshot', { slot: 'b' })
  document.edit({ stack: stack.slice(1) })
  for (const slot of ['a', 'b', 'a']) await send('recallSnapshot', { slot })
  expect(projectSchema.parse(JSON.parse(JSON.stringify(document.project)))).toMatchObject({
    stack,
    snapshots: { a: stack, b: [] },
  })
  document.undo()
  expect(document.project.stack).toEqual(stack.slice(1))
})

test('another programme clears the loop region, and an opened project keeps its own', async () => {
  const main = await ready()
  const loop = { enabled: true, region: { startSeconds: 1, endSeconds: 2 } }
  main.document.open({ ...newProject(), programme: { kind: 'built-in', id: 'walk' }, loop }, null)
  expect(main.hostState().loop).toEqual(loop)
  await main.send('chooseProgramme', { id: 'demo' })
  expect(main.hostState().loop).toEqual({ enabled: true, region: null })
})
