import { execFile } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import * as library from '../../src/main/library/library'
import { built } from '../support/build'
import { tempFolder } from '../support/folders'

const { applyStages, readSet, Refusal, render } = library
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8')

function impulseIn(folder: string) {
  const path = join(folder, 'impulse.wav')
  writeWav(path, { sampleRateHz: 44_100, channels: [Float32Array.of(1, 0, 0, 0)] })
  return path
}

test('the example grades, writes a set and renders through it', async () => {
  await built('cli')
  const cwd = tempFolder()
  const args = [join(ROOT, 'examples/personalize.js'), impulseIn(cwd)]
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd })
  expect(Number(/^ODG (\S+); mono/.exec(stdout)?.[1])).toBeCloseTo(-1.57, 1)

  const { positions, taps, responses, metadata } = await readSet(join(cwd, 'mine.sofa'))
  expect(metadata.History).toMatch(/Auricle: stage .*cues/)
  const ahead = positions.findIndex(({ azimuthDeg, elevationDeg }) => azimuthDeg === 0 && elevationDeg === 0)
  const [left] = readWav(join(cwd, 'headphones.wav')).channels
  for (let tap = 0; tap < taps; tap++)
    expect(left[tap]).toBeCloseTo(10 ** (-6 / 20) * responses[2 * ahead * taps + tap], 5)
})

test('the page shows the example, and every export is declared and documented', () => {
  expect(read('docs/library.md')).toContain(read('examples/personalize.js'))
  const declared = read('src/main/library/api.d.ts').match(/(?<=^export (function|class|const) )\w+/gm)
  expect(Object.keys(library).sort()).toEqual(declared.sort())
  for (const name of declared) expect(read('docs/library.md')).toContain(`\`${name}`)
})

test('a wrong call is a refusal, and writes nothing', async () => {
  const folder = tempFolder()
  const [set, input, output] = [await readSet(), impulseIn(folder), join(folder, 'out.wav')]
  for (const call of [
    () => readSet(join(folder, 'absent.sofa')),
    () => applyStages(set, [{ type: 'cues', gainDb: 1000 }]),
    () => applyStages({ ...set, taps: 3 }, []),
    () => render(set, input, input),
    () => render(set, input, output, { layout: '5.1' }),
    () => render(set, input, output, { gainDb: NaN }),
  ])
    await expect(call()).rejects.toBeInstanceOf(Refusal)
  expect(existsSync(output)).toBe(false)
})
