import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parseEqText } from '../../src/main/files/eq/eq-text'
import { exportSofa } from '../../src/main/files/export/export-set'
import { readSofa } from '../../src/main/files/sofa/reader'
import { hasHeadphoneEq } from '../../src/shared/hrtf/hrtf-set'
import { heardEqOf } from '../../src/shared/project/heard-eq'
import { HeadphoneFilter } from '../../src/shared/render/output/headphone-filter'
import { designEqKernels } from '../../src/shared/stages/design/eq-kernels'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { largestStep, STEADY_STEP, tone } from '../audio/tones'
import { ffmpeg, floatsOf } from '../files/fixtures'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { directConvolve, errorDb, impulse, ringDirections, setOf } from '../support/signals'
import { levelDb, run, worst } from './support'

const eqOf = (text) => parseEqText(text, 'eq.txt')
const stageOf = (text) => JSON.stringify({ type: 'headphones', eq: eqOf(text) })
const flat = (rateHz = 48_000) => setOf(ringDirections(90, [0]), () => [impulse(8), impulse(8)], rateHz)
const HERTZ = Array.from({ length: 60 }, (_, step) => 20 * 2 ** (step / 6))

test.runIf(needs('ffmpeg')).each([44_100, 96_000])('every filter type matches FFmpeg at %d Hz', (rateHz) => {
  const filters = {
    'LSC Fc 105 Hz Gain 5.5 dB Q 0.71': 'lowshelf=f=105:g=5.5:t=q:w=0.71',
    'HSC 6 dB Fc 9000 Hz Gain -4 dB': 'highshelf=f=9000:g=-4:t=s:w=0.5',
    'PK Fc 40 Hz Gain -3 dB Q 2': 'equalizer=f=40:g=-3:t=q:w=2',
    'PK Fc 6000 Hz Gain 6 dB BW Oct 0.5': 'equalizer=f=6000:g=6:t=o:w=0.5',
    'HP Fc 15 Hz': 'highpass=f=15',
    'LPQ Fc 18000 Hz Q 1': 'lowpass=f=18000:t=q:w=1',
    'BP Fc 700 Hz Q 0.05': 'bandpass=f=700:t=q:w=0.05',
    'NO Fc 3000 Hz': 'bandreject=f=3000:t=q:w=30',
    'AP Fc 900 Hz Q 1': 'allpass=f=900:t=q:w=1',
  }
  const chain = ['volume=-6dB:precision=double', ...Object.values(filters)].join(',')
  const source = `aevalsrc=eq(n\\,0):s=${rateHz}:d=0.5`
  const wanted = floatsOf(ffmpeg(['-f', 'lavfi', '-i', source, '-af', chain, '-f', 'f32le', '-']))
  const text = ['Preamp: -6 dB', ...Object.keys(filters).map((line) => `Filter: ON ${line}`)].join('\n')
  const { left } = run(flat(rateHz), stageOf(text)).view.pair(0)
  expect(worst(HERTZ.map((hz) => levelDb(left, hz, rateHz) - levelDb(wanted, hz, rateHz)))).toBeLessThan(0.1)
  expect(errorDb(left, wanted)).toBeLessThan(-50)
})

test('a graphic curve is straight over log frequency, in its own ear only', () => {
  const { view, notices } = run(flat(), stageOf('Channel: R\nGraphicEQ: 50 0; 3200 -12'))
  const { left, right } = view.pair(1)
  const wantedDb = (hz) => -2 * Math.max(0, Math.min(6, Math.log2(hz / 50)))
  expect(worst(HERTZ.map((hz) => levelDb(right, hz, 48_000) - wantedDb(hz)))).toBeLessThan(0.1)
  expect(errorDb(left, impulse(8))).toBeLessThan(-200)
  expect(notices).toEqual([[]])
})

test('a filter above half the sample rate is named', () => {
  const { view, notices } = run(flat(16_000), stageOf('Filter: ON PK Fc 9000 Hz Gain 6 dB Q 1'))
  expect(notices[0]).toEqual([expect.stringContaining('9000 Hz')])
  expect(errorDb(view.pair(0).left, impulse(8))).toBeLessThan(-200)
})

test('an EQ is never applied twice, even to its own export', async () => {
  const stage = stageOf('Filter: ON PK Fc 900 Hz Gain 6 dB Q 1')
  expect(() => run(flat(), stage, stage)).toThrow(/one headphones stage/)
  const path = join(tempFolder(), 'baked.sofa')
  await exportSofa(path, flat(), [parseStage(stage)])
  const { set } = await readSofa(path)
  expect(levelDb(run(set).view.pair(0).left, 900, 48_000)).toBeCloseTo(6, 1)
  expect(() => run(set, stage)).toThrow(/already has/)
  const own = { enabled: true, eq: eqOf('GraphicEQ: 20 -1') }
  expect(heardEqOf([], own, hasHeadphoneEq(flat())).eq).toBe(own.eq)
  expect(heardEqOf([], own, hasHeadphoneEq(set)).eq).toBeNull()
})

test("the monitor's EQ switches without a click, settles on the kernel, and leaves no trace", () => {
  // The all-pass turns the tone over, which is the worst case for a switch.
  const kernels = designEqKernels(eqOf('Filter: ON AP Fc 200 Hz Q 1\nChannel: R\nPreamp: -6 dB'), 48_000)
  const filter = new HeadphoneFilter(960, 512)
  const input = tone(24_000)
  const ears = [input.slice(), input.slice()]
  const changes = { 1200: kernels, 1500: null, 1800: kernels, 12_000: null }
  for (let at = 0; at < input.length; at += 300) {
    if (at in changes) filter.setKernels(changes[at])
    const block = [new Float32Array(512), new Float32Array(512)] as const
    block.forEach((samples, _ear) => samples.set(input.subarray(at, at + 300)))
    filter.process(block, 300)
    block.forEach((samples, ear) => ears[ear].set(samples.subarray(0, 300), at))
  }
  for (const [ear, kernel] of [kernels.left, kernels.right].entries()) {
    expect(largestStep(ears[ear])).toBeLessThan(1.2 * STEADY_STEP)
    const wanted = directConvolve(input, kernel)
    expect(errorDb(ears[ear].subarray(9000, 12_000), wanted.subarray(9000, 12_000))).toBeLessThan(-120)
    expect(ears[ear].subarray(20_000)).toEqual(input.subarray(20_000))
  }
})
