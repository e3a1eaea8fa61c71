import { beforeAll, describe, expect, it } from 'vitest'
import { loadSource } from '../../src/main/files/sets/source-file'
import { powerToDb } from '../../src/shared/dsp/decibels'
import { spectrumOf } from '../../src/shared/dsp/fft'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import {
  arrayApproximation,
  errorEnergy,
  idealApproximation,
  spectraAt,
  trustedFrequencyHz,
  upperFrequencyHz,
} from '../../src/shared/render/renderers/array/accuracy'
import {
  designArrayFilters,
  limitPower,
  microphoneFilters,
} from '../../src/shared/render/renderers/array/filters'
import { horizontalPlane } from '../../src/shared/render/renderers/array/horizontal'
import { directivityDb, modeStrengthsDb } from '../../src/shared/render/renderers/array/plot-data'
import { PAPER_RING } from '../../src/shared/render/renderers/array/ring'
import {
  krOf,
  modeStrengths,
  powerOf,
  pressureOf,
  radialTerms,
} from '../../src/shared/render/renderers/array/sphere'
import { methodFigures } from '../support/figures'

const hzOf = (kr) => kr / krOf(PAPER_RING, 1)
const binOf = (hz) => Math.ceil((hz * 2048) / 44_100)
const near = (actual, wanted, tolerance) =>
  expect(Math.abs(actual - wanted), `${actual} for ${wanted}`).toBeLessThanOrEqual(tolerance)
const power = ({ re, im }, bin) => re[bin] ** 2 + im[bin] ** 2
const sum = (values) => values.reduce((total, value) => total + value, 0)
const halfWeight = (ring, modes, order) =>
  (order === 12 ? 0.5 : 1) / (powerOf(modes, order) + limitPower(ring.limitDb))

describe('the reference figures of the ring', () => {
  let expected, plane
  const approximations = new Map()

  beforeAll(async () => {
    expected = methodFigures().circular_array
    plane = horizontalPlane(viewOf((await loadSource({ kind: 'bundled' })).set))
  })

  function approximationOf({ path, order, limit_db: limitDb }) {
    const key = `${path} ${order} ${limitDb ?? ''}`
    if (!approximations.has(key))
      approximations.set(
        key,
        path === 'ideal'
          ? idealApproximation(plane, order)
          : arrayApproximation(
              plane,
              { ...PAPER_RING, order, limitDb },
              path === 'array' ? undefined : halfWeight,
            ),
      )
    return approximations.get(key)
  }

  function checkBands(row, ears, azimuthsDeg, complexDb, lsdDb) {
    const cases = azimuthsDeg.flatMap((deg) => {
      const spectra = spectraAt(approximationOf(row), deg)
      return ears.map((ear) => [spectra[ear], spectrumOf(plane.pairs[deg / 5][ear], 2048)])
    })
    const edges = expected.error_35_right.band_edges_hz.map(binOf)
    expect(complexDb).toHaveLength(7)
    complexDb.forEach((wantedDb, band) => {
      let [error, signal, lsd] = [0, 0, 0]
      for (const [ours, measured] of cases) {
        let squares = 0
        for (let bin = edges[band]; bin < edges[band + 1]; bin++) {
          error += (ours.re[bin] - measured.re[bin]) ** 2 + (ours.im[bin] - measured.im[bin]) ** 2
          signal += power(measured, bin)
          squares += powerToDb(power(ours, bin) / power(measured, bin)) ** 2
        }
        lsd += Math.sqrt(squares / (edges[band + 1] - edges[band])) / cases.length
      }
      const tolerance = band === 6 ? 0.5 : 0.2
      if (wantedDb < -40) expect(powerToDb(error / signal)).toBeLessThan(-38)
      else near(powerToDb(error / signal), wantedDb, tolerance)
      near(lsd, lsdDb[band], tolerance)
    })
  }

  it('has the mode strengths and the pressures', () => {
    const { kR, p, values } = expected.mode_strength_db
    const ours = modeStrengthsDb(PAPER_RING, kR.map(hzOf))
    values.forEach((row, at) =>
      row.forEach((db, column) =>
        db > -120 ? near(ours[p[column]][at], db, 0.02) : expect(ours[p[column]][at]).toBeLessThan(-110),
      ),
    )
    const modes = modeStrengths(PAPER_RING, hzOf(2), 3)
    expected.mode_strength_complex.values.forEach(([re, im], order) => {
      near(modes.re[order], re, 1e-5)
      near(modes.im[order], im, 1e-5)
    })
    expected.pressure.values.forEach((parts, at) =>
      pressureOf(radialTerms(PAPER_RING, hzOf(2)), 1 - at).forEach((part, index) =>
        near(part, parts[index], 1e-5),
      ),
    )
  })

  it.each([6, 12])('has the directivity of order %i', (order) => {
    const { kR, [`order_${order}`]: wanted } = expected.directivity_index_db
    for (const limitDb of [20, 40]) {
      const ours = directivityDb({ ...PAPER_RING, order, limitDb }, kR.map(hzOf))
      kR.forEach((_, at) => {
        near(ours.eigenbeam[at], wanted.eigenbeam, 0.02)
        near(ours.delayAndSum[at], wanted.delay_and_sum[at], 0.02)
        near(ours.limited[at], wanted[`limit_${limitDb}`][at], 0.02)
      })
    }
  })

  it('has the errors at 35° right', () => {
    for (const row of expected.error_35_right.rows)
      for (const ear of EARS) checkBands(row, [ear], [325], row.complex_db[ear], row.lsd_db[ear])
  })

  it('has the errors over all azimuths', () => {
    for (const row of expected.error_all_azimuths.rows)
      checkBands(row, EARS, plane.azimuthsDeg, row.complex_db, row.lsd_db)
  })

  it('has the upper frequencies', () => {
    for (const row of expected.upper_frequency_hz.rows)
      for (const key of ['left', 'right', 'all']) {
        const energy = errorEnergy(
          plane,
          approximationOf(row),
          (ear, deg) => key === 'all' || (ear === key && deg === 325),
        )
        near(upperFrequencyHz(energy, 44_100), row[key], 100)
      }
  })

  it('trusts the paper’s ring to about 6 kHz, and order 6 to about 3', () => {
    near(trustedFrequencyHz(plane, PAPER_RING), 6000, 500)
    near(trustedFrequencyHz(plane, { ...PAPER_RING, order: 6 }), 3000, 500)
  })

  it('has the noise gain, in the filters that render', () => {
    const measured = plane.pairs.map(({ left }) => spectrumOf(left, 2048))
    for (const [key, wantedDb] of Object.entries(expected.peak_noise_gain_db.values)) {
      const [order, limitDb] = key.split('_').map(Number)
      const filters = microphoneFilters(designArrayFilters(plane, { ...PAPER_RING, order, limitDb }, 44_100))
      const spectra = filters.map(({ left }) => spectrumOf(left, 2048))
      let peak = 0
      for (let bin = binOf(100); bin < binOf(16_000); bin++)
        peak = Math.max(
          peak,
          (72 * sum(spectra.map((one) => power(one, bin)))) / sum(measured.map((one) => power(one, bin))),
        )
      near(powerToDb(peak), wantedDb, 0.2)
    }
  })
})
