import { execFileSync } from 'node:child_process'
import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeAtomically } from '../../src/main/files/disk/atomic-write'
import { asFileRefusal } from '../../src/main/files/disk/file-errors'
import { readTextFile } from '../../src/main/files/text/text-file'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { newPath, refusalOf } from './fixtures'

const TEXT = 'Köln – 5 €\nnext\n'

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
  ['Windows-1252 with CR', Buffer.from('K\xf6ln \x96 5 \x80\rnext\r', 'latin1')],
])('%s reads as the same text', (_, bytes) => {
  const path = newPath('txt')
  writeFileSync(path, bytes)
  expect(readTextFile(path)).toBe(TEXT)
})

test('binary and oversized files are not text', async () => {
  const path = newPath('txt')
  writeFileSync(path, 'RIFF\0\0\0\0')
  expect(await refusalOf(path, readTextFile)).toContain('not a text file')
  truncateSync(path, 10_000_001)
  expect(await refusalOf(path, readTextFile)).toContain('10 MB')
})

test.runIf(needs('posix'))('a write goes through a link, keeps permissions and leaves no draft', async () => {
  const folder = tempFolder()
  const [target, link] = ['target', 'link'].map((name) => join(folder, name))
  await writeAtomically(target, 'first')
  chmodSync(target, 0o600)
  symlinkSync(target, link)
  await writeAtomically(link, Buffer.from('second'))
  expect([readFileSync(target, 'utf8'), statSync(target).mode & 0o777]).toEqual(['second', 0o600])
  expect([lstatSync(link).isSymbolicLink(), readdirSync(folder)]).toEqual([true, ['link', 'target']])
})

test('a folder is not replaced', async () => {
  expect(await refusalOf(tempFolder(), (path) => writeAtomically(path, ''))).toContain('a folder')
})

test.runIf(needs('posix'))('a pipe is neither replaced nor waited for', async () => {
  const pipe = newPath('pipe')
  execFileSync('mkfifo', [pipe])
  expect(await refusalOf(pipe, (path) => writeAtomically(path, ''))).toContain('a pipe')
  expect(await refusalOf(pipe, readTextFile)).toContain('a pipe')
})

test("a system's error becomes a sentence, and a bug stays a bug", () => {
  const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' })
  expect(asFileRefusal(full, 'a.wav', 'write').message).toBe('Cannot write a.wav: the disk is full.')
  const bug = Object.assign(new TypeError('x'), { code: 'ERR_INVALID_ARG_TYPE' })
  expect(asFileRefusal(bug, 'a.wav', 'read')).toBe(bug)
})
