import { readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { checkSet } from '../../src/shared/hrtf/check-set'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { auricle } from '../support/cli'
import { ringDirections, setOf, syntheticSet } from '../support/signals'
import { foreignSofa, newPath } from './fixtures'

describe('checkSet', () => {
  const sound = viewOf(syntheticSet())
  const changed = (change) => ({ ...sound, pair: (index) => change(sound.pair(index), index) })
  const sphere = ringDirections(45, [-90, -45, 0, 45, 90])

  test('finds nothing in a sound set', () => expect(checkSet(sound)).toEqual([]))

  test.each([
    [/seems mirrored/, changed(({ left, right }) => ({ left: right, right: left }))],
    [
      /lopsided: its right ear is 6.0 dB/,
      changed(({ left, right }) => ({ left, right: right.map((x) => 2 * x) })),
    ],
    [
      /silent in 1 of 122 directions, first at 0° ahead, 60° down/,
      changed((pair, i) => (i === 1 ? { ...pair, left: pair.left.map(() => 0) } : pair)),
    ],
    [
      /to 0° ahead, 90° down is 90° away/,
      viewOf(syntheticSet({ directions: ringDirections(30, [0, 45, 90]) })),
    ],
    [
      /from 0.50 to 2.00 m/,
      viewOf(
        setOf(
          [0.5, 2].flatMap((radiusM) => sphere.map((d) => ({ ...d, radiusM }))),
          () => [[1], [0.9]],
        ),
      ),
    ],
  ])('%s', (warning, view) => expect(checkSet(view)).toEqual([expect.stringMatching(warning)]))
})

describe('auricle info', () => {
  test('describes the bundled set', async () => {
    const { code, stdout, stderr } = await auricle(['info', '--json'])
    expect([code, stderr]).toEqual([0, ''])
    expect(JSON.parse(stdout)).toMatchObject({
      convention: 'SimpleFreeFieldHRIR',
      directions: 710,
      taps: 512,
      sampleRateHz: 44100,
      elevationDeg: { min: -40, max: 90 },
      warnings: [],
    })
  })

  test("describes the stack's result, warns on standard error and keeps a file's text on its line", async () => {
    const path = await foreignSofa(
      { 'Data.IR': { shape: [1, 2, 1], data: [0.25, 1] } },
      { Title: 'Mine\n\x1b[2J' },
    )
    const { code, stdout, stderr } = await auricle(['info', path, '--stage', 'cues', '--stage', 'bass'])
    expect(code).toBe(0)
    expect(stdout).toMatch(/^Title +Mine \[2J$/m)
    expect(stdout).toMatch(/^Stage 1 +cues/m)
    expect(stdout).toMatch(/^Responses +\d\d+ taps/m)
    expect(stderr.match(/^Warning: The set covers only part/gm)).toHaveLength(1)
  })

  test.each([
    ['cut off', (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ['damaged', (bytes) => bytes.fill(0x55, 100, 3000)],
    ['damaged', (bytes) => bytes.fill(0x55, 600_000, 603_000)],
    ['not a SOFA file', () => '<!doctype html>'],
  ])('says only that a file is %s', async (cause, spoil) => {
    const path = newPath('sofa')
    writeFileSync(path, spoil(readFileSync(bundledSetPath())))
    const { code, stdout, stderr } = await auricle(['info', path])
    expect([code, stdout]).toEqual([1, ''])
    expect(stderr).toMatch(/^[^\n]+\.\n$/)
    expect(stderr).toContain(`${path} is ${cause}`)
  })
})
