import { describe, expect, it } from 'vitest'
import { ClipConvolver } from '../../src/shared/quality/clip-convolver'
import { estimateLagSamples } from '../../src/shared/quality/peaq/alignment'
import { gradeBasic } from '../../src/shared/quality/peaq/basic'
import { BASIC_BANDS, BasicEar, basicFrames } from '../../src/shared/quality/peaq/basic-ear'
import { FftBands } from '../../src/shared/quality/peaq/fft-bands'
import { NO_GRADE } from '../../src/shared/quality/peaq/frame-selection'
import { HarmonicStructure } from '../../src/shared/quality/peaq/harmonic-structure'
import { FFT_LOUDNESS_SCALE, Loudness } from '../../src/shared/quality/peaq/loudness'
import { signalFrom } from '../../src/shared/quality/peaq/signal'
import { Spreading } from '../../src/shared/quality/peaq/spreading'
import { directConvolve, errorDb, noise } from '../support/signals'
import { clip, CLIPS, padded, withNoise } from './material'

const grade = (reference, test) => gradeBasic(signalFrom([reference]), signalFrom([test]))
const sum = (count, term) => Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b)

function earOnSine(frequencyHz, amplitude) {
  const sine = new Float64Array(21 * 1024).map(
    (_, t) => amplitude * Math.sin((2 * Math.PI * frequencyHz * t) / 48_000),
  )
  const [ear, [frame]] = [new BasicEar(92), basicFrames(1)]
  for (let hop = 0; hop < 20; hop++) ear.process(sine, hop, frame)
  return frame
}

describe('the FFT ear model', () => {
  it.each([
    [0.25, 109, 91.708102],
    [0.5, 55, 103.445447],
  ])('lays out bands %f Bark wide', (stepBark, count, firstHz) => {
    const { bands } = new FftBands(stepBark)
    expect(bands.count).toBe(count)
    expect(bands.centresHz[0]).toBeCloseTo(firstHz, 5)
    expect(bands.centresHz.at(-1)).toBeCloseTo(17_690.0436, 3)
  })

  it('puts a full-scale 1019.5 Hz sine at the playback level', () => {
    expect(20 * Math.log10(Math.max(...earOnSine(1019.5, 1).magnitudes))).toBeCloseTo(92, 2)
  })

  it('hears 1 kHz at 40 dB SPL as 0.584 sone', () => {
    const { excitation } = earOnSine(1000, 10 ** (-52 / 20))
    expect(new Loudness(BASIC_BANDS.bands, FFT_LOUDNESS_SCALE).of(excitation)).toBeCloseTo(0.584, 2)
  })

  it.each([0.25, 0.5])('spreads as the double sum does, at %f Bark and up to 140 dB', (step) => {
    const { bands } = new FftBands(step)
    const slowly = (pitch) => {
      const weight = (l, k) =>
        k < l
          ? 10 ** (-2.7 * (l - k) * step)
          : 10 ** (-0.1 * (24 + 230 / bands.centresHz[l] - 2 * Math.log10(pitch[l])) * (k - l) * step)
      const totals = pitch.map((_, l) => sum(bands.count, (m) => weight(l, m)))
      return pitch.map(
        (_, k) => sum(bands.count, (l) => ((pitch[l] * weight(l, k)) / totals[l]) ** 0.4) ** 2.5,
      )
    }
    const pitch = noise(bands.count, 3).map((x) => 10 ** (7 + 7 * x))
    const ofOnes = slowly(pitch.map(() => 1))
    const fast = new Float64Array(bands.count)
    new Spreading(bands, step).apply(pitch, fast)
    slowly(pitch).forEach((value, k) => expect((fast[k] * ofOnes[k]) / value).toBeCloseTo(1, 10))
  })
})

describe('the harmonic structure of the error', () => {
  const reference = noise(921, 4).map((x) => 2 + x)

  it('equals the direct correlation and transform', () => {
    const d = noise(511, 5).map((x, i) => (i === 0 ? 0 : 0.3 * x + Math.sin(i / 3)))
    const energy = (lag) => sum(256, (i) => d[i + lag] ** 2)
    const c = Array.from(
      { length: 256 },
      (_, l) => sum(256, (i) => d[i] * d[i + l]) / Math.sqrt(energy(0) * energy(l)),
    )
    const mean = sum(256, (l) => c[l]) / 256
    const windowed = c.map(
      (x, l) => ((x - mean) * Math.sqrt(8 / 3) * (1 - Math.cos((2 * Math.PI * l) / 255))) / 512,
    )
    const part = (wave, m) => sum(256, (l) => windowed[l] * wave((2 * Math.PI * m * l) / 256))
    const powers = Array.from({ length: 129 }, (_, m) => part(Math.cos, m) ** 2 + part(Math.sin, m) ** 2)
    const expected = Math.max(...powers.filter((power, m) => power > powers[m - 1]))
    const test = reference.map((x, i) => x * Math.exp((d[i] ?? 0) / 2))
    expect(new HarmonicStructure().of(reference, test)).toBeCloseTo(expected, 12)
  })

  it('is 0 for identical frames and for one silent frame', () => {
    const [structure, silence] = [new HarmonicStructure(), new Float64Array(921)]
    expect(structure.of(reference, reference)).toBe(0)
    expect(structure.of(reference, silence)).toBe(0)
    expect(structure.of(silence, reference)).toBe(0)
  })
})

describe('PEAQ basic', () => {
  const cello = clip('cello')
  const noisy = withNoise(cello, 0.0005)

  it('gives about +0.21 for a signal against itself', () => {
    const { odg, movs } = grade(clip('cello', 4), clip('cello', 4))
    expect(odg).toBeCloseTo(0.2114, 2)
    expect([movs.EHSB, movs.MFPDB, movs.RmsNoiseLoudB, movs.AvgModDiff1B]).toEqual([0, 0, 0, 0])
  })

  it('falls as noise rises, and its noise-to-mask ratio follows the noise dB for dB', () => {
    const cymbals = clip('cymbals')
    const grades = [0.0003, 0.003, 0.01].map((gain) => grade(cymbals, withNoise(cymbals, gain)))
    expect(grades[1].odg).toBeLessThan(grades[0].odg - 0.1)
    expect(grades[2].odg).toBeLessThan(grades[1].odg - 0.1)
    expect(Math.abs(grades[1].movs.TotalNMRB - grades[0].movs.TotalNMRB - 20)).toBeLessThan(1.5)
  })

  it('grades two equal channels as one', () => {
    const stereo = gradeBasic(signalFrom([cello, cello]), signalFrom([noisy, noisy]))
    expect(stereo.movs).toEqual(grade(cello, noisy).movs)
  })

  it("ignores what follows the reference's last sound", () => {
    const [reference, test] = [padded(cello, 0, 48_000), padded(noisy, 0, 48_000)]
    const quiet = grade(reference, test)
    test.set(noise(24_000, 2), test.length - 24_000)
    expect(grade(reference, test).movs).toEqual(quiet.movs)
  })

  it('counts damage in a pause between sounds', () => {
    const [reference, test] = [padded(cello, 0, 96_000), padded(noisy, 0, 96_000)]
    for (const signal of [reference, test]) signal.set(cello.subarray(0, 48_000), 120_000)
    const quiet = grade(reference, test)
    test.set(
      noise(9600, 2).map((x) => 0.01 * x),
      96_000,
    )
    expect(grade(reference, test).movs.TotalNMRB).toBeGreaterThan(quiet.movs.TotalNMRB + 10)
  })

  it.each([
    ['silent', () => [new Float32Array(cello.length), cello]],
    ['short', () => [clip('cello', 0.3), clip('cello', 0.3)]],
    ['inaudible', () => [cello, new Float32Array(cello.length)]],
    ['narrow', () => [clip('flute'), withNoise(clip('flute'), 0.09)]],
  ])('names the cause where there is no grade: %s', (cause, make) => {
    expect(grade(...make())).toEqual({ reason: NO_GRADE[cause] })
  })
})

describe('the lag between two signals', () => {
  it.each(CLIPS.map(({ name }, at) => [name, [1105, -576, 30_000, 3, 0][at]]))(
    'is found in %s: %i',
    (name, lag) => {
      const reference = padded(clip(name, 3), Math.max(0, -lag))
      const test = withNoise(padded(clip(name, 3), Math.max(0, lag)), 0.003).map((x) => -x)
      expect(estimateLagSamples(signalFrom([reference]), signalFrom([test]))).toBe(lag)
    },
  )

  it('is 0 for unrelated signals', () => {
    expect(estimateLagSamples(signalFrom([noise(96_000, 1)]), signalFrom([noise(96_000, 2)]))).toBe(0)
  })
})

it.each([1, 512, 1500])('convolves a clip with %i taps as the direct sum does', (taps) => {
  const [samples, response] = [Float32Array.from(noise(9000, 6)), noise(taps, 7)]
  const result = new Float64Array(samples.length)
  new ClipConvolver(samples, taps).convolve(response, result)
  expect(errorDb(result, directConvolve(samples, response).subarray(0, samples.length))).toBeLessThan(-250)
})
