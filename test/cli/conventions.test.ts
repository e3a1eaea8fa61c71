import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, openSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { buildProgram } from '../../src/main/cli/program'
import { stagesHelp } from '../../src/main/cli/options/stages-help'
import { misnamedWarnings } from '../../src/main/files/disk/misnamed'
import { checkSetSize } from '../../src/main/files/sofa/limits'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { loadSource } from '../../src/main/files/sets/source-file'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { asMemoryRefusal, Refusal } from '../../src/shared/refusal'
import { idleWarning } from '../../src/shared/stages/stack/idle'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { numberSpecsOf, STAGE_TYPES } from '../../src/shared/stages/stack/stage-list'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { built } from '../support/build'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'

const BIN = join(ROOT, 'bin/auricle.js')
const { set } = await loadSource({ kind: 'bundled' })

async function parse(...args: string[]) {
  return (await buildProgram(args[0])).parseAsync(args, { from: 'user' })
}

it('finishes a batch that nobody reads', async () => {
  await built('cli')
  const [cwd, names] = [tempFolder(), ['a.sofa', 'b.sofa', 'c.sofa', 'd.sofa']]
  const few = {
    ...set,
    positions: set.positions.slice(0, 2),
    responses: set.responses.slice(0, 4 * set.taps),
  }
  for (const name of names) await writeSofa(join(cwd, name), few)
  const child = spawn(process.execPath, [BIN, 'personalize', ...names, '-o', 'out'], { cwd })
  child.stdout.destroy()
  child.stderr.destroy()
  expect(await once(child, 'exit')).toEqual([0, null])
  expect(readdirSync(join(cwd, 'out'))).toEqual(names)
})

it.runIf(needs('linux'))('says in one line that the result could not be printed', async () => {
  await built('cli')
  const full = openSync('/dev/full', 'w')
  const { status, stderr } = spawnSync(process.execPath, [BIN, 'info', '--json'], {
    stdio: ['ignore', full, 'pipe'],
  })
  closeSync(full)
  expect([status, String(stderr)]).toEqual([1, 'Cannot write to standard output: the disk is full.\n'])
})

it('refuses "-" for every file and folder of every command', async () => {
  const output = join(tempFolder(), 'out')
  for (const command of (await buildProgram()).commands) {
    const args = command.registeredArguments.map(() => 'absent')
    const required = command.options.some(({ mandatory }) => mandatory) ? ['-o', output] : []
    for (const { long } of command.options.filter(({ flags }) => /<(file|folder|path)>/.test(flags)))
      await expect(parse(command.name(), ...args, ...required, long, '-'), long).rejects.toThrow(
        'standard input or output',
      )
  }
})

it('points from a project to --project', async () => {
  const project = join(ROOT, 'test/fixtures/version-1-full.auricle')
  for (const args of [
    ['info'],
    ['quality'],
    ['render', '--demo', '-o', join(tempFolder(), 'out.wav'), '--hrtf'],
  ])
    await expect(parse(...args, project)).rejects.toThrow(`give it as --project ${project}`)
})

it('expands ~, and reports a stage that changes nothing', async () => {
  const home = tempFolder()
  writeFileSync(join(home, 'eq.txt'), 'Filter 1: ON PK Fc 1000 Hz Gain -6 dB Q 1\n')
  const args = ['--stage', 'elevation', '--stage', 'headphones:file=~/eq.txt', '--format', 'hesuvi', '--json']
  const { stdout } = await auricle(['personalize', ...args, '--output=~/out.wav'], {
    cwd: tempFolder(),
    env: { HOME: home, USERPROFILE: home },
  })
  expect(readdirSync(home)).toEqual(['eq.txt', 'out.wav'])
  expect(JSON.parse(stdout).warnings).toContainEqual(
    expect.stringContaining('elevation stage changes nothing'),
  )
})

it.each([
  ...'elevation ear-size head-size eq cues:gainDb=0 cues:front=0,above=0,behind=0 contrast:exponent=0 contrast:limitDb=0 diffuse-field:limitDb=0'.split(
    ' ',
  ),
  ...'elevation:shiftDeg=10 ear-size:frequencyScale=1.1 head-size:itdScale=1.1 cues:gainDb=0,leftGainDb=5 bands'.split(
    ' ',
  ),
])('warns of %s only if it leaves the responses as they are', (text) => {
  const [stage, source] = [parseStage(text), viewOf(set)]
  const index = set.positions.findIndex((each) => each.azimuthDeg === 30 && each.elevationDeg === 0)
  const after = applyStack(source, [stage]).pair(index).right
  const isSame = source.pair(index).right.every((sample, tap) => Math.abs(sample - after[tap]) < 1e-6)
  expect(idleWarning(stage) !== null).toBe(isSame)
})

it("explains each of a stage's numbers", () => {
  const help = stagesHelp()
  expect(help).toMatch(/filters +A JSON list of up to 32\./)
  for (const type of STAGE_TYPES)
    for (const [name, { min, max }] of Object.entries(numberSpecsOf(type)))
      expect(help).toMatch(new RegExp(` ${name} +${min} to ${max}( \\(.*?\\))?\\. \\w`))
})

it('names a wrong ending, a limit and a lack of memory', () => {
  expect(misnamedWarnings('x.mhr', 'SOFA')).toEqual([expect.stringMatching(/is a SOFA file.*makemhr/)])
  expect(misnamedWarnings('x.v2', 'SOFA')).toEqual([])
  expect(() => checkSetSize('x', 1, 480_001, 48_000)).toThrow('10.01 s; the limit is 10 s')
  const bug = new RangeError('Invalid array length')
  expect(asMemoryRefusal(bug)).toBe(bug)
  const cause = new RangeError('Array buffer allocation failed')
  for (const error of [cause, new Refusal('x.sofa is damaged.', { cause })])
    expect(asMemoryRefusal(error)).toMatchObject({
      name: 'Refusal',
      message: expect.stringContaining('free memory'),
    })
})
