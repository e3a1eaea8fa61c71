import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { seededRandom } from '../../src/shared/dsp/random'
import { dot } from '../../src/shared/hrtf/vector'
import { bedGains, sceneGains } from '../../src/shared/render/adm/bed-gains'
import { decorrelatorOf } from '../../src/shared/render/adm/decorrelators'
import { channelOf, LOUDSPEAKERS, pointOf } from '../../src/shared/render/adm/loudspeakers'
import { objectGains, type ObjectPlace } from '../../src/shared/render/adm/object-gains'
import { virtualSources } from '../../src/shared/render/adm/polar-extent'
import { harmonicsAt } from '../../src/shared/render/ambisonics/harmonics'
import { parseLayout } from '../../src/shared/render/layouts'
import { needs, referencePath } from '../support/needs'

const POINT = { width: 0, height: 0, depth: 0 }
const inRoom = (position, more: Partial<ObjectPlace> = {}) =>
  objectGains({ cartesian: true, position, ...POINT, ...more })
const around = (azimuthDeg, elevationDeg, more: Partial<ObjectPlace> = {}) =>
  objectGains({ cartesian: false, position: [azimuthDeg, elevationDeg, 1], ...POINT, ...more })
const maskOf = (...labels: string[]) => labels.reduce((mask, label) => mask | (1 << channelOf(label)), 0)
const named = (gains) =>
  Object.fromEntries(
    gains.flatMap((gain, at) => (Math.abs(gain) > 1e-6 ? [[LOUDSPEAKERS[at].label, +gain.toFixed(4)]] : [])),
  )
const worst = (first, second) => Math.max(...first.map((gain, at) => Math.abs(gain - second[at])))

it("has 7.1.4's loudspeakers, in its order", () => {
  expect(
    LOUDSPEAKERS.map(({ label, azimuthDeg, elevationDeg }) =>
      label === 'LFE1' ? null : { azimuthDeg: (azimuthDeg + 360) % 360, elevationDeg },
    ),
  ).toEqual(parseLayout('7.1.4').channels.map(({ direction }) => direction))
})

describe.runIf(needs('reference'))("against the EBU's renderer", () => {
  it('gives every cartesian, sized and polar gain within 0.00001', () => {
    const table = JSON.parse(readFileSync(referencePath('immersive', 'bs2127-gains.json'), 'utf8'))
    const cases = [
      ...table.cartesian.map(({ xyz, gains }) => [inRoom(xyz), gains]),
      ...table.sized.map(({ xyz, size, gains }) => [
        inRoom(xyz, { width: size, height: size, depth: size }),
        gains,
      ]),
      ...table.polar.map(({ azimuth, elevation, gains }) => [around(azimuth, elevation), gains]),
    ]
    expect(cases).toHaveLength(141)
    for (const [ours, theirs] of cases)
      expect(
        worst(
          table.loudspeakers.map((label) => ours[channelOf(label)]),
          theirs,
        ),
      ).toBeLessThan(1e-5)
  })
})

describe('an object', () => {
  it("is panned by the room's planes, rows and columns", () => {
    expect(named(inRoom([-1, 1, 0]))).toEqual({ 'M+030': 1 })
    expect(named(inRoom([1, 0, 1]))).toEqual({ 'U-045': 0.7071, 'U-135': 0.7071 })
    expect(named(inRoom([-3, -0.36397, -1]))).toEqual({ 'M+090': 0.841, 'M+135': 0.5411 })
  })

  it('has unit power and no jump anywhere on the sphere, and points where it is within the upper layer', () => {
    const random = seededRandom(1)
    for (let trial = 0; trial < 2000; trial++) {
      const [azimuthDeg, elevationDeg] = [360 * random() - 180, 180 * random() - 90]
      const gains = around(azimuthDeg, elevationDeg)
      expect(Math.hypot(...gains)).toBeCloseTo(1, 9)
      expect(worst(gains, around(azimuthDeg + 0.1, 0.999 * elevationDeg))).toBeLessThan(0.02)
      if (elevationDeg < 0 || elevationDeg > 30) continue
      const sum = [0, 1, 2].map((axis) =>
        gains.reduce((all, gain, at) => all + gain * LOUDSPEAKERS[at].onSphere[axis], 0),
      )
      expect(dot(sum, pointOf(azimuthDeg, elevationDeg)) / Math.hypot(...sum)).toBeCloseTo(1, 9)
    }
  })

  it('spreads along the axis that it has a size on', () => {
    const [wide, deep, high] = ['width', 'depth', 'height'].map((size) => inRoom([0, 1, 0], { [size]: 0.5 }))
    expect(wide[channelOf('M+030')]).toBeGreaterThan(0.3 + deep[channelOf('M+030')])
    expect(deep[channelOf('M+090')]).toBeGreaterThan(0.2 + wide[channelOf('M+090')])
    expect(high[channelOf('U+045')]).toBeGreaterThan(0.1 + wide[channelOf('U+045')])
  })

  it.each([
    [40, 40],
    [140, 20],
    [20, 100],
  ])('%d° wide and %d° high is the sum of the directions near its middle line', (width, height) => {
    const half = Math.abs(width - height) / 2
    const line = Array.from({ length: 241 }, (_, step) => (half * (step - 120)) / 120).map((deg) =>
      width > height ? pointOf(70 + deg, 0) : pointOf(70, deg),
    )
    const sum = LOUDSPEAKERS.map(() => 0)
    for (const { direction, gains } of virtualSources()) {
      const awayDeg =
        (180 / Math.PI) * Math.acos(Math.min(1, Math.max(...line.map((point) => dot(point, direction)))))
      const weight = Math.min(1, Math.max(0, 1 - (awayDeg - Math.min(width, height) / 2) / 10))
      gains.forEach((gain, at) => (sum[at] += weight * gain))
    }
    expect(
      worst(
        around(70, 0, { width, height }),
        sum.map((gain) => gain / Math.hypot(...sum)),
      ),
    ).toBeLessThan(1e-4)
  })

  it('is all round at the centre', () => {
    expect(
      worst(around(0, 0, { position: [50, 10, 0] }), around(-120, 0, { width: 360, height: 360 })),
    ).toBeLessThan(1e-9)
  })

  it('snaps, diverges and keeps out of zones', () => {
    expect(named(inRoom([-0.8, 0.3, 0.1], { lockDistance: Infinity }))).toEqual({ 'M+090': 1 })
    expect(inRoom([-0.8, 0.3, 0.1], { lockDistance: 0.2 })).toEqual(inRoom([-0.8, 0.3, 0.1]))
    expect(named(around(20, 5, { lockDistance: Infinity }))).toEqual({ 'M+030': 1 })
    const thirds = { 'M+030': 0.5774, 'M-030': 0.5774, 'M+000': 0.5774 }
    expect(named(around(0, 0, { divergence: { value: 0.5, range: 30 } }))).toEqual(thirds)
    expect(named(inRoom([0, 1, 0], { divergence: { value: 0.5, range: 1 } }))).toEqual(thirds)
    expect(named(inRoom([-1, 0, 0], { excluded: maskOf('M-090') }))).toEqual({
      'M+030': 0.7071,
      'M+135': 0.7071,
    })
    expect(named(around(0, 0, { excluded: maskOf('M+000') }))).toEqual({ 'M+030': 0.7071, 'M-030': 0.7071 })
    expect(inRoom([0.3, 0.2, 0.5], { excluded: 0xfff })).toEqual(inRoom([0.3, 0.2, 0.5]))
  })
})

it("folds a standard layout's channel, and pans any other", () => {
  const position = [110, 0, 1] as const
  const bed = {
    labels: ['urn:itu:bs:2051:0:speaker:M+110'],
    lowPassHz: null,
    place: { cartesian: false, position, least: position, most: position },
  }
  expect(named(bedGains(bed, 'AP_00010003'))).toEqual({ 'M+135': 1 })
  expect(bedGains(bed, 'AP_00011001')).toEqual(around(110, 0))
  expect(named(bedGains({ ...bed, labels: ['RC_LFE'] }, ''))).toEqual({ LFE1: 1 })
  expect(named(bedGains({ ...bed, labels: ['LFER'] }, 'AP_00010009'))).toEqual({ LFE1: 0.7071 })
})

it('decodes a third-order plane wave mostly to the loudspeaker that it comes from', () => {
  const decoder = sceneGains([...Array(16).keys()])
  for (const label of ['M+090', 'M-135', 'U+135']) {
    const [x, y, z] = LOUDSPEAKERS[channelOf(label)].onSphere
    const wave = harmonicsAt([y, -x, z], 3)
    const gains = LOUDSPEAKERS.map((_, to) => decoder.reduce((sum, row, at) => sum + wave[at] * row[to], 0))
    expect(gains[channelOf(label)]).toBeGreaterThan(0.8 * Math.hypot(...gains))
    expect(Math.abs(20 * Math.log10(Math.hypot(...gains)))).toBeLessThan(2.5)
  }
})

it("has the decorrelator that NumPy's Mersenne Twister gives", () => {
  const taps = decorrelatorOf(channelOf('M+090'))
  const expected = [-0.05668485334818394, -0.04255178616033021, -0.012602452952672046, -0.03347210550053372]
  expect(
    worst(
      [0, 1, 255, 511].map((tap) => taps[tap]),
      expected,
    ),
  ).toBeLessThan(1e-12)
})
