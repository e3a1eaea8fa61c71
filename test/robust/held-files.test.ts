import * as fs from 'node:fs'
import * as promises from 'node:fs/promises'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { writeAtomically } from '../../src/main/files/disk/atomic-write'
import { writeCheckedFiles } from '../../src/main/files/export/write'
import { removeFile } from '../../src/main/files/disk/held-files'
import { isSameFile } from '../../src/main/files/disk/same-file'
import { setAside } from '../../src/main/files/disk/set-aside'
import { Journal } from '../../src/main/session/journal'
import { Settings } from '../../src/main/state/settings'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { pretendPlatform } from '../support/system'

vi.mock('node:fs', async (original) => {
  const real = await original()
  const spied = ['renameSync', 'readFileSync', 'statSync'].map((name) => [name, vi.fn(real[name])])
  return { ...real, ...Object.fromEntries(spied) }
})
vi.mock('node:fs/promises', async (original) => {
  const real = await original()
  return { ...real, rm: vi.fn(real.rm), open: vi.fn(real.open) }
})
afterEach(() => vi.resetAllMocks())

const failure = (code, syscall) => () => {
  throw Object.assign(new Error(code), { code, syscall })
}
const textOf = (path) => fs.readFileSync(path, 'utf8')

function oldFile() {
  const folder = tempFolder()
  const path = join(folder, 'a.txt')
  fs.writeFileSync(path, 'old')
  return { folder, path }
}

const writeSync = (path) => writeCheckedFiles([{ path, text: 'new' }], 48_000, async () => {})

describe('with the errors that Windows gives', () => {
  test.each([
    ['a save', (path) => writeAtomically(path, 'new'), ['new']],
    ['an export', writeSync, ['new']],
    ['setting aside', setAside, ['old']],
    ['a removal', removeFile, []],
  ])('%s outlasts a virus scanner', async (_, action, texts) => {
    const { folder, path } = oldFile()
    pretendPlatform('win32')
    for (const code of ['EPERM', 'EBUSY']) {
      vi.mocked(fs.renameSync).mockImplementationOnce(failure(code, 'rename'))
      vi.mocked(promises.rm).mockImplementationOnce(failure(code, 'unlink'))
    }
    await action(path)
    expect(fs.readdirSync(folder).map((name) => textOf(join(folder, name)))).toEqual(texts)
  })

  test('a file that stays open is kept, and the cause is named', async () => {
    const { folder, path } = oldFile()
    pretendPlatform('win32')
    vi.mocked(fs.renameSync).mockImplementation(failure('EPERM', 'rename'))
    vi.mocked(promises.rm).mockImplementation(failure('EPERM', 'unlink'))
    await Promise.all([
      expect(writeAtomically(path, 'new')).rejects.toThrow(
        `Cannot write ${path}: another program is using it.`,
      ),
      expect(removeFile(path)).rejects.toThrow(`Cannot remove ${path}: another program is using it.`),
    ])
    expect([fs.readdirSync(folder), textOf(path)]).toEqual([['a.txt'], 'old'])
  })

  test('the journal never truncates a file that is open for appending', async () => {
    const { path } = oldFile()
    const real = await vi.importActual('node:fs/promises')
    vi.mocked(promises.open).mockImplementation(async (name, flags) => {
      const file = await real.open(name, flags)
      return flags.includes('a') ? Object.assign(file, { truncate: failure('EPERM', 'ftruncate') }) : file
    })
    const format = { state: z.array(z.string()), entry: z.string(), apply: (all, one) => [...all, one] }
    const journal = await Journal.begin(path, format, [])
    fs.appendFileSync(path, '"a long line that was cut o')
    await journal.add('Zoë')
    await journal.add('b')
    expect(textOf(path)).toBe('[]\n"Zoë"\n"b"\n')
    fs.rmSync(path)
    await journal.add('c')
    expect(Journal.find(path, format).state).toEqual(['Zoë', 'b', 'c'])
  })

  test('settings that were locked at launch are not written over', async () => {
    const { folder, path } = oldFile()
    vi.mocked(fs.readFileSync).mockImplementation(failure('EIO', 'open'))
    vi.mocked(fs.renameSync).mockImplementation(failure('EIO', 'rename'))
    const settings = new Settings(path)
    vi.resetAllMocks()
    await settings.change({ theme: 'light' })
    expect(fs.readdirSync(folder).map((name) => textOf(join(folder, name)))).toEqual([
      expect.stringContaining('light'),
      'old',
    ])
  })

  test('two files on a drive with no file numbers are not taken for one', () => {
    const [first, second] = [oldFile().path, oldFile().path]
    vi.mocked(fs.statSync).mockReturnValue({ dev: 0n, ino: 0n })
    expect([isSameFile(first, second), isSameFile(first, first)]).toEqual([false, true])
  })
})

test('elsewhere a denied rename is reported at once, as what it is', async () => {
  const { path } = oldFile()
  pretendPlatform('darwin')
  vi.mocked(fs.renameSync).mockImplementationOnce(failure('EPERM', 'rename'))
  await expect(writeAtomically(path, 'new')).rejects.toThrow('permission is denied')
})

test.runIf(needs('windows'))('a file that really is open is replaced once it is closed', async () => {
  const { path } = oldFile()
  const descriptor = fs.openSync(path, 'r')
  await expect(writeSync(path)).rejects.toThrow(`Cannot write ${path}: another program is using it.`)
  setTimeout(() => fs.closeSync(descriptor), 100)
  await writeAtomically(path, 'new')
  expect(textOf(path)).toBe('new')
})
