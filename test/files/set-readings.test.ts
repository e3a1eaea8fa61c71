import { readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { looksLikeHesuvi } from '../../src/main/files/sets/hesuvi-reader'
import { withHdf5 } from '../../src/main/files/sofa/library'
import { loadSource, openSource } from '../../src/main/files/sets/source-file'
import { writeWav } from '../../src/main/files/wav/writer'
import { readSet } from '../../src/main/library/library'
import { spectrumOf } from '../../src/shared/dsp/fft'
import { largestOf } from '../../src/shared/dsp/vectors'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { directItdSeconds } from '../../src/shared/hrtf/measures'
import { Refusal } from '../../src/shared/refusal'
import { auricle } from '../support/cli'
import { needs, referencePath } from '../support/needs'
import { impulse, noise } from '../support/signals'
import { foreignSofa, newPath, spherical } from './fixtures'

/** A head whose near ear is up to 30 samples earlier and 12 dB louder. */
function earsAt(azimuthDeg, { taps = 128, louder = 2, elevationDeg = 0 } = {}) {
  const sine = Math.sin((azimuthDeg * Math.PI) / 180) * Math.cos((elevationDeg * Math.PI) / 180)
  const shift = Math.round(15 * sine)
  return [1, -1].map((side) => impulse(taps, 20 - side * shift, 0.4 * louder ** (side * sine)))
}

const peaksAt = (set, azimuthDeg, elevationDeg = 0) =>
  Object.values(pairAt(viewOf(set), { azimuthDeg, elevationDeg })).map((ear) => largestOf(ear).at)

describe('the phase sign of spectra', () => {
  const AZIMUTHS = [0, 60, 90, 180, 270, 300]
  function spectra(sign, ears, azimuths = AZIMUTHS) {
    const bins = azimuths.flatMap((azimuthDeg) => ears(azimuthDeg).map((ear) => spectrumOf(ear, 128)))
    const shape = [azimuths.length, 2, 65]
    return foreignSofa({
      'Data.IR': null,
      'Data.Real': { shape, data: bins.flatMap(({ re }) => [...re]) },
      'Data.Imag': { shape, data: bins.flatMap(({ im }) => [...im].map((part) => sign * part)) },
      N: { shape: [65], data: Array.from({ length: 65 }, (_, bin) => 375 * bin) },
      SourcePosition: spherical(...azimuths.map((azimuthDeg) => [azimuthDeg, 0, 1])),
    })
  }
  const leadAt = (set, azimuthDeg) => peaksAt(set, azimuthDeg).reduce((left, right) => right - left)

  test.each([
    [1, 'standard'],
    [-1, 'opposite'],
  ])('a sign of %i is found to be %s, by each of three clues', async (sign, value) => {
    const decaying = impulse(128, 20).map((tap, at) => tap + (at > 20 ? 0.5 * 0.9 ** (at - 20) : 0))
    const [plain, mirrored, level, ahead] = await Promise.all([
      spectra(sign, earsAt).then(openSource),
      spectra(sign, (deg) => earsAt(-deg)).then(openSource),
      spectra(sign, (deg) => earsAt(deg, { louder: 1 })).then(openSource),
      spectra(sign, () => [decaying, decaying], [0]).then(openSource),
    ])
    expect([plain, mirrored, level].map(({ set }) => leadAt(set, 90))).toEqual([30, -30, 30])
    expect(ahead.set.responses[peaksAt(ahead.set, 0)[0] + 1]).toBeCloseTo(0.45, 9)
    for (const { assumptions, warnings } of [plain, mirrored, level, ahead]) {
      expect(assumptions).toMatchObject([{ key: 'phaseSign', value }])
      expect(warnings).toContain(assumptions[0].text)
    }
  })

  test('a choice overrules the content, stays with the source, and earns a warning if it is wrong', async () => {
    const path = await spectra(-1, earsAt)
    const { source } = await openSource(path, { phaseSign: 'standard', speakerOrder: 'pairs' })
    expect(source.reading).toEqual({ phaseSign: 'standard' })
    const { set, warnings } = await loadSource(source)
    expect(leadAt(set, 90)).toBe(-30)
    expect(warnings.join()).toMatch(/as chosen.*ITD seems reversed/)
    expect(leadAt(await readSet(path, { phaseSign: 'standard' }), 90)).toBe(-30)
    await expect(readSet(path, { phaseSign: 'minus' })).rejects.toThrow(/phaseSign/)
  })
})

describe('the order of loudspeakers in a WAV file', () => {
  const PLACES = { FL: 30, FR: 330, FC: 0, BL: 135, BR: 225, SL: 90, SR: 270 }
  const pairs = (names) => names.split(' ').flatMap((name) => [`${name}0`, `${name}1`])
  const ORDERS = {
    hesuvi: 'FL0 FL1 SL0 SL1 BL0 BL1 FC0 FR1 FR0 SR1 SR0 BR1 BR0 FC1'.split(' '),
    pairs: pairs('FL FR FC BL BR SL SR'),
    'pairs-lfe': pairs('FL FR FC LFE BL BR SL SR'),
  }
  const silence = () => [new Float64Array(128), new Float64Array(128)]
  const plainEars = (name) => (name in PLACES ? earsAt(PLACES[name]) : silence())
  function wav(order, ears = plainEars, further = []) {
    const path = newPath('wav')
    const channels = ORDERS[order].map((name) => ears(name.slice(0, -1))[name.at(-1)])
    writeWav(path, { sampleRateHz: 48_000, channels: [...channels, ...further.flat()] })
    return path
  }
  const twins = (...places) =>
    places.flatMap(([deg, elevationDeg]) => [deg, -deg].map((each) => earsAt(each, { elevationDeg })))

  describe.each(Object.keys(ORDERS))('%s', (order) => {
    test.each([0, 1, 2, 8])('is found with %i silent pairs after it', async (count) => {
      const path = wav(order, plainEars, Array.from({ length: count }, silence))
      const { set, assumptions, warnings } = await openSource(path)
      expect(assumptions).toMatchObject([{ key: 'speakerOrder', value: order }])
      expect([...set.responses]).toEqual(
        Object.values(PLACES).flatMap((deg) => earsAt(deg).flatMap((ear) => [...Float32Array.from(ear)])),
      )
      expect(set.positions.map(({ azimuthDeg }) => azimuthDeg)).toEqual(Object.values(PLACES))
      expect(warnings.join()).not.toMatch(/seems|not fit|not settle/)
      expect(looksLikeHesuvi(path)).toBe(true)
    })

    test('is found when mirrored, or with only the front pair measured', async () => {
      const mirrored = await openSource(wav(order, (name) => plainEars(name).reverse()))
      expect(mirrored.assumptions[0].value).toBe(order)
      expect(mirrored.warnings.join()).toMatch(/seems mirrored/)
      const stereo = await openSource(
        wav(order, (name) => (/^F[LR]/.test(name) ? plainEars(name) : silence())),
      )
      expect([30, 330].map((deg) => peaksAt(stereo.set, deg))).toEqual(
        [30, 330].map((deg) => earsAt(deg).map((ear) => largestOf(ear).at)),
      )
    })

    test.each(['FL', 'BR', 'SL'])('is found with the ears of %s swapped, which is named', async (wrong) => {
      const { assumptions, warnings } = await openSource(
        wav(order, (name) => (name === wrong ? plainEars(name).reverse() : plainEars(name))),
      )
      expect(assumptions[0].value).toBe(order)
      const place = { FL: '30° left', BR: '135° right', SL: '90° left' }[wrong]
      expect(warnings.join()).toMatch(new RegExp(`One direction .* at ${place}.*swapped`))
    })

    test('takes the further pairs of the forks', async () => {
      const further = [silence(), silence(), ...twins([45, 30], [90, 30], [135, 30])]
      const path = wav(order, plainEars, further)
      const { set, warnings } = await openSource(path)
      expect(set.positions).toHaveLength(13)
      expect(peaksAt(set, 270, 30)).toEqual([33, 7])
      expect(warnings[1]).toMatch(/6 further pairs.*top fronts.*top sides.*top backs/)
      expect((await openSource(path, { furtherPairs: 'none' })).set.positions).toHaveLength(7)
    })
  })

  test('four pairs after 7.1 are its heights, and a sounding LFE pair is still found', async () => {
    const path = wav('pairs-lfe', (name) => earsAt(PLACES[name] ?? 0), twins([45, 30], [135, 30]))
    const { set, assumptions } = await openSource(path)
    expect(assumptions.map(({ value }) => value)).toEqual(['pairs-lfe', 'heights'])
    expect(set.positions.slice(7).map(({ azimuthDeg }) => azimuthDeg)).toEqual([45, 315, 135, 225])
  })

  test('content that tells nothing is said to, and 16 clicks are a programme', async () => {
    const path = newPath('wav')
    const channels = Array.from({ length: 16 }, (_, channel) => impulse(2000, 100 * channel))
    writeWav(path, { sampleRateHz: 48_000, channels })
    expect(looksLikeHesuvi(path)).toBe(false)
    expect((await openSource(path)).warnings[0]).toMatch(/does not settle/)
  })

  test('the command line says the order and its flag, and obeys the flag', async () => {
    const path = wav('pairs')
    const found = await auricle(['info', path, '--json'])
    expect(JSON.parse(found.stdout).reading).toEqual({ speakerOrder: 'pairs' })
    expect(found.stderr).toMatch(/Impulcifer's order.*--speaker-order hesuvi/)
    const chosen = await auricle(['info', path, '--speaker-order', 'hesuvi', '--phase-sign', 'opposite'])
    expect(chosen.stderr).toMatch(/HeSuVi's order, as chosen[^]*--phase-sign opposite does not apply/)
  })

  test('a damaged file is refused, or gives finite responses and says its order', async () => {
    const [bytes, path] = [readFileSync(wav('pairs-lfe')), newPath('wav')]
    const outcomes = new Set()
    for (let seed = 1; seed <= 150; seed++) {
      const [place, value, kind] = noise(3, seed).map((x) => (x + 1) / 2)
      const damaged = Buffer.from(kind < 0.15 ? bytes.subarray(0, place * bytes.length) : bytes)
      if (kind >= 0.15) damaged[Math.floor(place * (kind < 0.6 ? 120 : bytes.length))] = 256 * value
      writeFileSync(path, damaged)
      const read = await openSource(path).catch((error) => error)
      outcomes.add(read instanceof Error)
      if (read instanceof Error) expect(read, `seed ${seed}`).toBeInstanceOf(Refusal)
      else {
        expect(read.set.responses.every(Number.isFinite)).toBe(true)
        if (kind >= 0.6) expect(read.assumptions[0].value, `seed ${seed}`).toBe('pairs-lfe')
      }
    }
    expect(outcomes.size).toBe(2)
  })
})

test.each(['MRN', 'NRM', 'RMN', 'MNR', 'RNM', 'NMR'])(
  'Data.IR as %s is read by those names',
  async (order) => {
    const sizes = { M: 3, R: 2, N: 3, C: 3 }
    const { File } = await withHdf5((hdf5) => hdf5)
    const path = await foreignSofa({ 'Data.IR': null, SourcePosition: null })
    const file = new File(path, 'a')
    for (const [name, size] of Object.entries(sizes))
      file.create_dataset({ name, data: new Float64Array(size) }).make_scale(name)
    function store(name, axes, valueAt) {
      const cells = [...axes].reduce(
        (all, axis) =>
          all.flatMap((cell) => Array.from({ length: sizes[axis] }, (_, at) => ({ ...cell, [axis]: at }))),
        [{}],
      )
      const shape = [...axes].map((axis) => sizes[axis])
      const dataset = file.create_dataset({ name, shape, data: cells.map(valueAt), dtype: '<d' })
      for (const [at, axis] of [...axes].entries()) dataset.attach_scale(at, `/${axis}`)
      return dataset
    }
    store('Data.IR', order, ({ M, R, N }) => 1 + 6 * M + 3 * R + N)
    store('SourcePosition', order === 'MRN' ? 'MC' : 'CM', ({ M, C }) => [40 * M, 10, 1][C]).create_attribute(
      'Type',
      'spherical',
    )
    file.close()
    const { set } = await openSource(path)
    expect([...set.responses]).toEqual(Array.from({ length: 18 }, (_, at) => 1 + at))
    expect(set.positions).toEqual(
      [0, 40, 80].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 10, radiusM: 1 })),
    )
  },
)

test.runIf(needs('reference')).each([
  ['sofa/corpus/HRTF_FourPointHorPlane_r100cm.sofa', 'opposite'],
  ['measure/responses/seven-2020.wav', 'pairs-lfe'],
])('%s is found to be %s, and has the ITD of a head', async (name, value) => {
  const { set, assumptions, warnings } = await openSource(referencePath(name))
  expect(assumptions).toMatchObject([{ value }])
  expect(warnings.join()).not.toMatch(/seems|not fit/)
  const itdSeconds = directItdSeconds(
    pairAt(viewOf(set), { azimuthDeg: 90, elevationDeg: 0 }),
    set.sampleRateHz,
  )
  expect(Math.abs(1e6 * itdSeconds - 682)).toBeLessThan(50)
})
