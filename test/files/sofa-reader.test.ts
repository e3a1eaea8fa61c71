import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { bundledSetPath, resourcePath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { spectrumOf } from '../../src/shared/dsp/fft'
import { seededRandom } from '../../src/shared/dsp/random'
import { spreadSample } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { Refusal } from '../../src/shared/refusal'
import { tempFolder } from '../support/folders'
import { errorDb, impulse, noise, ringDirections, syntheticSet } from '../support/signals'
import { cartesian, foreignSofa, newPath, refusalOf, sameBytes, spherical } from './fixtures'

const read = async (...content) => readSofa(await foreignSofa(...content))
const impulses = (directions = 1) => ({ shape: [directions, 2, 1], data: Array(2 * directions).fill(1) })
const rounded = ({ positions }) =>
  positions.map((p) => [p.azimuthDeg, p.elevationDeg, p.radiusM].map((value) => Number(value.toFixed(6)) + 0))

describe('delays', () => {
  test('30 samples at 48 kHz make the right ear lag 625 µs, once, also after an export', async () => {
    const { set } = await read({ 'Data.IR': impulses(), 'Data.Delay': { shape: [1, 2], data: [0, 30] } })
    expect(viewOf(set).pair(0)).toEqual({ left: impulse(31, 0), right: impulse(31, 30) })
    const path = newPath('sofa')
    await writeSofa(path, set)
    expect(sameBytes((await readSofa(path)).set.responses, set.responses)).toBe(true)
  })

  test('each direction has its own, and a negative one delays the rest', async () => {
    const { set, warnings } = await read({
      'Data.IR': impulses(2),
      'Data.Delay': { shape: [2, 2], data: [-2, 1, 3, 0] },
      SourcePosition: spherical([90, 0, 1], [270, 0, 1]),
    })
    expect([...set.responses]).toEqual([0, 3, 5, 2].flatMap((tap) => [...impulse(6, tap)]))
    expect(warnings[0]).toContain('2 samples later')
  })

  test.each([0.5, 7.25, 100.9])('%f samples keep their fraction and a flat response', async (delay) => {
    const { set } = await read({ 'Data.IR': impulses(), 'Data.Delay': { shape: [1, 2], data: [0, delay] } })
    const { left, right } = viewOf(set).pair(0)
    const { re, im } = spectrumOf(right, 512)
    for (let bin = 0; bin < 0.45 * 512; bin++) {
      const phase = (-2 * Math.PI * bin * (left.indexOf(1) + delay)) / 512
      expect(Math.hypot(re[bin] - Math.cos(phase), im[bin] - Math.sin(phase))).toBeLessThan(0.001)
    }
  })
})

describe('positions', () => {
  test('angles come into range, in their order', async () => {
    const SourcePosition = spherical([-30, 0, 2], [360, 270, 2], [10, 120, 0], [20, 350, 2])
    const { set } = await read({ 'Data.IR': impulses(4), SourcePosition })
    expect(rounded(set)).toEqual([
      [330, 0, 2],
      [0, -90, 2],
      [190, 60, 2],
      [20, -10, 2],
    ])
  })

  test('cartesian points and radians become degrees', async () => {
    const points = await read({ 'Data.IR': impulses(2), SourcePosition: cartesian([0, 2, 0], [3, 0, -3]) })
    expect(rounded(points.set)).toEqual([
      [90, 0, 2],
      [0, -45, 4.242641],
    ])
    const radians = {
      ...spherical([Math.PI / 2, Math.PI / 6, 1]),
      attributes: { Units: 'radian, radian, metre' },
    }
    expect(rounded((await read({ SourcePosition: radians })).set)).toEqual([[90, 30, 1]])
  })

  test('a head that turns left hears one fixed source on its right', async () => {
    const room = {
      'Data.IR': impulses(3),
      SourcePosition: cartesian([3, 1, 1.5]),
      ListenerPosition: cartesian([1, 1, 1.5]),
      ListenerView: spherical([0, 0, 1], [30, 0, 1], [0, 20, 1]),
    }
    const { set } = await read(room, { SOFAConventions: 'SingleRoomDRIR' })
    expect(rounded(set)).toEqual([
      [0, 0, 2],
      [330, 0, 2],
      [0, -20, 2],
    ])
  })

  test('reversed ear positions swap nothing', async () => {
    const { set, warnings } = await read({ ReceiverPosition: cartesian([0, -0.09, 0], [0, 0.09, 0]) })
    expect([set.positions[0].azimuthDeg, ...set.responses]).toEqual([90, 1, 0.5, 0.25, 0.125])
    expect(warnings.join()).not.toContain('mirror')
  })

  test('repeated poles load, and weigh no more than single ones', async () => {
    const poleWeight = async (repeats) => {
      const poles = Array.from({ length: repeats }, (_, i) => [
        [30 * i, 90, 1],
        [30 * i, -90, 1],
      ]).flat()
      const rings = ringDirections(30, [-60, -30, 0, 30, 60]).map((d) => [d.azimuthDeg, d.elevationDeg, 1])
      const rows = [...poles, ...rings]
      const { set } = await read({ 'Data.IR': impulses(rows.length), SourcePosition: spherical(...rows) })
      expect(set.positions).toHaveLength(rows.length)
      return spreadSample(set.positions).reduce((sum, s) => sum + (s.index < poles.length ? s.weight : 0), 0)
    }
    expect(await poleWeight(12)).toBeCloseTo(await poleWeight(1), 6)
  })
})

describe('responses', () => {
  test('a mirrored set is flagged and left as it is', async () => {
    const data = [0, 0.25, 1, 0]
    const { set, warnings } = await read({ 'Data.IR': { shape: [1, 2, 2], data } })
    expect([...set.responses]).toEqual(data)
    expect(warnings[0]).toMatch(/seems mirrored.*12\.0 dB.*mirror left and right/)
  })

  test('directions keep their levels, on memory that threads share', async () => {
    const data = [1, 1, 0.25, 0.25]
    const SourcePosition = spherical([0, 0, 1], [180, 0, 1])
    const { set } = await read({ 'Data.IR': { shape: [2, 2, 1], data, dtype: '<f' }, SourcePosition })
    expect([...set.responses]).toEqual(data)
    expect(set.responses.buffer).toBeInstanceOf(SharedArrayBuffer)
  })

  test.each([[[1, 2, 1, 2]], [[1, 2, 2, 1]]])(
    'one emitter in a Data.IR of %j gives real samples',
    async (shape) => {
      const { set } = await read({ 'Data.IR': { shape, data: [4, 3, 2, 1] } })
      expect([set.taps, ...set.responses]).toEqual([2, 4, 3, 2, 1])
    },
  )

  const readSpectra = (ears, firstBin) => {
    const taps = ears[0].length
    const bins = Array.from({ length: taps / 2 + 1 - firstBin }, (_, i) => i + firstBin)
    const part = (f) => ({
      shape: [1, 2, bins.length],
      data: ears.flatMap((h) =>
        bins.map((k) => h.reduce((sum, x, n) => sum + x * f((-2 * Math.PI * k * n) / taps), 0)),
      ),
    })
    const N = { shape: [bins.length], data: bins.map((bin) => (bin * 48000) / taps) }
    return read({
      'Data.IR': null,
      'Data.SamplingRate': null,
      'Data.Real': part(Math.cos),
      'Data.Imag': part(Math.sin),
      N,
    })
  }

  test.each([
    [128, 0],
    [128, 1],
    [120, 0],
    [120, 1],
  ])(
    'spectra with one ear 10 samples early do not wrap round (%i taps, from bin %i)',
    async (taps, firstBin) => {
      const { set, warnings } = await readSpectra([impulse(taps, taps - 10), impulse(taps, 0)], firstBin)
      const { left, right } = viewOf(set).pair(0)
      expect(set.sampleRateHz).toBe(48000)
      expect(errorDb(left, impulse(taps, taps / 8))).toBeLessThan(-200)
      expect(errorDb(right, impulse(taps, taps / 8 + 10))).toBeLessThan(-200)
      expect(warnings[0]).toContain(`delayed by ${taps / 8 + 10} samples`)
    },
  )

  test.each([64, 90])('causal spectra of %i taps come back unmoved', async (taps) => {
    const ears = [1, 2].map((seed) => noise(taps, seed).map((x, tap) => (tap === 20 + seed ? 3 : x)))
    const { set } = await readSpectra(ears, 0)
    expect(errorDb(set.responses, [...ears[0], ...ears[1]])).toBeLessThan(-200)
  })
})

describe('refusals', () => {
  const spectra = { 'Data.IR': null, 'Data.Real': { shape: [1, 2, 3] }, 'Data.Imag': { shape: [1, 2, 3] } }
  test.each([
    [
      /GeneralFIR-E.*3 emitters but no EmitterPosition/,
      { 'Data.IR': { shape: [1, 2, 8, 3] } },
      { SOFAConventions: 'GeneralFIR-E' },
    ],
    [/SimpleHeadphoneIR.*no directions/, {}, { SOFAConventions: 'SimpleHeadphoneIR' }],
    [/32 receivers/, { 'Data.IR': { shape: [1, 32, 8] } }, {}],
    [/not a SOFA file/, { 'Data.IR': null }, { SOFAConventions: null }],
    [/no responses/, { 'Data.IR': { shape: [0, 2, 8] } }, {}],
    [/100001 directions; the limit is 100000/, { 'Data.IR': { shape: [100_001, 2, 8] } }, {}],
    [/11.00 s; the limit is 10 s/, { 'Data.IR': { shape: [1, 2, 528_000] } }, {}],
    [/GiB of responses/, { 'Data.IR': { shape: [100_000, 2, 400_000] } }, {}],
    [/the limit is 10 s/, { 'Data.Delay': { shape: [1, 2], data: [0, 1e12] } }, {}],
    [/Data.Delay is 100000 × 100000/, { 'Data.Delay': { shape: [1e5, 1e5] } }, {}],
    [/Data.Delay that is not a finite/, { 'Data.Delay': { shape: [1, 2], data: [0, NaN] } }, {}],
    [/SourcePosition is 1000000000 × 3/, { SourcePosition: { shape: [1e9, 3] } }, {}],
    [/SourcePosition that is not a finite/, { SourcePosition: spherical([NaN, 0, 1]) }, {}],
    [/no SourcePosition/, { SourcePosition: null }, {}],
    [/48 Hz/, { 'Data.SamplingRate': { shape: [1], data: [48] } }, {}],
    [/sample rate/, { 'Data.SamplingRate': null }, {}],
    [/measurement 1/, { 'Data.IR': { shape: [1, 2, 1], data: [1, NaN] } }, {}],
    [/missing/, { 'Data.IR': { shape: [1, 2, 1], data: [1, 9.969209968386869e36] } }, {}],
    [/do not rise/, { ...spectra, N: { shape: [3], data: [100, 10000, 1000] } }, {}],
  ])('%s', async (cause, variables, attributes) => {
    expect(await refusalOf(await foreignSofa(variables, attributes), readSofa)).toMatch(cause)
  })

  test('a missing, foreign, empty or cut-off file leaves the loaded set alone', async () => {
    const { set } = await readSofa(bundledSetPath())
    const before = set.responses.slice()
    expect(await refusalOf(newPath('sofa'), readSofa)).toContain('no such file')
    expect(await refusalOf(tempFolder(), readSofa)).toContain('a folder')
    expect(await refusalOf(resourcePath('programme', 'cello.wav'), readSofa)).toContain('not a SOFA file')
    for (const whole of [bundledSetPath(), await foreignSofa()].map((path) => readFileSync(path))) {
      for (const length of [0, 20, whole.length >> 1, whole.length - 1]) {
        const path = newPath('sofa')
        writeFileSync(path, whole.subarray(0, length))
        expect(await refusalOf(path, readSofa)).toContain(length ? 'cut off' : 'empty')
      }
    }
    expect(sameBytes(set.responses, before)).toBe(true)
  })

  test('a read that fails among the samples leaves nothing stale for the next file at that path', async () => {
    const path = newPath('sofa')
    writeFileSync(path, readFileSync(bundledSetPath()).fill(0x55, 600_000, 603_000))
    await readSofa(bundledSetPath())
    // Every system hands out the lowest free descriptors.
    const freeDescriptors = () => {
      const descriptors = Array.from({ length: 8 }, () => openSync(path))
      descriptors.forEach((descriptor) => closeSync(descriptor))
      return descriptors
    }
    const before = freeDescriptors()
    expect(await refusalOf(path, readSofa)).toContain('damaged')
    expect(freeDescriptors()).toEqual(before)
    writeFileSync(path, readFileSync(await foreignSofa()))
    expect([...(await readSofa(path)).set.responses]).toEqual([1, 0.5, 0.25, 0.125])
  })

  test('damage gives a finite set or a refusal, and the file reads again once it is mended', async () => {
    const path = newPath('sofa')
    const set = syntheticSet({ directions: ringDirections(90, [0]), taps: 16 })
    await writeSofa(path, set)
    const whole = readFileSync(path)
    const random = seededRandom(7)
    let refused = 0
    for (let round = 0; round < 60; round++) {
      const damaged = Buffer.from(whole)
      for (let i = 0; i < 2; i++)
        damaged[Math.floor(random() * whole.length)] ^= 1 + Math.floor(random() * 255)
      writeFileSync(path, damaged)
      const result = await readSofa(path).catch((error) => error)
      if (result instanceof Refusal) refused++
      else expect(result.set.responses.every(Number.isFinite)).toBe(true)
    }
    expect(refused).toBeGreaterThan(10)
    writeFileSync(path, whole)
    expect(sameBytes((await readSofa(path)).set.responses, set.responses)).toBe(true)
  })
})
