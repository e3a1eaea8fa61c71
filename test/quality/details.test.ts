import { describe, expect, it } from 'vitest'
import { auricle } from '../support/cli'

const section = (frequencyHz, scale) => ({ frequencyHz, scale, octaves: 0.25 })
const cues = (...front) =>
  JSON.stringify({ type: 'cues', gainDb: 10, sections: { front, above: [], behind: [] } })
const [weak, strong] = [section(1000, 0.1), section(6000, 1)]
const CELL = ['--clip', 'cymbals', '--direction', '30']
const quality = async (...args) => JSON.parse((await auricle(['quality', '--json', ...CELL, ...args])).stdout)

describe('quality --details', () => {
  it.each([
    ['basic', 109, 11],
    ['advanced', 55, 5],
  ])('points to the filter that costs the %s grade', async (version, bands, movs) => {
    const { details, odg, ...rest } = await quality(
      `--${version}`,
      '--details',
      '--stage',
      cues(weak, strong),
    )
    const { ears, centresHz, suspects } = details
    expect([rest.version, details.odg]).toEqual([version, odg])
    expect(suspects.map(({ name }) => name)).toEqual(['Front 2', 'Front 1'])
    expect(suspects[0].odgWithout).toBeCloseTo((await quality(`--${version}`, '--stage', cues(weak))).odg, 3)
    for (const ear of [ears.left, ears.right]) {
      const ratiosDb = ear.noiseToMaskDb
      expect([ratiosDb.length, Object.keys(ear.movs).length]).toEqual([bands, movs])
      expect(Math.abs(Math.log2(centresHz[ratiosDb.indexOf(Math.max(...ratiosDb))] / 6000))).toBeLessThan(0.2)
      const meanDb = 10 * Math.log10(ratiosDb.reduce((sum, db) => sum + 10 ** (db / 10), 0) / bands)
      if (version === 'basic') expect(meanDb).toBeCloseTo(ear.movs.TotalNMRB, 6)
    }
  })

  it('names every measure in words', async () => {
    const { stdout } = await auricle(['quality', ...CELL, '--details', '--stage', cues(strong)])
    expect(stdout).toMatch(/Front 1 at 6.0 kHz, \+10.0 dB +\+0\.\d\d/)
    expect(stdout.match(/ \w+B: [A-Z]/g)).toHaveLength(11)
  })
})
