import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { exportSofa } from '../../src/main/files/export/export-set'
import { readSofa } from '../../src/main/files/sofa/reader'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { levelDb } from '../stages/support'
import { tempFolder } from '../support/folders'
import { impulse, ringDirections, setOf, syntheticSet } from '../support/signals'

async function exported(
  ...[set, stack, options]: Parameters<typeof exportSofa> extends [string, ...infer Rest] ? Rest : never
) {
  const path = join(tempFolder(), 'out.sofa')
  await exportSofa(path, set, stack, options)
  return (await readSofa(path)).set
}

const set = syntheticSet({ directions: ringDirections(60, [0]).reverse(), taps: 32 })

it('only converts when there is no stage', async () => {
  expect(await exported(set, [])).toMatchObject({ ...set, metadata: { License: 'CC0' } })
})

it("writes the stack's samples, and a history from which they can be made again", async () => {
  const stack = ['bass', 'diffuse-field:enabled=false', '{"type":"cues","sections":{"above":[]}}'].map(
    parseStage,
  )
  const result = await exported({ ...set, metadata: { License: 'CC BY-SA 3.0', History: 'Measured' } }, stack)
  expect(result.metadata.License).toBe('CC BY-SA 3.0')
  const [first, ...steps] = result.metadata.History.split('\n')
  expect(first).toBe('Measured')
  const recorded = steps.map((line) => parseStage(line.replace('Auricle: stage ', '')))
  expect(recorded).toEqual([stack[0], stack[2]])
  expect(viewOf(result).pair(5)).toEqual(applyStack(viewOf(set), recorded).pair(5))
})

it.each([44_100, 96_000])('keeps every level when it resamples to %d Hz', async (sampleRateHz) => {
  const gains = setOf(ringDirections(180, [0]), (_, index) => [
    impulse(64, 0, 1 / 4 ** index),
    impulse(64, 30),
  ])
  const view = viewOf(await exported(gains, [], { sampleRateHz }))
  expect(view.sampleRateHz).toBe(sampleRateHz)
  expect(levelDb(view.pair(0).left, 1000, sampleRateHz)).toBeCloseTo(0, 1)
  expect(levelDb(view.pair(1).left, 1000, sampleRateHz)).toBeCloseTo(-12.04, 1)
})

it('leaves an existing file alone when cancelled, or when the result would be too large', async () => {
  const folder = tempFolder()
  const path = join(folder, 'out.sofa')
  writeFileSync(path, 'earlier')
  const report = (fraction: number) => {
    if (fraction > 0) throw new Error('cancelled')
  }
  await expect(exportSofa(path, set, [], { report })).rejects.toThrow('cancelled')
  const dense = setOf(ringDirections(1, [-40, -20, 0, 20, 40, 60]), () => [[1], [1]])
  const ringing = parseStage(
    '{"type":"cues","gainDb":20,"sections":{"front":[{"frequencyHz":100,"octaves":0.05}]}}',
  )
  await expect(exportSofa(path, dense, [ringing])).rejects.toThrow(/the limit is 1024 MiB/)
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.sofa'], 'earlier'])
})
