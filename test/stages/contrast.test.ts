import { beforeAll, describe, expect, it } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { magnitudeOf, signalOf, spectrumOf } from '../../src/shared/dsp/fft'
import { angleBetweenDeg } from '../../src/shared/hrtf/direction'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds } from '../../src/shared/hrtf/measures'
import { contrastGainsDb } from '../../src/shared/stages/contrast'
import { BarkBands, spreadingDb } from '../../src/shared/stages/design/bark-excitation'
import { mirrorPartners } from '../../src/shared/stages/design/mirror-partners'
import { curveDbAt } from '../../src/shared/stages/design/real-gain'
import { methodFigures } from '../support/figures'
import { impulse, ringDirections, setOf } from '../support/signals'
import { levelDb, run, worst } from './support'

const ring = ringDirections(45, [0])
const ahead = nearestIndex(setOf(ring, () => [[1], [1]]).positions, { azimuthDeg: 0, elevationDeg: 0 })

describe('contrast', () => {
  const louderAhead = setOf(ring, ({ azimuthDeg }) => [impulse(64, 0, azimuthDeg === 0 ? 2 : 1), impulse(64)])

  it.each([
    ['contrast', 12.04, 0],
    ['contrast:exponent=1,limitDb=9', 15.02, 0],
    ['contrast:ears=both', 10, 3.98],
  ])('%s gives a direction its level over its mirror again', (stage, leftDb, rightDb) => {
    const pair = run(louderAhead, stage).view.pair(ahead)
    expect(levelDb(pair.left, 3000, 48_000)).toBeCloseTo(leftDb, 1)
    expect(levelDb(pair.right, 3000, 48_000)).toBeCloseTo(rightDb, 1)
  })

  it('delays a set that starts at once, and only once', () => {
    const { view } = run(louderAhead, 'contrast', 'contrast')
    expect([view.addedDelayFrames, view.taps, view.pair(ahead).right[35]]).toEqual([35, 99, 1])
  })

  it('refuses a set with no mirrors', () => {
    expect(() => run(louderAhead, 'contrast:axis=up-down')).toThrow(/up\/down mirror/)
  })
})

describe('bands', () => {
  const flat = setOf(ring, () => [impulse(8), impulse(8)])
  it.each([
    [0, [0, 3, -3, 3, -3, 3]],
    [45, [0, 3, -3, 3, -3, 3]],
    [90, [0, 0, 0, 0, 0, 0]],
    [180, [0, -3, 3, -3, 3, 7]],
  ])('has its gains at azimuth %d', (azimuthDeg, gainsDb) => {
    const pair = run(flat, 'bands:back5=7').view.pair(
      nearestIndex(flat.positions, { azimuthDeg, elevationDeg: 0 }),
    )
    const errorsDb = [60, 400, 1200, 3500, 8300, 15_000].map(
      (hz, band) => levelDb(pair.left, hz, 48_000) - gainsDb[band],
    )
    expect(worst(errorsDb)).toBeLessThan(0.2)
    expect(pair.right).toEqual(pair.left)
  })
})

describe('contrast on KEMAR matches the reference', () => {
  const bands = new BarkBands(44_100, 512)
  const binsHz = Array.from({ length: 1025 }, (_, bin) => (bin * 44_100) / 2048)
  const horizontal = Array.from({ length: 72 }, (_, step) => 5 * step).filter((deg) => deg % 180 !== 90)
  const SETTINGS = {
    before: { exponent: 0, limitDb: 12 },
    'exponent_0.5_limit_12': { exponent: 0.5, limitDb: 12 },
    'exponent_0.5_stepped': { exponent: 0.5, limitDb: 12, stepped: true },
    exponent_1_no_limit: { exponent: 1, limitDb: 100 },
    exponent_1_limit_12: { exponent: 1, limitDb: 12 },
  }
  const gentle = SETTINGS['exponent_0.5_limit_12']
  let set, figures
  beforeAll(async () => {
    set = (await readSofa(bundledSetPath())).set
    figures = methodFigures().bark_contrast
  })
  const indexOf = (azimuthDeg, elevationDeg = 0) => nearestIndex(set.positions, { azimuthDeg, elevationDeg })
  const at = (azimuthDeg, elevationDeg = 0) => viewOf(set).pair(indexOf(azimuthDeg, elevationDeg))
  const gains = (own, mirror, settings) =>
    contrastGainsDb(bands.excitationOf(own), bands.excitationOf(mirror), settings)
  const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)
  function near(actual, expected, tolerance) {
    expect(actual).toHaveLength(expected.length)
    expect(worst(actual.map((value, place) => value - expected[place]))).toBeLessThanOrEqual(tolerance)
  }
  function uncut(own, mirror, settings) {
    const gainsDb = gains(own, mirror, settings)
    const curve = settings.stepped
      ? binsHz.map((_, bin) => gainsDb[bands.edgeBins.findLastIndex((edge) => edge <= bin)])
      : curveDbAt({ frequenciesHz: bands.middlesHz, gainsDb }, binsHz)
    const { re, im } = spectrumOf(own, 2048)
    const scale = (value, bin) => value * 10 ** (curve[bin] / 20)
    return signalOf({ re: re.map(scale), im: im.map(scale) })
  }
  function contrasts(first, second, settings) {
    const [a, b] = [uncut(first, second, settings), uncut(second, first, settings)]
    const [ma, mb] = [magnitudeOf(a, 2048), magnitudeOf(b, 2048)]
    const levels = ma.map((value, bin) => 20 * Math.log10(value / mb[bin]))
    return [
      rms(levels.filter((_, bin) => binsHz[bin] >= 200 && binsHz[bin] <= 16_000)),
      rms(gains(a, b, { exponent: 0.5, limitDb: 100 }).slice(2, 24)),
    ]
  }

  it('in bands, spreading and excitation', () => {
    near(
      bands.middlesHz.map((_, band) => bands.edgeBins[band + 1] - bands.edgeBins[band]),
      figures.bins_per_band.values,
      0,
    )
    near(figures.spreading_db.dz.map(spreadingDb), figures.spreading_db.values, 0.002)
    for (const deg of [300, 240])
      for (const ear of EARS)
        near(
          bands.excitationOf(at(deg)[ear]).map((x) => 10 * Math.log10(x)),
          figures.excitation_db[`az${deg}`][ear],
          0.02,
        )
  })

  it('in gains, which the stage applies', () => {
    const expected = figures.band_gains_db
    for (const ear of EARS) {
      near(gains(at(300)[ear], at(240)[ear], gentle), expected.az300_vs_az240[ear], 0.02)
      const response = run(set, 'contrast').view.pair(indexOf(300))[ear]
      near([...response], uncut(at(300)[ear], at(240)[ear], gentle).slice(0, 512), 1e-9)
    }
    near(gains(at(0).left, at(180).left, gentle), expected.az0_vs_az180_left, 0.02)
    near(gains(at(0, 30).left, at(0, -30).left, gentle), expected.el30_vs_el_minus30_at_az0_left, 0.02)
  })

  it('in contrast', () => {
    for (const [name, settings] of Object.entries(SETTINGS)) {
      const { spectral, excitation } = figures.contrast_az300_az240[name]
      for (const ear of EARS)
        near(contrasts(at(300)[ear], at(240)[ear], settings), [spectral[ear], excitation[ear]], 0.05)
      if (!figures.contrast_horizontal_mean[name]) continue
      const front = horizontal.filter((deg) => deg < 90 || deg > 270)
      const all = front.flatMap((deg) =>
        EARS.map((ear) => contrasts(at(deg)[ear], at(540 - deg)[ear], settings)),
      )
      const means = [0, 1].map((kind) => all.reduce((sum, both) => sum + both[kind], 0) / all.length)
      near(means, figures.contrast_horizontal_mean[name], 0.05)
    }
    const change = (a, b) =>
      [SETTINGS.before, gentle].map((settings) => contrasts(a.left, b.left, settings)[0])
    near(change(at(0), at(180)), figures.contrast_other.az0_vs_az180, 0.05)
    near(change(at(0, 30), at(0, -30)), figures.contrast_other.el30_vs_el_minus30, 0.05)
  })

  it.each(['front-back', 'up-down'])('in the range of %s gains', (axis) => {
    const pairs = [...mirrorPartners[axis](set.positions).entries()].filter(([index, partner]) => {
      const { azimuthDeg, elevationDeg } = set.positions[index]
      const image =
        axis === 'up-down'
          ? { azimuthDeg, elevationDeg: -elevationDeg }
          : { azimuthDeg: 180 - azimuthDeg, elevationDeg }
      return partner >= 0 && partner !== index && angleBetweenDeg(image, set.positions[partner]) <= 0.01
    })
    const view = viewOf(set)
    const sizes = Float64Array.from(
      pairs.flatMap(([a, b]) =>
        EARS.flatMap((ear) => gains(view.pair(a)[ear], view.pair(b)[ear], { exponent: 0.5, limitDb: 100 })),
      ),
      Math.abs,
    ).sort()
    const { directions, max_db, percentile_95_db } = figures.gain_range[axis.replace('-', '_')]
    near(
      [pairs.length, sizes.at(-1), sizes[Math.floor(0.95 * sizes.length)]],
      [directions, max_db, percentile_95_db],
      0.05,
    )
  })

  it('in the change of ITD, and in the directions with no mirror', () => {
    const { view } = run(set, 'contrast')
    const changes = horizontal.map(
      (deg) => estimateItdSeconds(view.pair(indexOf(deg)), 44_100) - estimateItdSeconds(at(deg), 44_100),
    )
    expect(worst(changes)).toBeLessThanOrEqual(12e-6)
    expect(run(set, 'contrast:axis=up-down').notices[0][0]).toMatch(/^118 of 710 directions/)
  })
})
