import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { joinedHost } from './joined-host'
import { largestStep, peakOf, RATE_HZ, STEADY_STEP, tone, TONE_PEAK } from './tones'

const BLOCK = 480
const positions = [90, 270].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0, radiusM: 1 }))
/** Each side reaches its own ear alone, 40 frames late. */
const format = {
  sampleRateHz: RATE_HZ,
  channels: 1,
  positions,
  gains: { left: Float64Array.of(1, 0), right: Float64Array.of(0, 1) },
  delayFrames: { left: Float64Array.of(40, 40), right: Float64Array.of(40, 40) },
  filters: { left: [Float64Array.of(1)], right: [Float64Array.of(1)] },
}

function start(placement) {
  const file = join(tempFolder(), 'tone.wav')
  writeWav(file, { sampleRateHz: RATE_HZ, channels: [tone(2 * RATE_HZ)] })
  const host = joinedHost()
  const source = { kind: 'scene', sounds: [{ file, startSeconds: 0 }], channels: 1, sampleRateHz: RATE_HZ }
  host.set({ source, placements: [placement], personalRenderer: { kind: 'format', format } })
  return { host, play: (blocks) => host.pull(blocks * BLOCK) }
}

test('a path follows the transport through a pause and a seek', () => {
  const path = [1, 1.01].map((timeSeconds, at) => ({ ...positions[at], timeSeconds }))
  const { host, play } = start({ ...positions[0], path })
  const levels = () => play(12).map((ear) => peakOf(ear.subarray(-BLOCK)) / TONE_PEAK)
  play(120)
  host.move(true)
  expect(levels()).toEqual([expect.closeTo(1, 3), 0])
  host.move(true, 1.5)
  expect(levels()).toEqual([0, expect.closeTo(1, 3)])
})

test('direct convolution fades in at its own gain', () => {
  const { host, play } = start(positions[0])
  host.move(true)
  expect(peakOf(play(8)[0].subarray(-BLOCK))).toBeCloseTo(TONE_PEAK, 3)
  const responses = new Float64Array(4 * 64).fill(0.5, 40, 41)
  const set = { sampleRateHz: RATE_HZ, taps: 64, positions, responses, metadata: {} }
  host.set({ personalRenderer: { kind: 'direct', set } })
  const [left] = play(8)
  expect(largestStep(left)).toBeLessThan(1.05 * STEADY_STEP)
  expect(peakOf(left.subarray(-BLOCK))).toBeCloseTo(TONE_PEAK / 2, 3)
})
