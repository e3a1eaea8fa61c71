import { describe, expect, it } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import {
  CASCADES,
  cascadeWeights,
  CUE_PRESETS_DB,
  cueBiquad,
  cueBiquadsAt,
  cueCurveDb,
  cueHandlesAt,
  qOfOctaves,
  sideGainDb,
  withCuePreset,
} from '../../src/shared/stages/design/cue-cascades'
import type { StageOf } from '../../src/shared/stages/stack/stage-list'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { methodFigures } from '../support/figures'
import { errorDb, impulse, ringDirections, setOf } from '../support/signals'
import { energyDb, levelDb, run, worst } from './support'

const at = (azimuthDeg: number, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const CENTRES = [at(0), at(0, 90), at(180)]
const impulses = (directions = CENTRES, sampleRateHz = 44_100) =>
  setOf(directions, () => [impulse(1), impulse(1)], sampleRateHz)
const settingsOf = (text: string) => parseStage(text) as StageOf<'cues'>

describe('a section', () => {
  it.each([10, -10, 15])('has exactly %d dB at its centre and none at the ends', (gainDb) => {
    const response = applyBiquads([cueBiquad(7500, gainDb, 1, 48_000)], [1], 2048)
    expect(levelDb(response, 7500, 48_000)).toBeCloseTo(gainDb, 6)
    expect(worst([0, 24_000].map((hz) => levelDb(response, hz, 48_000)))).toBeLessThan(1e-6)
  })

  it('can be moved, widened, added and removed', () => {
    const sections = { front: [{ frequencyHz: 1000, scale: -2, octaves: 0.5 }], above: [] }
    const { view } = run(impulses(), JSON.stringify({ type: 'cues', gainDb: 6, front: 0.5, sections }))
    expect(levelDb(view.pair(0).left, 1000, 44_100)).toBeCloseTo(-6, 3)
    expect(errorDb(view.pair(1).left, [1])).toBe(-Infinity)
    expect(levelDb(view.pair(2).left, 4000, 44_100)).toBeGreaterThan(5)
  })

  it('is skipped, with a notice, when the sample rate cannot hold it', () => {
    const { view, notices } = run(impulses(CENTRES, 32_000), 'cues:gainDb=15')
    expect(notices).toEqual([[expect.stringMatching(/behind.*16000 Hz is skipped.*32000 Hz/)]])
    expect(worst([...view.pair(2).left.slice(-10)])).toBeLessThan(1e-4)
    expect(run(impulses(CENTRES, 8000), 'cues').view.pair(0).left).toEqual(impulse(1))
  })

  it('is held to 40 dB, with a notice', () => {
    const stage = {
      type: 'cues',
      gainDb: 20,
      front: 3,
      above: 0,
      sections: { front: [{ frequencyHz: 2000 }] },
    }
    const { view, notices } = run(impulses(), JSON.stringify(stage))
    expect(levelDb(view.pair(0).left, 2000, 44_100)).toBeCloseTo(40, 2)
    expect(notices[0]).toEqual([expect.stringContaining('held to 40 dB')])
  })
})

describe('blending', () => {
  it.each([
    [at(0), [1, 0, 0]],
    [at(45), [1, 0, 0]],
    [at(315), [1, 0, 0]],
    [at(135), [0, 0, 1]],
    [at(-135), [0, 0, 1]],
    [at(90), [0, 0, 0]],
    [at(270), [0, 0, 0]],
    [at(17, 90), [0, 1, 0]],
    [at(17, -90), [0, 0, 0]],
  ])('weighs front, above and behind at %j as %j', (direction, weights) => {
    expect(Object.values(cascadeWeights(direction))).toEqual(weights)
  })

  it('has no step anywhere on the sphere', () => {
    const settings = settingsOf('cues:leftGainDb=15,rightGainDb=5')
    const curve = (azimuthDeg: number, elevationDeg: number) =>
      cueCurveDb(settings, at(azimuthDeg, elevationDeg), 48_000, [4000, 9000])
    const steps = ringDirections(5, [-90, -89.95, -45, -0.05, 0, 30, 60, 89.9]).flatMap(
      ({ azimuthDeg, elevationDeg }) => {
        const there = curve(azimuthDeg + 0.05, elevationDeg + 0.1)
        return [...curve(azimuthDeg - 0.05, elevationDeg)].map((db, bin) => db - there[bin])
      },
    )
    expect(worst(steps)).toBeLessThan(0.1)
  })

  it('gives each side its gain from 30° off the median plane, and both ears the same filter', () => {
    const text = 'cues:leftGainDb=12,rightGainDb=0'
    const gains = [30, 150, 0, 330, 210].map((azimuth) => sideGainDb(settingsOf(text), at(azimuth)))
    expect(gains).toEqual([12, 12, 6, 0, 0].map((db) => expect.closeTo(db, 9)))
    const { view } = run(impulses([at(30), at(330)]), text)
    expect(view.pair(0).left).toEqual(view.pair(0).right)
    expect(errorDb(view.pair(0).left, run(impulses(), 'cues:gainDb=12').view.pair(0).left)).toBeLessThan(-200)
    expect(errorDb(view.pair(1).left, [1])).toBeLessThan(-200)
  })

  it('draws the curve and the handles that the stage applies', () => {
    const settings = withCuePreset(settingsOf('cues:leftGainDb=1'), CUE_PRESETS_DB[1])
    const { left } = run(impulses([at(60, 20)]), 'cues:gainDb=10').view.pair(0)
    expect(cueCurveDb(settings, at(60, 20), 44_100, [4000])[0]).toBeCloseTo(levelDb(left, 4000, 44_100), 3)
    expect(cueHandlesAt(settings, at(30), 44_100).map(({ gainDb }) => gainDb)).toEqual([10, -10, 10])
  })
})

it.each([
  ['cues:gainDb=15', 44_100],
  ['cues:gainDb=15', 96_000],
  ['cues:gainDb=0,rightGainDb=-20', 48_000],
  [
    '{"type":"cues","gainDb":15,"sections":{"front":[{"frequencyHz":500,"octaves":0.05,"scale":-1}]}}',
    48_000,
  ],
])('keeps the ringing of %s at %d Hz', (text, sampleRateHz) => {
  const directions = ringDirections(20, [0, 50])
  const { view } = run(impulses(directions, sampleRateHz), text)
  for (const [index, direction] of directions.entries()) {
    const whole = applyBiquads(cueBiquadsAt(settingsOf(text), direction, sampleRateHz), [1], 4 * view.taps)
    expect(errorDb(view.pair(index).left, whole)).toBeLessThan(-85)
  }
})

describe('the reference figures', () => {
  const figures = () => methodFigures().parametric_filters

  it('match in Q and coefficients', () => {
    const { q, coefficients } = figures()
    expect(worst([qOfOctaves(0.25) - q.quarter_octave, qOfOctaves(1) - q.one_octave])).toBeLessThan(
      q.tolerance,
    )
    for (const { centre_hz, gain_db, octaves, b, a } of coefficients.cases) {
      const { b0, b1, b2, a1, a2 } = cueBiquad(centre_hz, gain_db, octaves, 44_100)
      expect(worst([b0 - b[0], b1 - b[1], b2 - b[2], a1 - a[1], a2 - a[2]])).toBeLessThan(
        coefficients.tolerance,
      )
    }
  })

  it("match in each cascade's magnitude", () => {
    const { frequencies_hz, plain_q, tolerance } = figures().cascade_db
    const { view } = run(impulses(), 'cues:gainDb=10')
    for (const [index, name] of CASCADES.entries()) {
      const errors = frequencies_hz.map(
        (hz: number, bin: number) => levelDb(view.pair(index).left, hz, 44_100) - plain_q[name][bin],
      )
      expect(worst(errors)).toBeLessThan(tolerance)
    }
  })

  it('match in realised width', () => {
    const { centre_hz, nominal_octaves, octaves, tolerance } = figures().realised_width
    for (const [index, centreHz] of centre_hz.entries()) {
      const response = applyBiquads([cueBiquad(centreHz, 10, nominal_octaves[index], 44_100)], [1], 1024)
      const [lowHz, highHz] = [0, 22_050].map((outside) => {
        let inside = centreHz
        for (let step = 0; step < 20; step++) {
          const middle = (inside + outside) / 2
          if (levelDb(response, middle, 44_100) > 7.404) inside = middle
          else outside = middle
        }
        return inside
      })
      expect(Math.abs(Math.log2(highHz / lowHz) - octaves[index])).toBeLessThan(tolerance)
    }
  })

  it('match in ringing', () => {
    const { samples, tolerance } = figures().ring_out
    for (const [key, expected] of Object.entries<number[]>(samples)) {
      const [rate, name, gainDb] = key.split('_')
      const { view } = run(impulses(CENTRES, Number(rate)), `cues:gainDb=${gainDb}`)
      const { left } = view.pair(CASCADES.findIndex((cascade) => cascade === name))
      const found = [60, 80].map((db) =>
        left.findIndex((_, tap) => energyDb(left.subarray(tap)) < energyDb(left) - db),
      )
      expect(worst([found[0] - expected[0], found[1] - expected[1]]), key).toBeLessThanOrEqual(tolerance)
    }
  })

  it("match in KEMAR's change of level", async () => {
    const { gains_db, db, tolerance } = figures().kemar_level_change
    const { set } = await readSofa(bundledSetPath())
    for (const [step, gainDb] of gains_db.entries()) {
      const { view } = run(set, `cues:gainDb=${gainDb}`)
      const errors = CENTRES.map(({ azimuthDeg, elevationDeg }, cascade) => {
        const index = set.positions.findIndex(
          (p) => p.azimuthDeg === azimuthDeg && p.elevationDeg === elevationDeg,
        )
        return (
          energyDb(view.pair(index).left) -
          energyDb(viewOf(set).pair(index).left) -
          db[CASCADES[cascade]][step]
        )
      })
      expect(worst(errors)).toBeLessThan(tolerance)
    }
  })
})
