import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { setCalls } from '../../src/main/features/sets/set-calls'
import { writeWav } from '../../src/main/files/wav/writer'
import { newTicket } from '../../src/main/workers/ticket'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { impulse, noise } from '../support/signals'

function folderWith(...names) {
  const folder = tempFolder()
  for (const name of names) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), '')
  }
  return folder
}
const list = (...folders) => setCalls.listSetFolders(folders, newTicket())
const namesIn = ({ files, path }) =>
  files.map(({ folder, name }) => `${folder.slice(basename(path).length)}/${name}`)

test('lists subfolders in natural order, and no hidden file', async () => {
  const folder = folderWith(
    's10.sofa',
    'S2.SOFA',
    's2 b.sofa',
    '._s2.sofa',
    '.trash/x.sofa',
    'notes.txt',
    'd10/a.sofa',
    'd9.sofa/a.sofa',
  )
  expect(namesIn((await list(folder))[0])).toEqual(['/S2', '/s2 b', '/s10', '/d9.sofa/a', '/d10/a'])
})

test('tells HeSuVi files from music, even of 14 channels', async () => {
  const folder = folderWith('empty.wav')
  const write = (name, length, make) =>
    writeWav(join(folder, name), {
      sampleRateHz: 48_000,
      channels: Array.from({ length }, (_, at) => Float32Array.from(make(at))),
    })
  write('room.wav', 14, (at) => impulse(512, 20 + at, 0.5))
  write('stems.wav', 14, (at) => noise(24_000, at + 1))
  write('song.wav', 2, (at) => noise(24_000, at + 1))
  expect(await list(folder)).toMatchObject([
    { files: [{ name: 'room', format: 'HeSuVi' }], otherWavs: 3, problem: null },
  ])
})

test('names a folder that has gone, goes on, and lists nothing twice', async () => {
  const folder = folderWith('a.sofa', 'inner/b.sofa')
  const [gone, inner, outer] = await list(join(folder, 'gone'), join(folder, 'inner'), folder)
  expect(gone).toMatchObject({ files: [], problem: expect.stringContaining('gone is missing') })
  expect([inner, outer].map(namesIn)).toEqual([['/b'], ['/a']])
})

test.runIf(needs('posix'))('follows links, and comes out of their loops', async () => {
  const [folder, elsewhere] = [folderWith('inner/a.sofa'), folderWith('b.sofa')]
  symlinkSync(folder, join(folder, 'inner', 'up'))
  symlinkSync(elsewhere, join(folder, 'linked'))
  symlinkSync(join(folder, 'self'), join(folder, 'self'))
  expect(namesIn((await list(folder))[0])).toEqual(['/inner/a', '/linked/b'])
})
