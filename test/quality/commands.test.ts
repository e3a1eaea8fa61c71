import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { withPeaqPair } from '../../src/main/files/peaq-files'
import { writeWav } from '../../src/main/files/wav/writer'
import { resampleSignal } from '../../src/shared/dsp/resampling/resample'
import { gradeBasic } from '../../src/shared/quality/peaq/basic'
import { signalFrom } from '../../src/shared/quality/peaq/signal'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { errorDb, noise } from '../support/signals'
import { clip, padded, withNoise } from './material'

const folder = tempFolder()
const cello = clip('cello', 3)
const noisy = withNoise(cello, 0.0005)
const expected = gradeBasic(signalFrom([cello]), signalFrom([noisy]))

function wav(name, channels, sampleRateHz = 48_000) {
  const path = join(folder, `${name}.wav`)
  writeWav(path, { sampleRateHz, channels })
  return path
}
const reference = wav('reference', [cello])
const graded = (test, align = false) =>
  withPeaqPair([reference, test], align, (pair) => ({ ...pair, ...gradeBasic(pair.reference, pair.test) }))

describe('two files for PEAQ', () => {
  it.each([44_100, 96_000])(
    'are resampled from %i Hz in pieces as they would be whole, and say so',
    (rateHz) => {
      const samples = Float32Array.from(noise(40_000, 1))
      const path = wav(`at${rateHz}`, [samples], rateHz)
      withPeaqPair([path, path], false, ({ test, warnings }) => {
        const joined = new Float64Array(test.length)
        for (let start = 0; start < test.length; start += 9001)
          test.read(start, [joined.subarray(start, start + 9001)])
        expect(test.length).toBe(Math.round((40_000 * 48_000) / rateHz))
        expect(
          errorDb(joined, resampleSignal(samples, rateHz, 48_000).subarray(0, test.length)),
        ).toBeLessThan(-140)
        expect(warnings[0]).toContain(`resampled from ${rateHz / 1000} kHz to 48 kHz`)
      })
    },
  )

  it('are cut to the shorter', () => {
    const longer = new Float32Array([...noisy, ...noise(4800, 3)])
    const { movs, warnings } = graded(wav('longer', [longer]))
    expect(movs).toEqual(expected.movs)
    expect(warnings).toEqual([expect.stringMatching(/last 4800 samples \(100.00 ms\) of .*longer.wav/)])
  })

  it('are reported as misaligned, and aligned on request', () => {
    const late = wav('late', [padded(noisy, 1105)])
    expect(graded(late).warnings[0]).toMatch(/1105 samples .* late, .*--align/)
    expect(graded(late).odg).toBeLessThan(expected.odg - 0.5)
    expect(graded(late, true).movs).toEqual(expected.movs)
    const early = graded(wav('early', [noisy.subarray(500)]), true)
    expect(early.warnings).toEqual([expect.stringMatching(/500 samples .* early, and was aligned/)])
    const overlap = [cello, noisy].map((samples) => signalFrom([samples.subarray(500)]))
    expect(early.movs).toEqual(gradeBasic(...overlap).movs)
  })

  it('must be both mono or both stereo', () => {
    expect(() => graded(wav('stereo', [cello, cello]))).toThrow(
      /reference.wav is mono and .*stereo.wav is stereo/,
    )
    expect(() => graded(wav('three', [cello, cello, cello]))).toThrow(/three.wav has 3 channels/)
  })
})

describe('auricle peaq', () => {
  it('prints the grade as one JSON object', async () => {
    const { code, stdout, stderr } = await auricle(['peaq', reference, wav('noisy', [noisy]), '--json'])
    expect([code, stderr]).toEqual([0, ''])
    expect(JSON.parse(stdout)).toMatchObject({ odg: expected.odg, di: expected.di, movs: expected.movs })
  }, 60_000)

  it('names the cause in one sentence where there is no grade', async () => {
    const silence = wav('silence', [new Float32Array(48_000)])
    const { code, stdout, stderr } = await auricle(['peaq', silence, silence])
    expect([code, stdout]).toEqual([1, ''])
    expect(stderr).toMatch(/^PEAQ cannot grade .*: the reference is silent or very quiet\.\n$/)
  })

  it('flags a grade that is out of range, and damage that one clean channel hides', async () => {
    const cymbals = clip('cymbals')
    const pair = [wav('both', [cymbals, cymbals]), wav('left', [withNoise(cymbals, 0.05), cymbals])]
    const { stdout, stderr } = await auricle(['peaq', ...pair])
    expect(stderr).toContain('The left channel has far more error')
    expect(stdout).toMatch(/^ODG .*\n/)
    const loud = await auricle([
      'peaq',
      wav('dry', [cymbals]),
      wav('loud', [cymbals.map((x) => 30 * x)]),
      '--json',
    ])
    expect(JSON.parse(loud.stdout).outOfRange).toContain('TotalNMRB')
    expect(loud.stderr).toContain('The grade is unreliable')
  })
})

describe('auricle quality', () => {
  it("grades the chosen directions with the user's own clip", async () => {
    const own = wav('own', [clip('piano', 1), clip('cymbals', 1)], 44_100)
    const choice = ['--clip', own, '--direction', '-30', '--direction', '0,90']
    const { code, stdout, stderr } = await auricle([
      'quality',
      '--stage',
      'cues:gainDb=10',
      ...choice,
      '--json',
    ])
    expect(code).toBe(0)
    const { odg, rawOdg, cells } = JSON.parse(stdout)
    expect(cells).toMatchObject([
      { clip: own, azimuthDeg: -30, elevationDeg: 0 },
      { clip: own, azimuthDeg: 0, elevationDeg: 90 },
    ])
    expect(odg).toBe(Math.min(cells[0].odg, cells[1].odg))
    expect(Math.max(odg, rawOdg)).toBeLessThan(-0.5)
    expect(stderr).toContain('The grade leaves out the Behind cascade')
  })

  it('prints a table, and says what the grade is', async () => {
    const { stdout, stderr } = await auricle(['quality', '--clip', 'speech', '--direction', '90'])
    expect(stdout).toMatch(
      /^ODG \+0\.\d\d \(imperceptible\)[^]*speech +mean\n90° left, 0° up +\+0[^]*not ITU-certified/,
    )
    expect(stderr).toContain('no enhance stage')
  })

  it.each([
    ['--direction', '0,91'],
    ['--clip', 'oboe'],
  ])('refuses %s %s as a wrong call', async (...flag) => {
    const { code, stderr } = await auricle(['quality', ...flag])
    expect(code).toBe(2)
    expect(stderr).toContain(`"${flag[1]}"`)
  })
})
