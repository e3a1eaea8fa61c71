import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Settings } from '../../src/main/app/settings'
import { tempFolder } from '../support/folders'

test('settings of version 1 open whole', async () => {
  const fixture = new URL('../fixtures/settings-v1.json', import.meta.url)
  const path = join(tempFolder(), 'settings.json')
  copyFileSync(fixture, path)
  const settings = new Settings(path)
  expect(settings.values).toMatchObject(JSON.parse(readFileSync(fixture, 'utf8')))
  await settings.noteRecentFile('/music/ears.sofa')
  expect(new Settings(path).values.recentFiles).toEqual(['/music/ears.sofa', '/music/mine.auricle'])
})

test('one bad value costs no other, and keys of a newer version survive a change', async () => {
  const path = join(tempFolder(), 'settings.json')
  writeFileSync(path, JSON.stringify({ version: 2, theme: 'sepia', recentFiles: ['a.sofa'], newer: [1] }))
  const settings = new Settings(path)
  expect(settings.values).toMatchObject({ theme: 'dark', recentFiles: ['a.sofa'] })
  await settings.change({ theme: 'light' })
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ version: 2, theme: 'light', newer: [1] })
})
