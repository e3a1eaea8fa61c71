import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { instantiate } from '../../src/shared/dsp/compiled/convolver'
import * as chosen from '../../src/shared/dsp/convolution/convolver'
import type { Convolver, ConvolverOptions, FilterPair } from '../../src/shared/dsp/convolution/convolver'
import { MatrixConvolver } from './reference/matrix-convolver'
import { SimdConvolver } from '../../src/shared/dsp/convolution/simd-convolver'
import { seededRandom } from '../../src/shared/dsp/random'
import { directConvolve, errorDb, noise } from '../support/signals'

const FRAMES = 3000
const EARS = ['left', 'right'] as const

const filtersOf = (taps: number[], seed: number): FilterPair[] =>
  taps.map((length, input) => ({
    left: noise(length, seed + 2 * input),
    right: noise(length, seed + 2 * input + 1),
  }))

/** Each has a gap, since silence takes a path of its own. */
const inputs = [1, 2, 3].map((seed) => Float32Array.from(noise(FRAMES, seed)).fill(0, 200 * seed, 900))

const known = new Map<string, Float64Array[]>()

/** Remembered by each filter's length and first tap, since every case asks for the same ones. */
function direct(filters: FilterPair[]) {
  const key = filters.map(({ left }) => [left.length, left[0]]).join()
  if (!known.has(key)) known.set(key, convolveDirectly(filters))
  return known.get(key)!
}

function convolveDirectly(filters: FilterPair[]) {
  return EARS.map((ear) => {
    const parts = inputs.map((input, index) => directConvolve(input, filters[index][ear]))
    return Float64Array.from({ length: FRAMES }, (_, frame) =>
      parts.reduce((sum, part) => sum + part[frame], 0),
    )
  })
}

/** Blocks of random length, empty ones too. `changes` says which filters to set at which frame. */
function run(convolver: Convolver, seed: number, changes = new Map<number, FilterPair[]>()) {
  const random = seededRandom(seed)
  const outputs = [new Float32Array(FRAMES).fill(9), new Float32Array(FRAMES).fill(9)]
  for (let at = 0; at < FRAMES;) {
    const end = Math.min(
      at + Math.floor(random() ** 2 * 300),
      FRAMES,
      ...[...changes.keys()].filter((f) => f > at),
    )
    const blocks = inputs.map((input) => input.subarray(at))
    convolver.process(blocks, [outputs[0].subarray(at), outputs[1].subarray(at)], end - at)
    if (end > at && changes.has(end)) convolver.setFilters(changes.get(end)!)
    at = end
  }
  return outputs
}

function expectSame(actual: Float32Array[], expected: Float64Array[], from = 0, to = FRAMES) {
  for (const ear of [0, 1])
    expect(errorDb(actual[ear].subarray(from, to), expected[ear].subarray(from, to))).toBeLessThan(-120)
}

const TWINS = {
  SIMD: (filters: FilterPair[], options: ConvolverOptions) =>
    new SimdConvolver(instantiate()!, filters, options),
  'fft.js': (filters: FilterPair[], options: ConvolverOptions) => new MatrixConvolver(filters, options),
}
const NAMES = ['SIMD', 'fft.js'] as const
const CASES = NAMES.flatMap((name) => [4, 16, 64, 512].map((frames) => [name, frames] as const))

describe.each(CASES)('the %s convolver with partitions of %i frames', (name, partitionFrames) => {
  const createConvolver = TWINS[name]
  const options = { partitionFrames, fadeFrames: 100 }

  test.each([[[1, 1, 1]], [[63, 64, 65]], [[700, 5, 1025]]])(
    'equals direct convolution with %j taps',
    (taps) => {
      const filters = filtersOf(taps, 10)
      for (const seed of [1, 2, 3]) expectSame(run(createConvolver(filters, options), seed), direct(filters))
    },
  )

  test('forgets its past and takes the newest filters at a reset', () => {
    const convolver = createConvolver(filtersOf([300, 300, 300], 10), options)
    run(convolver, 1)
    const newest = filtersOf([900, 20, 300], 20)
    convolver.setFilters(newest)
    convolver.reset()
    expectSame(run(convolver, 2), direct(newest))
  })

  test.each([200, 1200])('finishes a fade of %i taps, then fades to the newest filters only', (taps) => {
    const banks = [10, 20, 30, 40].map((seed) => filtersOf([taps, 200, taps], seed))
    const changes = new Map([
      [1000, banks[1]],
      [1030, banks[2]],
      [1060, banks[3]],
    ])
    const [first, second, , last] = banks.map(direct)
    const share = (frames: number) => {
      const x = Math.min(1, Math.max(0, frames / 100))
      return 3 * x ** 2 - 2 * x ** 3
    }
    const expected = first.map((samples, ear) =>
      samples.map(
        (sample, frame) =>
          sample +
          share(frame - 999) * (second[ear][frame] - sample) +
          share(frame - 1099) * (last[ear][frame] - second[ear][frame]),
      ),
    )
    expectSame(run(createConvolver(banks[0], options), 4, changes), expected)
  })

  test('brings in longer filters only once it has the input that they reach back to', () => {
    const short = filtersOf([10, 10, 10], 10)
    const long = filtersOf([1100, 1100, 1100], 20)
    const outputs = run(
      createConvolver(short, { partitionFrames, fadeFrames: 1 }),
      5,
      new Map([[1200, long]]),
    )
    const before = direct(short)
    const switched = outputs[0].findIndex((sample, frame) => Math.abs(sample - before[0][frame]) > 1e-3)
    expect(switched).toBeGreaterThanOrEqual(1200)
    expect(switched).toBeLessThanOrEqual(2300)
    expectSame(outputs, direct(long), switched)
  })
})

describe.each(NAMES)('the %s convolver', (name) => {
  test('plays responses of three seconds in blocks of 128 frames', () => {
    const taps = 144_000
    const filters = filtersOf([taps], 50)
    const clicks = new Map([
      [5, 1],
      [7001, -0.5],
      [20_000, 0.25],
    ])
    const input = new Float32Array(168_960)
    for (const [frame, gain] of clicks) input[frame] = gain
    const outputs = [new Float32Array(input.length), new Float32Array(input.length)]
    const convolver = TWINS[name](filters, { partitionFrames: 128, fadeFrames: 100 })
    for (let at = 0; at < input.length; at += 128)
      convolver.process(
        [input.subarray(at, at + 128)],
        [outputs[0].subarray(at), outputs[1].subarray(at)],
        128,
      )
    const expected = EARS.map((ear) => {
      const sum = new Float64Array(input.length)
      for (const [frame, gain] of clicks)
        filters[0][ear].forEach((tap, lag) => (sum[frame + lag] += gain * tap))
      return sum
    })
    expectSame(outputs, expected, 0, input.length)
  })

  test('passes from any filters to any others without ever playing an incomplete sum', () => {
    for (let seed = 1; seed <= 8; seed++) {
      const random = seededRandom(seed)
      const banks = [0, 1, 2, 3, 4].map((bank) =>
        filtersOf(
          inputs.map(() => Math.ceil(random() ** 3 * 1000)),
          100 * seed + 10 * bank,
        ),
      )
      const changes = new Map(
        banks.slice(1).map((bank, index) => [1 + 300 * index + Math.floor(random() * 299), bank]),
      )
      const [left] = run(TWINS[name](banks[0], { partitionFrames: 16, fadeFrames: 1 }), seed, changes)
      const candidates = banks.map((bank) => direct(bank)[0])
      const stray = left.findIndex((sample, frame) =>
        candidates.every((all) => Math.abs(all[frame] - sample) > 1e-4),
      )
      expect(stray).toBe(-1)
      expect(errorDb(left.subarray(-300), candidates[4].subarray(-300))).toBeLessThan(-120)
    }
  })
})

test('changing the filters at every block takes no more memory', () => {
  const kernel = instantiate()!
  const banks = [filtersOf([2000, 9, 300], 10), filtersOf([30, 700, 300], 20)]
  const convolver = new SimdConvolver(kernel, banks[0], { partitionFrames: 16, fadeFrames: 40 })
  const usedAfter = (blocks: number) => {
    for (let block = 0; block < blocks; block++) {
      convolver.setFilters(banks[block % 2])
      convolver.process(inputs, [new Float32Array(16), new Float32Array(16)], 16)
    }
    return kernel.allocate(0)
  }
  expect(usedAfter(50)).toBe(usedAfter(500))
})

test('without WebAssembly the cause is named', () => {
  const create = () => chosen.createConvolver(filtersOf([9], 1), { partitionFrames: 16, fadeFrames: 1 })
  expect(create()).toBeInstanceOf(SimdConvolver)
  vi.stubGlobal('WebAssembly', undefined)
  onTestFinished(() => void vi.unstubAllGlobals())
  expect(create).toThrow('needs WebAssembly with SIMD')
})
