import { readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { bundledSetPath, packageRoot, resourcePath } from '../../src/main/files/resources'
import { readSetup, writeSetup } from '../../src/main/files/setup-file'
import { describeUnplayed } from '../../src/renderer/test/setup/descriptions'
import { fourLoudspeakers } from '../../src/shared/listening/protocols/four-loudspeakers'
import { frontOrBack } from '../../src/shared/listening/protocols/front-or-back'
import { stageSchema } from '../../src/shared/stages/stack/stage-list'
import { tempFolder } from '../support/folders'

const FIXTURES = join(packageRoot(), 'test/fixtures')
const FIXTURE = join(FIXTURES, 'version-1.auricle-test')
const text = readFileSync(FIXTURE, 'utf8')

function fileWith(content) {
  const path = join(realpathSync(tempFolder()), 'a.auricle-test')
  writeFileSync(path, content)
  return path
}

test('a set-up of version 1 opens whole', () => {
  const { protocol, sounds } = JSON.parse(text, (key, value) =>
    key === 'path' ? resolve(FIXTURES, value) : value,
  )
  expect(readSetup(FIXTURE)).toMatchObject({ protocol, sounds })
})

test("paths in Windows' spelling are read, and written relative with forward slashes", async () => {
  const windows = text.replace(/"path": ".*"/g, (line) => line.replaceAll('/', '\\\\'))
  expect(windows).toContain('sets\\\\b.sofa')
  const path = fileWith(windows)
  const setup = readSetup(path)
  expect(setup.protocol.conditions[0].source.path).toBe(join(path, '../sets/b.sofa'))
  await writeSetup(path, setup)
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject(JSON.parse(text))
})

test('files of the installation are stored by name', async () => {
  const [path, setup] = [fileWith(''), readSetup(FIXTURE)]
  const { conditions, stimuli } = setup.protocol
  const sound = stimuli.findIndex(({ kind }) => kind === 'file')
  conditions[0].source.path = bundledSetPath()
  stimuli[sound].path = setup.sounds[0].path = resourcePath('programme', 'cello.wav')
  await writeSetup(path, setup)
  const { protocol, sounds } = readSetup(path)
  expect([protocol.conditions[0].source, protocol.stimuli[sound].clip, sounds]).toEqual([
    { kind: 'bundled' },
    'cello',
    [],
  ])
})

test.each([
  ['', /it is empty/],
  [readFileSync(join(FIXTURES, 'version-1.auricle'), 'utf8'), /not the set-up of a listening test/],
  [text.replace('"version": 1', '"version": 2'), /newer Auricle/],
  [
    text.replace('"repeats": 2', '"repeats": 900'),
    /line \d+, protocol\.repeats must be at most 200, not 900/,
  ],
  [text.replace('"repeats"', '"repeat"'), /"protocol\.repeat" is not a known setting/],
  [text.replace('"scoring": "pointing"', '"scoring": "abx"'), /scoring must be pointing for this kind/],
  [text.replace('"ringRadiusM": 0.093', '"ringRadiusM": 0.06'), /the ring of "Array" cannot be used/],
])('bad set-up %# is refused with its cause', (content, cause) => {
  expect(() => readSetup(fileWith(content))).toThrow(cause)
})

test('a set-up says which of the stack no condition plays', () => {
  const stack = [{ type: 'bass' }, { type: 'cues', gainDb: 7 }].map((stage) => stageSchema.parse(stage))
  expect(describeUnplayed(fourLoudspeakers, stack)).toBe("No condition plays the stack's Cues (7 dB).")
  expect(describeUnplayed(frontOrBack, stack)).toBeNull()
})
