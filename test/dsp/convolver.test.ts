import { describe, expect, test } from 'vitest'
import { createConvolver, type Convolver, type FilterPair } from '../../src/shared/dsp/convolver'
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

function direct(filters: FilterPair[]) {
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

describe.each([16, 64, 512])('a convolver with partitions of %i frames', (partitionFrames) => {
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

  test('finishes a fade, then fades to the newest filters only', () => {
    const banks = [10, 20, 30, 40].map((seed) => filtersOf([200, 200, 200], seed))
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
