import fc from 'fast-check'
import { expect, test } from 'vitest'
import { project, unproject } from '../../src/renderer/head/head-projection'
import { circlePath, towardsMiddle } from '../../src/renderer/head/region-outline'
import { eqPlot } from '../../src/renderer/shape/plots/eq-plot'
import { AREA_PRESETS, loudspeakerPresets } from '../../src/renderer/shape/stack/region-presets'
import { angleBetweenDeg } from '../../src/shared/hrtf/direction'
import { regionWeight } from '../../src/shared/hrtf/region'
import { standardLoudspeakers } from '../../src/shared/quality/directions'
import { parseLayout } from '../../src/shared/render/layouts'
import { STANDARD_SETUP } from '../../src/shared/render/loudspeaker-setup'
import { stageSchema } from '../../src/shared/stages/stack/stage-list'

/** By the winding number, as SVG fills. */
function isInside(path, x, y) {
  const rings = path
    .split('M')
    .slice(1)
    .map((ring) =>
      ring
        .replace('Z', '')
        .split('L')
        .map((point) => point.split(',').map(Number)),
    )
  const crossings = rings.flatMap((ring) =>
    ring.map(([x1, y1], at) => {
      const [x2, y2] = ring[(at + 1) % ring.length]
      return y1 <= y === y2 <= y || x1 + ((y - y1) * (x2 - x1)) / (y2 - y1) < x ? 0 : Math.sign(y2 - y1)
    }),
  )
  return crossings.reduce((sum, each) => sum + each, 0) !== 0
}

test('a circle is drawn over the directions that it holds, and its grip lies on its edge', () => {
  const angle = (min, max) => fc.integer({ min: min / 15, max: max / 15 }).map((steps) => 15 * steps)
  const anyDisc = fc.record({
    viewpoint: fc.constantFrom('top', 'side'),
    farHalf: fc.boolean(),
    radiusPx: fc.constant(100),
  })
  const anyCentre = fc.record({ azimuthDeg: angle(-180, 180), elevationDeg: angle(-90, 90) })
  fc.assert(
    fc.property(anyDisc, anyCentre, angle(15, 180), (disc, centre, radiusDeg) => {
      const path = circlePath(disc, centre, radiusDeg)
      for (let point = 0; point < 40; point++) {
        const [x, y] = [Math.cos, Math.sin].map((part) => 0.93 * Math.sqrt(point / 40) * part(2.4 * point))
        const beyondDeg =
          angleBetweenDeg(unproject(disc.viewpoint, { x, y }, disc.farHalf), centre) - radiusDeg
        if (Math.abs(beyondDeg) > 2) expect(isInside(path, 100 * x, 100 * y)).toBe(beyondDeg < 0)
      }
      const grip = towardsMiddle(disc, centre, radiusDeg)
      expect(angleBetweenDeg(grip, centre)).toBeCloseTo(radiusDeg, 3)
      expect(project(disc.viewpoint, grip).x).not.toBeNaN()
    }),
    { seed: 1, numRuns: 150 },
  )
})

test('each one-click region holds its loudspeakers in full, and spares the others', () => {
  const setup = { ...STANDARD_SETUP, places: { FL: { azimuthDeg: 18 } } }
  const loudspeakers = standardLoudspeakers(setup, parseLayout('7.1.4'))
  const reached = (region, least) =>
    loudspeakers
      .filter(({ direction }) => regionWeight(region, direction) >= least)
      .map(({ label }) => label)
      .join('+')
  const presets = loudspeakerPresets(loudspeakers)
  for (const { label, region } of presets)
    expect([reached(region, 1), reached(region, 1e-9)]).toEqual([label, label])
  expect(presets.slice(11).map(({ label }) => label)).toEqual(['SL+SR', 'BL+BR', 'TFL+TFR', 'TBL+TBR'])
  for (const least of [1, 1e-9])
    expect(AREA_PRESETS.slice(1).map(({ region }) => reached(region, least))).toEqual([
      'FC+FL+FR+TFL+TFR',
      'BL+BR+TBL+TBR',
      'TFL+TFR+TBL+TBR',
    ])
})

test.each(['bell', 'low-shelf', 'tilt', 'high-pass'])("a %s's handle goes where it is dragged", (shape) => {
  const frame = {
    direction: { azimuthDeg: 0, elevationDeg: 0 },
    sampleRateHz: 48_000,
    frequencyHz: [20, 20_000],
    gainDb: [-30, 30],
  }
  const stage = stageSchema.parse({ type: 'eq', filters: [{}, { shape }] })
  const plot = eqPlot(eqPlot(stage, frame).moved('1', { frequencyHz: 2001, gainDb: 6 }), frame)
  expect(plot.handles[1]).toMatchObject({ frequencyHz: 2000, gainDb: expect.closeTo(6, 1) })
  const whereHz = { 'low-shelf': 20, tilt: 20_000 }[shape] ?? 2000
  expect(plot.curves([whereHz])[0].y[0]).toBeCloseTo(6, 1)
})
