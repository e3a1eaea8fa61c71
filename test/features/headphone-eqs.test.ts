import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Settings } from '../../src/main/state/settings'
import { foreignSofa } from '../files/fixtures'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'

const NAME = 'My headphones'
const withPreamp = (preampDb) => [{ preampDb, filters: [], curves: [] }]

function eqFile(name, text) {
  const path = join(tempFolder(), name)
  writeFileSync(path, text)
  return path
}

test('an EQ made from nothing is edited, named, removed, brought back and kept', async () => {
  const main = startMain()
  const step = (way) => main.send('stepHeadphoneHistory', { way })
  await main.send('newHeadphoneEq')
  for (const db of [-1, -6])
    await main.send('editHeadphoneEq', { name: NAME, channels: withPreamp(db), gesture: 'keys' })
  await main.send('renameHeadphoneEq', { name: NAME, to: ' <b>HD\t650</b> ' })
  const kept = { enabled: true, eq: { name: '<b>HD 650</b>', channels: withPreamp(-6), notes: [] } }
  await main.send('newHeadphoneEq', { copyOf: kept.eq.name })
  await main.send('chooseHeadphoneEq', { name: kept.eq.name, enabled: true })
  await main.send('removeHeadphoneEq')
  expect(main.view('headphones')).toMatchObject({
    names: ['<b>HD 650</b> (2)'],
    chosen: { enabled: false },
    history: { undo: 'Remove <b>HD 650</b>' },
  })
  await step('undo')
  expect(new Settings(join(main.userFolder, 'settings.json')).headphoneEq).toEqual(kept)
  for (const name of ['Add <b>HD 650</b> (2)', `Rename ${NAME}`, `Edit ${NAME}`]) {
    expect(main.view('headphones.history.undo')).toBe(name)
    await step('undo')
  }
  expect(main.view('headphones.chosen.eq.channels')).toEqual(withPreamp(0))
  expect([main.said(), main.view('history.undo')]).toEqual([[], null])
})

test('a bad name, value or file is refused with its cause, and changes nothing', async () => {
  const main = startMain()
  await main.send('newHeadphoneEq')
  await main.send('newHeadphoneEq')
  const before = main.view('headphones')
  for (const [to, cause] of [
    [' ', /needs a name/],
    [`${NAME} (2)`, /Another headphone EQ is named/],
    ['x'.repeat(101), /101 characters/],
  ]) {
    await main.send('renameHeadphoneEq', { name: NAME, to })
    expect(main.said().at(-1)).toMatch(cause)
  }
  await main.send('editHeadphoneEq', { name: NAME, channels: withPreamp(41) })
  expect(main.said().at(-1)).toMatch(/preampDb/)
  await main.studio.openFile(eqFile('notes.txt', 'Buy strings'))
  expect(main.said().at(-1)).toMatch(/notes.txt has no filters/)
  expect(main.view('headphones')).toEqual(before)
})

test('a dropped EQ file or headphone measurement is switched on', async () => {
  const main = startMain()
  await main.studio.openFile(eqFile('HD 600.TXT', 'Filter: ON PK Fc 100 Hz Gain 3 dB Q 1'))
  expect(main.view('headphones.chosen')).toMatchObject({ enabled: true, eq: { name: 'HD 600' } })
  const data = [1, 0, 0, 0, 1, 0, 0, 0]
  await main.studio.openFile(
    await foreignSofa({ 'Data.IR': { shape: [1, 2, 4], data } }, { SOFAConventions: 'SimpleHeadphoneIR' }),
  )
  expect(main.view('headphones.chosen.eq.notes')).toEqual([expect.stringMatching(/^Inverted/)])
  expect(main.view('document.project.source')).toEqual({ kind: 'bundled' })
})
