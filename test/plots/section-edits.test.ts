import fc from 'fast-check'
import { expect, it } from 'vitest'
import {
  addedSection,
  handleLimits,
  movedSection,
  resetSection,
  widenedSection,
  withSection,
} from '../../src/renderer/shape/plots/section-edits'
import { cueCurveDb, cueHandlesAt, DEFAULT_SECTIONS } from '../../src/shared/stages/design/cue-cascades'
import { stageSchema } from '../../src/shared/stages/stack/stage-list'

const AHEAD = { azimuthDeg: 0, elevationDeg: 0 }
const cues = (settings = {}) => stageSchema.parse({ type: 'cues', ...settings })
const limitsAt = (rateHz) => handleLimits([20, rateHz / 2], [-30, 30], rateHz)
const limits = limitsAt(48_000)

it('puts the filter’s peak where the handle was dropped, even where the cascade is blended down', () => {
  const direction = { azimuthDeg: 60, elevationDeg: 0 }
  const stage = cues({ leftGainDb: 10, front: 0.8, sections: { front: [{ frequencyHz: 4000 }] } })
  const [handle] = cueHandlesAt(stage, direction, 48_000)
  const moved = withSection(stage, handle, movedSection(handle, 2500, -7, limits))
  expect(cueCurveDb(moved, direction, 48_000, [2500])[0]).toBeCloseTo(-7, 2)
})

it('keeps what has not moved, and the gain of a silent cascade', () => {
  const section = { frequencyHz: 4321.5, scale: 1 / 3, octaves: 0.25 }
  const [handle] = cueHandlesAt(cues({ sections: { front: [section] } }), AHEAD, 48_000)
  expect(movedSection(handle, handle.frequencyHz, handle.gainDb, limits)).toEqual(section)
  const [silent] = cueHandlesAt(cues({ gainDb: 0 }), AHEAD, 48_000)
  expect(movedSection(silent, 5000, 12, limits)).toEqual({ frequencyHz: 5000, scale: 1, octaves: 0.25 })
})

it('makes a valid stage and keeps its handle, however far a gesture goes', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true })
  const rates = fc.constantFrom(16_000, 32_000, 44_100, 96_000)
  fc.assert(
    fc.property(
      between(1, 1e6),
      between(-200, 200),
      between(-99, 99),
      between(-20, 20),
      rates,
      (hz, db, steps, gainDb, rateHz) => {
        const stage = cues({ gainDb })
        const before = cueHandlesAt(stage, AHEAD, rateHz)
        const section = widenedSection(movedSection(before[0], hz, db, limitsAt(rateHz)), steps)
        const after = stageSchema.parse(withSection(stage, before[0], section))
        expect(cueHandlesAt(after, AHEAD, rateHz)).toHaveLength(before.length)
      },
    ),
    { seed: 1 },
  )
})

it('doubles the width in six steps', () => {
  expect(widenedSection(DEFAULT_SECTIONS.front[0], 6).octaves).toBe(0.5)
})

it('resets a section to its own default, past its neighbours or after a removal', () => {
  const first = { cascade: 'front', index: 0 } as const
  const stray = { frequencyHz: 10_000, scale: -2, octaves: 2 }
  expect(resetSection(withSection(cues(), first, stray), first)).toEqual(DEFAULT_SECTIONS.front[0])
  expect(resetSection(withSection(cues(), first, null), first)).toEqual(DEFAULT_SECTIONS.front[1])
  const added = { cascade: 'front', index: 3 } as const
  expect(resetSection(withSection(cues(), added, stray), added)).toEqual({
    frequencyHz: 10_000,
    scale: -1,
    octaves: 0.25,
  })
})

it('adds to the cascade that leads, unless there is none or it is full', () => {
  const point = { frequencyHz: 1000, gainDb: -2.5 }
  expect(addedSection(cues(), { azimuthDeg: 170, elevationDeg: 0 }, point, limits)).toEqual({
    place: { cascade: 'behind', index: 4 },
    section: { frequencyHz: 1000, scale: -0.5, octaves: 0.25 },
  })
  expect(addedSection(cues(), { azimuthDeg: 90, elevationDeg: 0 }, point, limits)).toBeNull()
  const full = cues({ sections: { front: Array(12).fill({ frequencyHz: 500 }) } })
  expect(addedSection(full, AHEAD, point, limits)).toBeNull()
})
