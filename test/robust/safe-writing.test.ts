import { spawnSync } from 'node:child_process'
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { writeAtomically } from '../../src/main/files/disk/atomic-write'
import { writeWav } from '../../src/main/files/wav/writer'
import { built } from '../support/build'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { noise } from '../support/signals'

const EARLIER = 'Filter: ON PK Fc 1000 Hz Gain 3 dB Q 1\n'
const COMMANDS = [['personalize'], ['render', 'a.wav'], ['scene', 'scene.json'], ['array', 'ring.wav']]
const cwd = tempFolder()
writeWav(join(cwd, 'a.wav'), { sampleRateHz: 44_100, channels: [noise(8000, 1)] }, 32)
writeFileSync(join(cwd, 'scene.json'), '{"sources": [{"file": "a.wav", "azimuthDeg": 30}]}')
writeWav(join(cwd, 'ring.wav'), { sampleRateHz: 44_100, channels: Array(24).fill(noise(4000, 2)) }, 32)
const outputOf = ([command]) => (command === 'personalize' ? 'out.sofa' : 'out.wav')

/** Runs a command whose output exists, after a line of shell, and checks that the output is as it was. */
async function runOver(args, { before = '', nodeOptions = [] } = {}) {
  await built('cli')
  const output = outputOf(args)
  writeFileSync(join(cwd, output), EARLIER)
  const command = [process.execPath, ...nodeOptions, join(ROOT, 'bin/auricle.js'), ...args, '-o', output]
  const [program, ...rest] = before ? ['sh', '-c', `${before}; exec "$@"`, 'sh', ...command] : command
  const result = spawnSync(program, rest, { cwd, encoding: 'utf8' })
  expect(readFileSync(join(cwd, output), 'utf8')).toBe(EARLIER)
  return result
}

const onPosix = test.runIf(needs('posix'))

onPosix.for(COMMANDS)('%s keeps the earlier file when space runs out', { timeout: 30_000 }, async (args) => {
  const { status, stderr } = await runOver(args, { before: 'ulimit -f 16' })
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write .*out\.\w+: .*disk.*\.\n$/)])
  expect(readdirSync(cwd).filter((name) => name.startsWith('.'))).toEqual([])
})

test.for(COMMANDS)('%s will not write over the EQ that it reads', async (args) => {
  const { status, stderr } = await runOver([...args, '--stage', `headphones:file=${outputOf(args)}`])
  expect([status, stderr]).toEqual([1, expect.stringMatching(/is an input of this job/)])
})

onPosix('a kill just before the draft is complete keeps the earlier file', async () => {
  const preload = join(tempFolder(), 'kill.cjs')
  writeFileSync(
    preload,
    `require('fs').fsyncSync = () => process.kill(process.pid, 'SIGKILL'); require('module').syncBuiltinESMExports()`,
  )
  expect((await runOver(COMMANDS[1], { nodeOptions: ['-r', preload] })).signal).toBe('SIGKILL')
})

// Root may write anywhere.
test.runIf(needs('posix') && process.getuid())('a read-only folder keeps its file', async () => {
  const folder = tempFolder()
  writeFileSync(join(folder, 'a'), EARLIER)
  chmodSync(folder, 0o555)
  const error = await writeAtomically(join(folder, 'a'), 'new').catch((thrown) => thrown)
  chmodSync(folder, 0o755)
  expect(error.message).toMatch(/permission is denied/)
  expect(readFileSync(join(folder, 'a'), 'utf8')).toBe(EARLIER)
})
