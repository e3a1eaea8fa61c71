import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { angleBetweenDeg } from '../../src/shared/hrtf/direction'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { needs, referencePath } from '../support/needs'
import { refusalOf } from './fixtures'

const energyDb = (values) => 10 * Math.log10(values.reduce((sum, value) => sum + value * value, 0))
const corpus = (name) => referencePath('sofa', 'corpus', name)
const figures = () => JSON.parse(readFileSync(corpus('expected.json'), 'utf8')).files

describe.runIf(needs('reference'))('published files', () => {
  test("every set of impulse responses matches Python netCDF4's figures", async () => {
    const sets = Object.entries(figures()).filter(([, { dataType }]) => dataType === 'FIR')
    expect(sets).toHaveLength(10)
    for (const [name, { convention, dims, rate, nearest }] of sets) {
      const { set, warnings, ...read } = await readSofa(corpus(name))
      expect([read.convention, set.positions.length, set.sampleRateHz], name).toEqual([
        convention,
        dims.M,
        rate,
      ])
      expect(set.taps, name).toBe(dims.N + (name.includes('IRC1008') ? 544 : 0))
      const { azimuthDeg, elevationDeg, radiusM } = set.positions[nearest.index]
      ;[azimuthDeg, elevationDeg, radiusM].forEach((value, i) =>
        expect(value).toBeCloseTo(nearest.spherical[i], 6),
      )
      Object.values(viewOf(set).pair(nearest.index)).forEach((response, ear) => {
        const stored = response.subarray(nearest.delay[ear], nearest.delay[ear] + dims.N)
        expect(energyDb(stored), name).toBeCloseTo(nearest.energyDb[ear], 3)
        expect(energyDb(response), name).toBe(energyDb(stored))
      })
      expect(warnings.join(), name).toMatch(/CIRC360|BRIR/.test(name) ? /^The set covers only part/ : /^$/)
    }
  })

  test('the frequency-domain set keeps the energy of its stored bins', async () => {
    const name = 'HRTF_FourPointHorPlane_r100cm.sofa'
    const { set } = await readSofa(corpus(name))
    expect([set.sampleRateHz, set.taps]).toEqual([12000, 120])
    Object.values(viewOf(set).pair(0)).forEach((response, ear) => {
      const bins = Array.from({ length: 60 }, (_, i) =>
        [Math.cos, Math.sin].map((f) =>
          response.reduce((sum, h, n) => sum + h * f((Math.PI * (i + 1) * n) / 60), 0),
        ),
      )
      // A real response cannot hold the imaginary part of the top bin, which is all that may go missing.
      const lossDb = figures()[name].nearest.energyDb[ear] - energyDb(bins.flat())
      expect(lossDb).toBeGreaterThan(-0.0001)
      expect(lossDb).toBeLessThan(0.25)
    })
  })

  test('filter sections are refused by name', async () => {
    const message = await refusalOf(corpus('NearFieldCompensation_ILD_48000.sofa'), readSofa)
    expect(message).toMatch(/SimpleFreeFieldHRSOS.*second-order/)
  })

  test('Latin-1 text and radii of 0 are mended', async () => {
    expect((await readSofa(corpus('KU100_CIRC360_NF025.sofa'))).set.metadata.Organization).toContain('Köln')
    const { set } = await readSofa(corpus('3DTI_BRIR_small_44100Hz.sofa'))
    expect(set.positions).toEqual(
      [0, 180, 270, 90].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0, radiusM: 1 })),
    )
  })

  test('all 45 CIPIC subjects load on their grid, left ear first', async () => {
    const names = readdirSync(referencePath('sofa', 'cipic')).filter((name) => name.endsWith('.sofa'))
    expect(names).toHaveLength(45)
    const flagged = {}
    for (const name of names) {
      const { set, warnings } = await readSofa(referencePath('sofa', 'cipic', name))
      expect([set.positions.length, set.taps, set.sampleRateHz], name).toEqual([450, 200, 44100])
      if (warnings.length > 0) flagged[name] = warnings
      expect(angleBetweenDeg(set.positions[8], { azimuthDeg: 80, elevationDeg: 0 })).toBeLessThan(1e-4)
      const { left, right } = viewOf(set).pair(8)
      expect(energyDb(left) - energyDb(right), name).toBeGreaterThan(6)
    }
    expect(flagged).toEqual({})
  })
})
