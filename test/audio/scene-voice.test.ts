import { expect, test } from 'vitest'
import { SceneVoice } from '../../src/shared/render/renderers/scene/scene-voice'
import { newStereoBlock } from '../../src/shared/render/renderers/renderer'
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
  const samples = tone(2 * RATE_HZ)
  let position = 0
  const source = {
    sampleRateHz: RATE_HZ,
    channels: 1,
    frames: samples.length,
    read: (into, frames) => (into.set(samples.subarray(position, (position += frames))), frames),
    seek: (frame) => void (position = frame),
    close() {},
  }
  const voice = new SceneVoice(source, [placement], {
    onEnd() {},
    onError: (error) => expect.unreachable(String(error)),
  })
  voice.update({ type: 'filters', which: 'personal', filters: { format, loudnessGain: 1 } })
  function play(blocks) {
    const [ears, block] = [newStereoBlock(blocks * BLOCK), newStereoBlock(BLOCK)]
    for (let at = 0; at < blocks; at++) {
      voice.process(block, BLOCK)
      ears.forEach((ear, side) => ear.set(block[side], at * BLOCK))
    }
    return ears
  }
  return { voice, play }
}

test('a path follows the transport through a pause and a seek', () => {
  const path = [1, 1.01].map((timeSeconds, at) => ({ ...positions[at], timeSeconds }))
  const { voice, play } = start({ ...positions[0], path })
  const levels = () => play(12).map((ear) => peakOf(ear.subarray(-BLOCK)) / TONE_PEAK)
  play(120)
  voice.transport.playing = true
  expect(levels()).toEqual([expect.closeTo(1, 3), 0])
  voice.transport.seek(1.5)
  expect(levels()).toEqual([0, expect.closeTo(1, 3)])
})

test('direct convolution fades in at its own gain once its set has come', () => {
  const { voice, play } = start(positions[0])
  voice.transport.playing = true
  voice.update({ type: 'method', method: 'direct' })
  expect(peakOf(play(8)[0].subarray(-BLOCK))).toBeCloseTo(TONE_PEAK, 3)
  const responses = new Float64Array(4 * 64).fill(1, 40, 41)
  const set = { sampleRateHz: RATE_HZ, taps: 64, positions, responses, metadata: {} }
  voice.update({ type: 'personal', direct: { set, loudnessGain: 0.5 } })
  const [left] = play(8)
  expect(largestStep(left)).toBeLessThan(1.05 * STEADY_STEP)
  expect(peakOf(left.subarray(-BLOCK))).toBeCloseTo(TONE_PEAK / 2, 3)
})
