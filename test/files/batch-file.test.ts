import { spawnSync } from 'node:child_process'
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { settingsAsAsked } from '../../src/main/cli/options/export-options'
import { exportSet } from '../../src/main/files/export/export-set'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { syntheticSet } from '../support/signals'

/** Runs lines in Command Prompt, with Node in FFmpeg's place: it prints its arguments, and exits with 7. */
function promptWithStandIn() {
  const cwd = tempFolder()
  copyFileSync(process.execPath, join(cwd, 'ffmpeg.exe'))
  writeFileSync(join(cwd, 'print.cjs'), 'console.log(JSON.stringify(process.argv.slice(1))); process.exit(7)')
  const env = { ...process.env, NODE_OPTIONS: '--require ./print.cjs' }
  return (line) => spawnSync(line, { shell: true, cwd, env, encoding: 'utf8' })
}

async function expectAsItIs(name) {
  const folder = join(tempFolder(), name)
  mkdirSync(folder)
  const path = join(folder, `${name}.v2.wav`)
  const settings = settingsAsAsked({ target: 'ffmpeg' })
  const { companion, command } = await exportSet(path, syntheticSet({ taps: 16 }), [], settings)
  const enter = promptWithStandIn()
  const graph = expect.stringMatching(/^\[0:a\]aformat=.*\|.*;.*gain=24$/)
  const middle = ['-f', 'wav', '-i', path, '-filter_complex', graph, '-c:a', 'pcm_f32le']

  const { status, stdout } = enter(`"${companion}" "${name}.mkv" "-${name}.wav"`)
  const input = expect.stringContaining(`file:${name}.mkv`)
  expect([status, JSON.parse(stdout)]).toEqual([7, [input, ...middle, `file:-${name}.wav`]])
  expect(JSON.parse(enter(command).stdout).slice(1)).toEqual([...middle, 'OUT.wav'])
  expect(enter(`"${companion}" one`)).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage') })
}

describe.runIf(needs('windows'))('the batch file and the command give FFmpeg', () => {
  test('a name with accents and special characters', () => expectAsItIs(`é 音 it's !OS! ^ & (a), b;c=d`))
  test.runIf(needs('native'))('a name with a per cent sign', () => expectAsItIs('100% left'))
})
