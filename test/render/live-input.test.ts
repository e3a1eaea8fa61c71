import { expect, test } from 'vitest'
import { seededRandom } from '../../src/shared/dsp/random'
import { SincRing } from '../../src/shared/dsp/resampling/sinc-ring'
import { BRIDGE_KERNEL, ClockBridge } from '../../src/shared/render/sources/live/clock-bridge'
import { LiveInput } from '../../src/shared/render/sources/live/live-input'
import { loneInputOf, routesFor, withInput } from '../../src/shared/render/sources/live/routes'
import { largestStep, peakOf } from '../audio/tones'

/** The loop works in seconds, so a low rate with blocks of the usual 5.3 ms tests it at a sixteenth of the cost. */
const RATE_HZ = 3000
const BLOCK = 16
const RADIANS = (2 * Math.PI * 13) / RATE_HZ

/** Two devices whose blocks are each up to 3 ms late. A stalled one loses its blocks. */
function simulate(ppm: number, seconds: number, stalled?: 'input' | 'output') {
  const bridge = new ClockBridge(1, RATE_HZ, BLOCK)
  const random = seededRandom(1)
  const output = new Float32Array(seconds * RATE_HZ)
  const block = new Float32Array(BLOCK)
  const timeOf = (frame: number, rateHz: number) => frame / rateHz + 0.003 * random()
  const works = (side: string, at: number) => side !== stalled || at < 2.01 || at > 2.22
  let written = 0
  for (let inFrame = 0, outFrame = 0, inAt = 0, outAt = 0; outFrame + BLOCK <= output.length;) {
    if (inAt < outAt) {
      for (let frame = 0; frame < BLOCK; frame++) block[frame] = Math.cos(RADIANS * inFrame++)
      if (works('input', inAt)) bridge.push(block, inAt)
      inAt = timeOf(inFrame, RATE_HZ * (1 + ppm / 1e6))
    } else {
      if (works('output', outAt)) bridge.pull(output.subarray(written, (written += BLOCK)), outAt)
      outAt = timeOf((outFrame += BLOCK), RATE_HZ)
    }
  }
  return { bridge, output: output.subarray(0, written) }
}

test.each([0, 200, -200, 500, -500])('a drift of %i ppm is learned, and leaves a tone unbroken', (ppm) => {
  const { bridge, output } = simulate(ppm, 80)
  expect(bridge.dropouts).toBe(0)
  expect(Math.abs(bridge.driftPpm - ppm)).toBeLessThan(10)
  expect(Math.abs(bridge.latencyFrames - (3 * BLOCK + 24))).toBeLessThan(1)
  // Any sine of this frequency obeys this recurrence. One frame lost or repeated would leave −31 dB.
  const tone = output.subarray(RATE_HZ)
  const residue = tone.subarray(2).map((x, at) => x - 2 * Math.cos(RADIANS) * tone[at + 1] + tone[at])
  expect(20 * Math.log10(peakOf(residue))).toBeLessThan(-90)
  expect(peakOf(tone)).toBeCloseTo(1, 3)
})

test.each([1500, -1500])('a drift of %i ppm costs at most one dropout while it is learned', (ppm) => {
  const { bridge } = simulate(ppm, 120)
  expect(bridge.dropouts).toBeLessThanOrEqual(1)
  expect(Math.abs(bridge.driftPpm - ppm)).toBeLessThan(10)
})

test.each(['input', 'output'] as const)(
  'a stalled %s is one dropout, with no step and no lasting delay',
  (side) => {
    const { bridge, output } = simulate(200, 5, side)
    expect(bridge.dropouts).toBe(1)
    // A splice between opposite crests moves by 2 in 15 frames, at most 1.5 times as fast as a straight line.
    expect(largestStep(output)).toBeLessThan(0.2 + RADIANS)
    expect(peakOf(output.subarray(-RATE_HZ))).toBeCloseTo(1, 3)
    expect(bridge.latencyFrames).toBeLessThan(5 * BLOCK + 24)
  },
)

test.each([100, 1000, 10_000, 20_000])('%i Hz at 48 kHz is read between its samples to −90 dB', (hz) => {
  const at = (frame: number) => Math.sin((2 * Math.PI * hz * frame) / 48_000)
  const ring = new SincRing(1, 1500, BRIDGE_KERNEL)
  ring.write(Float32Array.from({ length: 2000 }, (_, frame) => at(frame)))
  const read = new Float32Array(1000)
  ring.read(read, 1000, 1100.3, 1.0013)
  expect(20 * Math.log10(peakOf(read.map((x, frame) => x - at(899.7 + 1.0013 * frame))))).toBeLessThan(-90)
})

test('the matrix sums and fades, the meters see every input, and damage is silenced', () => {
  const live = new LiveInput({ inputs: 4, channels: 2 }, RATE_HZ)
  live.connect({ inputs: 4, blockFrames: BLOCK, hasOwnClock: true })
  const source = live.open()
  const block = new Float32Array(2 * BLOCK)
  const right: number[] = []
  for (let count = 0; count < 240; count++) {
    if (count % 120 === 0) live.router.setRoutes(count === 0 ? null : [[0, 1, 3], [9]])
    const seconds = (count * BLOCK) / RATE_HZ
    live.capture(
      Float32Array.from({ length: 4 * BLOCK }, (_, at) => [0.125, 0.5, -0.25, NaN][at % 4]),
      seconds,
    )
    live.advance(seconds)
    source.read(block, BLOCK)
    right.push(...block.filter((_, at) => at % 2 === 1))
  }
  expect([...block.subarray(-2)]).toEqual([expect.closeTo(0.625, 4), 0])
  expect(Math.max(...right)).toBeCloseTo(0.5, 4)
  expect(largestStep(Float32Array.from(right.slice(119 * BLOCK)))).toBeLessThan(0.02)
  expect(live.router.takePeaks()).toEqual([0.125, 0.5, 0.25, 0])
})

test('ALSA order puts the surrounds of 5.1 and the rears of 7.1 before the centre', () => {
  expect(routesFor('FL FR FC LFE SL SR'.split(' '), 'alsa').flat()).toEqual([0, 1, 4, 5, 2, 3])
  expect(routesFor('FL FR FC LFE BL BR SL SR TFL'.split(' '), 'alsa').flat()).toEqual([
    0, 1, 4, 5, 2, 3, 6, 7, 8,
  ])
})

test('SMPTE order puts the sides of 7.1 before the rears', () => {
  expect(routesFor('FL FR FC LFE BL BR SL SR'.split(' '), 'bs2051').flat()).toEqual([0, 1, 2, 3, 6, 7, 4, 5])
})

test('the channel check finds the one input with signal, and connects it to one channel', () => {
  const peaks = [[-90, -20, -40], [-20, -25, -90], [-70, -Infinity], []]
  expect(peaks.map(loneInputOf)).toEqual([1, null, null, null])
  expect(withInput(null, 4, 2, 3)).toEqual([[0], [1], [3], []])
})
