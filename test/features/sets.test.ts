import { renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { openSource } from '../../src/main/files/sets/source-file'
import { writeWav } from '../../src/main/files/wav/writer'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { designFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { checkStage } from '../../src/shared/stages/stack/stage-text'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { fillWithEars, modelEars, simulatedTrials } from '../support/model-ears'
import { impulse, ringDirections, setOf, syntheticSet } from '../support/signals'

const directions = ringDirections(30, [0, 90])
const SETS = { s1: 64, s4: 80, s5: 96, 'Zoë 10': 112 }
const setNamed = (name) => syntheticSet({ directions, taps: SETS[name] })

/** This thread does every worker's work, so the first source is small too. */
async function startSmall(options) {
  const path = join(tempFolder(), 'first.sofa')
  await writeSofa(path, syntheticSet({ directions, taps: 48 }))
  const { source } = await openSource(path)
  const main = startMain(options)
  main.document.open({ ...main.document.project, source }, null)
  return main
}

/** Four good sets, with a damaged and a silent one after the first. */
async function browsing() {
  const folder = tempFolder()
  for (const name of Object.keys(SETS)) await writeSofa(join(folder, `${name}.sofa`), setNamed(name))
  writeFileSync(join(folder, 's2.sofa'), 'not a set')
  await writeSofa(
    join(folder, 's3.sofa'),
    setOf(directions, () => [new Float64Array(64), new Float64Array(64)]),
  )
  const main = await startSmall()
  await main.eventually('transport.canPlay').toBe(true)
  await main.send('addSetFolder', undefined, folder)
  const entry = (name) => main.view('sets.entries').find((each) => each.name === name)
  return {
    ...main,
    folder,
    entry,
    choose: (intent, name) => main.send(intent, { id: entry(name).id }),
    async steps(intent, count) {
      const names = []
      while (names.length < count)
        names.push(await main.send(intent).then(() => main.view('source.name').slice(0, -5)))
      return names
    },
    pairsOf: (name, stack = []) =>
      designFilters(applyStack(viewOf(setNamed(name)), stack), main.activities.current.loudspeakers.format)
        .pairs,
  }
}

test('next and previous pass over bad files with no gap in the sound, as one undo step', async () => {
  const main = await browsing()
  const [before, sent] = [main.document.project, main.hosts[0].commands.length]
  expect(await main.steps('nextSet', 5)).toEqual(['s1', 's4', 's5', 'Zoë 10', 's1'])
  expect(await main.steps('previousSet', 2)).toEqual(['Zoë 10', 's5'])
  expect(main.hostState().personalRenderer.pairs).toEqual(main.pairsOf('s5', before.stack))
  expect(main.hostState().originalRenderer.pairs).toEqual(main.pairsOf('s5'))
  expect(
    main.hosts[0].commands.slice(sent).filter(({ changes }) => changes?.personalRenderer === null),
  ).toEqual([])
  expect([main.entry('s2').problem, main.entry('s3').problem]).toEqual([
    expect.stringMatching(/^It is not/),
    expect.stringContaining('silent'),
  ])
  expect([main.said(), main.settings.values.recentFiles]).toEqual([[], []])

  await main.choose('auditionSet', 's2')
  expect([main.said(), main.view('source.name')]).toEqual([[expect.stringContaining('s2.sofa')], 's5.sofa'])
  await main.send('undo')
  expect([main.document.project, main.view('document.canUndo')]).toEqual([before, false])
})

test('a prefetched set is heard while no worker answers, and a held key reads only where it ends', async () => {
  const main = await browsing()
  const calls = (name) => main.workers.jobs[0].calls.filter((each) => each === name).length
  await main.choose('auditionSet', 's4')
  await main.poll(() => main.entry('s2').problem).toBeDefined()
  const releases = [main.workers.jobs[0].hold(), main.workers.filters[0].hold()]
  await main.send('nextSet')
  expect(main.hostState().personalRenderer.pairs).toEqual(main.pairsOf('s5', main.document.project.stack))

  for (let copy = 0; copy < 40; copy++) await writeSofa(join(main.folder, `t${copy}.sofa`), setNamed('s1'))
  releases.forEach((release) => release())
  await main.send('listSets', { retry: false })
  const [release, designed] = [main.workers.jobs[0].hold(), calls('designSet')]
  const presses = Array.from({ length: 30 }, () => [main.send('nextSet'), main.view('sets')][0])
  expect(main.view('sets.pendingId')).toBe(main.entry('t29').id)
  release()
  await Promise.all(presses)
  expect(main.view('source.name')).toBe('t29.sofa')
  expect(calls('designSet') - designed).toBeLessThan(5)
})

test('stepping follows the search and the favourites, which the machine keeps', async () => {
  const main = await browsing()
  await main.send('filterSets', { search: ' 10 ZOE' })
  expect(await main.steps('nextSet', 2)).toEqual(['Zoë 10', 'Zoë 10'])
  await main.send('toggleFavouriteSet')
  await main.choose('toggleFavouriteSet', 'Zoë 10')
  await main.send('filterSets', { search: '' })
  for (const name of ['s1', 's5']) await main.choose('toggleFavouriteSet', name)
  await main.send('filterSets', { favouritesOnly: true })
  expect(await main.steps('previousSet', 3)).toEqual(['s5', 's1', 's5'])
  await main.studio.close()

  const again = await startSmall({ userFolder: main.userFolder })
  await again.send('filterSets', { favouritesOnly: true })
  await again.send('previousSet')
  expect(again.view('sets')).toMatchObject({ total: 6, entries: [{ name: 's1' }, { name: 's5' }] })
  expect(again.view('source.name')).toBe('s5.sofa')
})

test('a drive that is unplugged is named, and comes back with a refresh', async () => {
  const main = await browsing()
  await main.choose('auditionSet', 's1')
  renameSync(main.folder, `${main.folder}-away`)
  await main.choose('auditionSet', 's2')
  await main.eventually('sets.folders.0.problem').toContain('is missing')
  expect([main.view('sets.total'), main.view('transport.canPlay')]).toEqual([0, true])
  renameSync(`${main.folder}-away`, main.folder)
  await main.send('listSets', { retry: true })
  expect(await main.steps('nextSet', 1)).toEqual(['s4'])
})

test('another project overtakes a set that is still being read', async () => {
  const main = await browsing()
  const release = main.workers.jobs[0].hold()
  const before = main.document.project
  const choosing = main.choose('auditionSet', 's5')
  main.document.open(before, null)
  release()
  await choosing
  expect([main.document.project, main.view('sets.pendingId')]).toEqual([before, null])
})

test('snapshots bring back their source, unless it has gone or they have none', async () => {
  const main = await browsing()
  const { stack } = main.document.project
  await main.choose('auditionSet', 's1')
  await main.send('storeSnapshot', { slot: 'a' })
  await main.choose('auditionSet', 's5')
  main.document.edit({ stack: [] })
  await main.send('storeSnapshot', { slot: 'b' })
  for (const [slot, name, stages] of [
    ['a', 's1', stack],
    ['b', 's5', []],
  ]) {
    await main.send('recallSnapshot', { slot })
    expect(main.hostState().personalRenderer.pairs).toEqual(main.pairsOf(name, stages))
  }

  rmSync(join(main.folder, 's1.sofa'))
  await main.send('listSets', { retry: true })
  await main.send('recallSnapshot', { slot: 'a' })
  expect(main.said()).toEqual([expect.stringMatching(/^Snapshot A cannot be recalled.*s1.sofa is missing/)])
  expect(main.document.project.stack).toEqual([])
  main.document.edit({ snapshots: { a: stack } })
  await main.send('recallSnapshot', { slot: 'a' })
  expect([main.view('source.name'), main.document.project.stack]).toEqual(['s5.sofa', stack])
})

test("Compare's set is heard as Other, with its own room, and only in the programme", async () => {
  const main = await browsing()
  await main.choose('auditionSet', 's1')
  await main.send('hear', { set: 'other' })
  expect(main.said()).toEqual([expect.stringContaining('No set is being compared')])
  main.document.edit({ room: { ...main.document.project.room, enabled: true } })
  await main.poll(() => main.hostState().originalRoom).toBeTruthy()
  const { originalRoom } = main.hostState()
  await main.choose('compareSet', 's5')
  await main.send('hear', { set: 'other' })
  await main.eventually('transport').toMatchObject({ heard: 'other', other: 's5' })
  expect(main.hostState().heard).toBe('original')
  expect(main.hostState().originalRenderer.pairs).toEqual(main.pairsOf('s5'))
  await main.poll(() => ![null, originalRoom].includes(main.hostState().originalRoom)).toBe(true)

  await main.send('showPage', { page: 'scene' })
  expect(main.view('transport')).toMatchObject({ heard: 'personal', other: null })
  await main.send('showPage', { page: null })
  await main.send('stopComparing')
  expect(main.view('transport')).toMatchObject({ heard: 'personal', other: null })
  expect(main.hostState().originalRenderer.pairs).toEqual(main.pairsOf('s1'))
})

test("the fit's ranking orders the same list, and trying a set switches the fit off", async () => {
  const folder = tempFolder()
  await fillWithEars(folder)
  const channels = Array.from({ length: 14 }, () => Float32Array.from(impulse(256, 20, 0.5)))
  writeWav(join(folder, 'a room.wav'), { sampleRateHz: 48_000, channels })
  const main = await startSmall()
  main.document.edit({ stack: [checkStage({ type: 'fit', trials: simulatedTrials(modelEars(5), 60) })] })
  await main.send('rankSets', undefined, folder)
  const entries = main.view('sets.entries')
  expect(entries[0].name).toBe('ears-5')
  expect(entries.slice(6)).toMatchObject([
    { name: 'a room', match: expect.stringContaining('HeSuVi') },
    { name: 'broken' },
    { name: 'front only', match: expect.stringContaining('does not cover the median plane') },
  ])
  await main.send('nextSet')
  expect(main.view('source.name')).toBe('ears-5.sofa')
  expect(main.document.project.stack).toMatchObject([
    { type: 'diffuse-field', enabled: true },
    { type: 'fit', enabled: false },
  ])
  expect(main.said()).toEqual([expect.stringContaining('Fit is now off')])
  expect(main.view('sets.order')).toBe('match')
  await main.send('undo')
  await main.send('undo')
  expect([main.view('sets.order'), main.view('sets.entries.0.name'), main.said()]).toEqual([
    'name',
    'a room',
    [],
  ])
})
