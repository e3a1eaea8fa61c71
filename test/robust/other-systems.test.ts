import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterEach, expect, test, vi } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { settingsAsAsked } from '../../src/main/cli/options/export-options'
import { expandWildcards } from '../../src/main/cli/options/wildcards'
import { writeAtomically } from '../../src/main/files/disk/atomic-write'
import { exportSet } from '../../src/main/files/export/export-set'
import { fileNameOf } from '../../src/main/files/file-kinds'
import { foldedPath } from '../../src/main/files/disk/same-file'
import { shellWord } from '../../src/main/files/shell-word'
import { sofaNamesIn } from '../../src/main/files/sofa/folder'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { filesOnCommandLine, macSearchPath } from '../../src/main/shell/launch'
import { shortcutOf } from '../../src/renderer/shell/shortcut'
import { tempFolder } from '../support/folders'
import { syntheticSet } from '../support/signals'
import { pretendPlatform, typed } from '../support/system'

afterEach(() => vi.unstubAllGlobals())

const set = syntheticSet({ taps: 16 })

test("a printed word reaches a program unchanged through this system's shell", () => {
  const words = [`é 音 it's !OS! ^ & (a) | $HOME`, 'C:\\%OS%\\100%%\\', '{"type":"a & b","c":"\\"<"}']
  const cwd = tempFolder()
  writeFileSync(join(cwd, 'echo.js'), 'console.log(JSON.stringify(process.argv.slice(2)))')
  expect(JSON.parse(typed([process.execPath, 'echo.js', ...words].map(shellWord).join(' '), cwd))).toEqual(
    words,
  )
})

test('on Windows the FFmpeg export has a batch file that holds no name, and replaces only its own', async () => {
  const folder = tempFolder()
  pretendPlatform('win32')
  const write = (name) => exportSet(join(folder, name), set, [], settingsAsAsked({ target: 'ffmpeg' }))
  await write('é 5% & b.wav')
  const { companion, command } = await write('é 5% & b.wav')
  expect(companion).toBe(join(folder, 'é 5% & b.ffmpeg.cmd'))
  expect(readFileSync(companion, 'utf8')).toMatch(/^@rem ([ -~]+\r\n)+$/)
  expect(command).toMatch(/é 5"%" & b\.wav" -filter_complex "[^"']+" /)
  writeFileSync(companion, '@echo mine')
  await expect(write('é 5% & b.wav')).rejects.toThrow('Auricle did not write it')
  await expect(write('a.é')).rejects.toThrow('end the name in .wav')
})

test.each([
  ['a:b.wav', 'no : in a name'],
  ['what?.wav', 'no ? in a name'],
  ['mine.', 'no dot or space at the end'],
  ['Aux.sofa', 'the name Aux for a device'],
])('on Windows %s is refused as an output', async (name, cause) => {
  const folder = tempFolder()
  pretendPlatform('win32')
  await expect(writeAtomically(join(folder, name), '')).rejects.toThrow(cause)
  await writeAtomically(join(folder, 'console.wav'), '')
  expect(readdirSync(folder)).toEqual(['console.wav'])
})

test('wildcards are expanded on Windows alone', () => {
  const folder = tempFolder()
  const inFolder = (name) => join(folder, name)
  for (const name of ['b (1).SOFA', 'a.sofa', '._a.sofa', 'a-sofa', 'a.csv'])
    writeFileSync(inFolder(name), '')
  const given = ['*.sofa', 'b (?).sofa', '*.wav'].map(inFolder)
  pretendPlatform('win32')
  expect(expandWildcards(given)).toEqual(['a.sofa', 'b (1).SOFA', 'b (1).SOFA', '*.wav'].map(inFolder))
  pretendPlatform('linux')
  expect(expandWildcards(given)).toEqual(given)
})

test('a suggested name suits every system', () => {
  expect(['CON', 'Zoe\u0308: left?', 'Aux send.'].map(fileNameOf)).toEqual([
    'con-1',
    'zoe\u0308-left',
    'aux-send',
  ])
})

test('names that differ in case or in composition clash', () => {
  expect(foldedPath('ZOE\u0308.sofa')).toBe(foldedPath('zoë.sofa'))
})

test('a SOFA file is written and read at a path of over 260 characters', async () => {
  const folder = join(tempFolder(), 'a'.repeat(140), 'b'.repeat(140))
  mkdirSync(folder, { recursive: true })
  await writeSofa(join(folder, 'a.sofa'), set)
  expect((await readSofa(join(folder, 'a.sofa'))).set.responses).toEqual(set.responses)
})

test("macOS's attribute files are not taken for sets", () => {
  const folder = tempFolder()
  for (const name of ['._a.sofa', 'a.sofa']) writeFileSync(join(folder, name), '')
  expect(sofaNamesIn(folder)).toEqual(['a.sofa'])
})

test('a launch takes paths and file URLs', () => {
  const path = resolve('my ears é.sofa')
  const operands = ['--no-sandbox', pathToFileURL(path).href, 'my ears é.sofa', path]
  expect(filesOnCommandLine(['auricle', ...operands], true)).toEqual([path, path, path])
  expect(filesOnCommandLine(['electron', '.', ...operands], false)).toEqual([path, path, path])
})

test("on macOS, Homebrew's and MacPorts' programs are found after the user's own", () => {
  expect(macSearchPath('/usr/local/bin:/usr/bin')).toBe(
    '/usr/local/bin:/usr/bin:/opt/homebrew/bin:/opt/local/bin',
  )
})

test("every hint names the system's own modifier", () => {
  const hintOn = (platform) => (vi.stubGlobal('navigator', { platform }), shortcutOf('Mod+1'))
  expect(['MacIntel', 'Win32'].map(hintOn)).toEqual(['⌘1', 'Ctrl+1'])
  const folder = join(ROOT, 'src/renderer')
  const spelling = readdirSync(folder, { recursive: true }).filter(
    (name) => /\.(vue|ts)$/.test(name) && /Ctrl[+-]/.test(readFileSync(join(folder, name), 'utf8')),
  )
  expect(spelling).toEqual([join('shell', 'shortcut.ts')])
})

test('the package admits only the versions of Node that can build it', () => {
  const read = (name) => JSON.parse(readFileSync(join(ROOT, name), 'utf8'))
  const { packages } = read('package-lock.json')
  const { node } = packages['node_modules/vite'].engines
  expect([read('package.json').engines.node, packages[''].engines.node]).toEqual([node, node])
})
