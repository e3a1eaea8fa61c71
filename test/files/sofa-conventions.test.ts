import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readEqFile } from '../../src/main/files/eq/eq-file'
import { looksLikeHesuvi } from '../../src/main/files/sets/hesuvi-reader'
import { readSofa } from '../../src/main/files/sofa/reader'
import { loadSource, openSource } from '../../src/main/files/sets/source-file'
import { loadStages } from '../../src/main/files/stage-files'
import { writeWav } from '../../src/main/files/wav/writer'
import { biquadsGainDb, peakingBiquad } from '../../src/shared/dsp/biquad'
import { eqGainsDb } from '../../src/shared/dsp/headphone-eq'
import { needs } from '../support/needs'
import { errorDb, impulse, noise } from '../support/signals'
import { cartesian, foreignSofa, newPath, refusalOf, spherical } from './fixtures'

const read = async (...content) => readSofa(await foreignSofa(...content))
const places = ({ positions }) =>
  positions.map((p) => [p.azimuthDeg, p.elevationDeg, p.radiusM].map((value) => Number(value.toFixed(6)) + 0))
const range = (count) => [...Array(count).keys()]
const label = (m, r, e, n) => 1000 * (m + 1) + 100 * r + 10 * e + n
/** Two measurements, in the order of a set, of SOFA 1 and of SOFA 2. */
const labelled = (emitters, taps) => {
  const [M, R, E, N] = [2, 2, emitters, taps].map(range)
  return {
    set: M.flatMap((m) => E.flatMap((e) => R.flatMap((r) => N.map((n) => label(m, r, e, n))))),
    mren: M.flatMap((m) => R.flatMap((r) => E.flatMap((e) => N.map((n) => label(m, r, e, n))))),
    mrne: M.flatMap((m) => R.flatMap((r) => N.flatMap((n) => E.map((e) => label(m, r, e, n))))),
  }
}
const filtered = ({ b0, b1, b2, a1, a2 }, taps, gain = 1) => {
  const y = []
  for (const n of range(taps))
    y[n] = gain * ([b0, b1, b2][n] ?? 0) - a1 * (y[n - 1] ?? 0) - a2 * (y[n - 2] ?? 0)
  return y
}

describe('several emitters', () => {
  const room = {
    SourcePosition: cartesian([0, 0, 0]),
    EmitterPosition: { ...spherical([30, 0, 2], [330, 0, 2], [90, 0, 3]), shape: [3, 3, 1] },
    ListenerView: spherical([0, 0, 1], [20, 0, 1]),
    ListenerUp: { shape: [1, 3], data: [0, 0, 1] },
  }
  test.each([
    ['MultiSpeakerBRIR', 'mren', [2, 2, 3, 4]],
    ['MultiSpeakerBRIR', 'mren', [2, 2, 3, 3]],
    ['GeneralFIR-E', 'mrne', [2, 2, 4, 3]],
    ['GeneralFIR-E', 'mren', [2, 2, 3, 4]],
    ['SingleRoomMIMOSRIR', 'mrne', [2, 2, 3, 3]],
  ])('%s stored as %s, %j, with a turning listener', async (SOFAConventions, order, shape) => {
    const values = labelled(3, (shape[2] * shape[3]) / 3)
    const { set } = await read({ ...room, 'Data.IR': { shape, data: values[order] } }, { SOFAConventions })
    expect([...set.responses]).toEqual(values.set)
    expect(places(set)).toEqual([30, 330, 90, 10, 310, 70].map((deg, i) => [deg, 0, i % 3 === 2 ? 3 : 2]))
  })

  test.each([
    [
      [1, 2, 3],
      [0, 1, 2, 3, 4, 5],
      [0, 3, 1, 4, 2, 5, 0, 3, 1, 4, 2, 5],
    ],
    [
      [2, 2, 1],
      [0, 1, 2, 3],
      [0, 1, 0, 1, 0, 1, 2, 3, 2, 3, 2, 3],
    ],
    [[2, 2, 3], range(12), [0, 3, 1, 4, 2, 5, 6, 9, 7, 10, 8, 11]],
  ])('a Data.Delay of %j', async (shape, data, expected) => {
    const ones = { shape: [2, 2, 1, 3], data: Array(12).fill(1) }
    const { set } = await read({ ...room, 'Data.IR': ones, 'Data.Delay': { shape, data } })
    expect(range(12).map((i) => set.responses.indexOf(1, i * set.taps) - i * set.taps)).toEqual(expected)
  })

  test.runIf(needs('ncdump'))(
    "netCDF's dimension names decide, and emitters move and turn with their source",
    async () => {
      const [text, path] = [newPath('cdl'), newPath('sofa')]
      const values = labelled(2, 2)
      writeFileSync(
        text,
        `netcdf room { dimensions: I=1; C=3; R=2; E=2; N=2; M=2;
      variables: double Data.IR(M,R,E,N); Data.IR:_DeflateLevel=5; double Data.SamplingRate(I);
      double ListenerPosition(I,C); double SourceView(I,C); double EmitterPosition(E,C,M);
      double SourcePosition(I,C); SourcePosition:Type="cartesian"; :SOFAConventions="GeneralFIR-E";
      data: Data.IR=${values.mren}; Data.SamplingRate=48000; ListenerPosition=1,1,1; SourcePosition=3,1,1;
      SourceView=-1,0,0; EmitterPosition=0,1, 0,0, 0,0, 2,2, 1,0, 0,4; }`,
      )
      execFileSync('ncgen', ['-k', 'nc4', '-o', path, text])
      const { set } = await readSofa(path)
      expect([...set.responses]).toEqual(values.set)
      expect(places(set)).toEqual([
        [0, 0, 2],
        [270, 0, 1],
        [0, 0, 1],
        [0, 90, 4],
      ])
    },
  )

  test('spherical harmonics are refused by name', async () => {
    const EmitterPosition = { shape: [4, 3, 1], attributes: { Type: 'Spherical Harmonics' } }
    const path = await foreignSofa(
      { 'Data.IR': { shape: [1, 2, 8, 4] }, EmitterPosition },
      { SOFAConventions: 'FreeFieldHRIR' },
    )
    expect(await refusalOf(path, readSofa)).toMatch(/FreeFieldHRIR.*spherical-harmonic/)
  })
})

test('spectra at third-octave frequencies keep their level and delay', async () => {
  const hz = range(31).map((i) => 24000 * 2 ** ((i - 30) / 3))
  const part = (f) => ({
    shape: [1, 2, 31],
    data: [
      [60, 1],
      [85, 0.5],
    ].flatMap(([at, gain]) => hz.map((x) => gain * f((-2 * Math.PI * x * at) / 48000))),
  })
  const { set, warnings } = await read({
    'Data.IR': null,
    'Data.Real': part(Math.cos),
    'Data.Imag': part(Math.sin),
    N: { shape: [31], data: hz },
  })
  expect(errorDb(set.responses, [...impulse(512, 60), ...impulse(512, 85, 0.5)])).toBeLessThan(-150)
  expect(warnings.join()).toContain('interpolated')
})

test('filter sections for two ears become their impulse responses, and unstable ones are refused', async () => {
  const peak = peakingBiquad(3000, 9, 2, 48000)
  const sections = (data) => ({ 'Data.IR': null, 'Data.SOS': { shape: [1, 2, 6], data } })
  const { set } = await read(sections([peak.b0, peak.b1, peak.b2, 1, peak.a1, peak.a2, 0, 1, 0, 2, 0, 0]))
  expect(errorDb(set.responses, [...filtered(peak, set.taps), ...impulse(set.taps, 1, 0.5)])).toBeLessThan(
    -200,
  )
  expect(Math.abs(set.responses[set.taps - 1])).toBeLessThan(1e-7)
  const unstable = await foreignSofa(sections([1, 0, 0, 1, -1.1, 0, 1, 0, 0, 1, 0, 0]))
  expect(await refusalOf(unstable, readSofa)).toContain('unstable')
})

describe('a measured headphone', () => {
  const headphone = (left, right) =>
    foreignSofa(
      { 'Data.IR': { shape: [2, 2, left.length], data: [left, right, left, right].flat() } },
      { SOFAConventions: 'SimpleHeadphoneIR' },
    )

  test('is flat through its EQ, in both ears alike, and the EQ never lifts', async () => {
    const peaks = [peakingBiquad(3000, 8, 1, 48000), peakingBiquad(300, -4, 1, 48000)]
    const path = await headphone(filtered(peaks[0], 2048, 0.01), filtered(peaks[1], 2048, 0.01))
    const [{ eq }] = await loadStages([`headphones:file=${path}`])
    const hz = range(60).map((i) => 50 * 1.1 ** i)
    const gainsDb = eq.channels.map((channel) => eqGainsDb(channel, hz, 48000))
    const heardDb = gainsDb.flatMap((ear, i) =>
      ear.map((db, at) => db + biquadsGainDb([peaks[i]], hz[at], 48000)),
    )
    expect(Math.max(...heardDb) - Math.min(...heardDb)).toBeLessThan(0.5)
    expect(Math.max(...gainsDb.flat())).toBeLessThanOrEqual(0)
  })

  test('has a deep notch lifted by 12.2 dB at most', async () => {
    const notch = filtered(peakingBiquad(9000, -40, 3, 48000), 512)
    const { channels } = await readEqFile(await headphone(notch, notch))
    expect(channels[0].preampDb).toBeCloseTo(-12.18, 1)
  })

  test('is refused if silent, or if it is an HRTF', async () => {
    expect(await refusalOf(await headphone([1, 0], [0, 0]), readEqFile)).toContain('silent')
    expect(await refusalOf(await foreignSofa(), readEqFile)).toMatch(/SimpleFreeFieldHRIR.*not a headphone/)
  })
})

describe('HeSuVi', () => {
  const wav = (count, samplesOf) => {
    const path = newPath('wav')
    writeWav(path, { sampleRateHz: 8000, channels: range(count).map(samplesOf) })
    return path
  }
  test.each([
    [14, { 0: [6, 13], 30: [0, 1], 90: [2, 3], 135: [4, 5], 225: [12, 11], 270: [10, 9], 330: [8, 7] }],
    [7, { 0: [6, 6], 30: [0, 1], 90: [2, 3], 135: [4, 5], 225: [5, 4], 270: [3, 2], 330: [1, 0] }],
  ])('%i channels, channel k with an impulse at tap k', async (count, expected) => {
    const path = wav(count, (k) => impulse(32, k))
    const { set } = await loadSource((await openSource(path)).source)
    const tapOf = (index) => set.responses.indexOf(1, 32 * index) - 32 * index
    expect(
      Object.fromEntries(set.positions.map((p, i) => [p.azimuthDeg, [tapOf(2 * i), tapOf(2 * i + 1)]])),
    ).toEqual(expected)
    expect(looksLikeHesuvi(path)).toBe(true)
  })

  test('a programme is not taken for one, and stereo is refused', async () => {
    expect(looksLikeHesuvi(wav(7, (k) => noise(4000, k + 1)))).toBe(false)
    expect(looksLikeHesuvi(wav(7, (k) => impulse(4000, 500 * k)))).toBe(false)
    expect(
      await refusalOf(
        wav(2, () => impulse(8)),
        openSource,
      ),
    ).toMatch(/2 channels.*14 or 7/)
  })
})
