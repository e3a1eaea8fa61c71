import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { SCALES } from '../../src/shared/models/elevation-bands'
import { ElevationRule } from '../../src/shared/models/elevation-rule'
import { BUNDLED_ELEVATION } from '../../src/shared/stages/elevation'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { levelDb, run, worst } from './support'

const rule = new ElevationRule(BUNDLED_ELEVATION, 'f-ratio', 24)
const gains = (
  azimuthDeg: number,
  elevationDeg: number,
  shiftDeg: number,
  ear: 'left' | 'right' = 'left',
) => [...rule.gainsDb({ azimuthDeg, elevationDeg }, shiftDeg, ear)]
const gap = (a: number[], b: number[]) => worst(a.map((db, band) => db - b[band]))

describe('elevation', () => {
  test('the gains are continuous over the sphere, poles and ears included, and mirror with the ear', () => {
    for (const shiftDeg of [-30, 60])
      for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 15)
        for (let elevationDeg = -90; elevationDeg <= 90; elevationDeg += 15) {
          const here = gains(azimuthDeg, elevationDeg, shiftDeg)
          for (const step of [-0.01, 0.01])
            expect(
              gap(here, gains(azimuthDeg + step, Math.max(-90, Math.min(90, elevationDeg + step)), shiftDeg)),
            ).toBeLessThan(0.05)
          expect(gap(here, gains(-azimuthDeg, elevationDeg, shiftDeg, 'right'))).toBeLessThan(1e-6)
          if (Math.abs(elevationDeg) === 90)
            expect(gap(here, gains(0, elevationDeg, shiftDeg))).toBeLessThan(1e-6)
        }
  })

  test.each([22_050, 44_100, 96_000])('an impulse at %d Hz takes the gains of the rule', (sampleRateHz) => {
    const taps = 1024
    const responses = new Float64Array(2 * taps)
    responses[400] = responses[taps + 400] = 1
    const positions = [{ azimuthDeg: 30, elevationDeg: 0, radiusM: 1 }]
    const pair = run(
      { sampleRateHz, taps, positions, responses, metadata: {} },
      'elevation:shiftDeg=30',
    ).view.pair(0)
    for (const ear of ['left', 'right'] as const) {
      const found = rule.centresHz.slice(2, 17).map((hz) => levelDb(pair[ear], hz, sampleRateHz))
      expect(gap(found, gains(30, 0, 30, ear).slice(2, 17))).toBeLessThan(0.3)
    }
  })

  test('a positive shift is up all round: KEMAR comes nearer to its own higher directions', async () => {
    const { set } = await readSofa(bundledSetPath())
    const [plain, up, down] = [
      viewOf(set),
      ...[40, -40].map((deg) => run(set, `elevation:shiftDeg=${deg}`).view),
    ]
    const frequenciesHz = Array.from({ length: 60 }, (_, at) => 500 + 250 * at)
    for (const azimuthDeg of [0, 30, 90, 135, 180, 250, 330]) {
      const levels = (view: typeof plain, elevationDeg: number) => {
        const { left, right } = view.pair(nearestIndex(set.positions, { azimuthDeg, elevationDeg }))
        return frequenciesHz.flatMap((hz) => [levelDb(left, hz, 44_100), levelDb(right, hz, 44_100)])
      }
      const target = levels(plain, 40)
      const [before, raised, lowered] = [plain, up, down].map((view) =>
        Math.hypot(...levels(view, 0).map((db, at) => db - target[at])),
      )
      expect(raised, `${azimuthDeg}°`).toBeLessThan(Math.min(before, lowered))
    }
    expect(run(set, 'elevation').view.pair(7)).toEqual(plain.pair(7))
  })

  test('every band count gives modest gains, and a fraction of a band is a wrong call', () => {
    for (const scale of SCALES)
      for (const count of [1, 2, 3, 33, 100, 256]) {
        const gainsDb = new ElevationRule(BUNDLED_ELEVATION, scale, count).gainsDb(
          { azimuthDeg: 100, elevationDeg: 0 },
          45,
          'right',
        )
        expect(gainsDb).toHaveLength(count)
        expect(worst([...gainsDb])).toBeLessThan(20)
      }
    expect(() => parseStage('elevation:bands=2.5')).toThrow(/bands/)
  })
})
