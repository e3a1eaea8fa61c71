import { describe, expect, test } from 'vitest'
import { energyOf, magnitudeOf } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { newStereoBlock } from '../../src/shared/render/renderers/renderer'
import { createMixer } from '../../src/shared/render/renderers/scene/delay-mixer'
import { DirectRenderer } from '../../src/shared/render/renderers/scene/direct-renderer'
import { previewSplit } from '../../src/shared/render/renderers/scene/preview'
import { SceneEncoder } from '../../src/shared/render/renderers/scene/encoder'
import { errorByChannelCount, formatErrors } from '../../src/shared/render/renderers/scene/errors'
import { decompose, formatAtRate, splitSet } from '../../src/shared/render/renderers/scene/format'
import { FormatRenderer } from '../../src/shared/render/renderers/scene/format-renderer'
import { DEFAULT_FORMAT } from '../../src/shared/render/renderers/scene/settings'
import { fitFilters, GainLearner, listenerFormat } from '../../src/shared/render/renderers/scene/shared-gains'
import { errorDb, noise, ringDirections, syntheticSet } from '../support/signals'
import { referenceMixer } from './reference/delay-mixer'

const set = syntheticSet({ directions: ringDirections(30, [-45, 0, 45]) })
const view = viewOf(set)
const split = splitSet(view)
const format = decompose(split, DEFAULT_FORMAT)
const still = { azimuthDeg: 60, elevationDeg: 0, gainDb: -3 }
const moving = {
  azimuthDeg: 0,
  elevationDeg: 0,
  path: [{ timeSeconds: 0.2, azimuthDeg: 360, elevationDeg: 30 }],
}
const tones = (frames, ...steps) =>
  Float32Array.from({ length: frames }, (_, t) => steps.reduce((sum, step) => sum + Math.sin(step * t), 0))

function play(renderer, inputs, blocks = [512]) {
  const frames = inputs[0].length
  const ears = newStereoBlock(frames)
  for (let at = 0, turn = 0; at < frames; turn++) {
    const count = Math.min(frames - at, blocks[turn % blocks.length])
    const cut = (signal) => signal.subarray(at, at + count)
    renderer.process(inputs.map(cut), ears.map(cut), count)
    at += count
  }
  return ears.map((ear) => ear.subarray(renderer.latencyFrames))
}

describe.each([1, -1])('at polarity %i', (polarity) => {
  const signed = viewOf({ ...set, responses: set.responses.map((tap) => polarity * tap) })
  const exact = decompose(splitSet(signed), { ...DEFAULT_FORMAT, channels: 128 })
  test.each([48_000, 44_100, 96_000])('all channels give direct convolution at %i Hz', (rateHz) => {
    const input = [tones(3000, 0.03, 0.2, 0.7)]
    const direct = play(new DirectRenderer(signed, rateHz, [still], 128), input)
    const through = play(new FormatRenderer(formatAtRate(exact, rateHz), [still], 128), input)
    for (const side of [0, 1])
      expect(errorDb(through[side].subarray(500, 2500), direct[side].subarray(500, 2500))).toBeLessThan(-40)
  })
})

describe.each([
  ['format', (sources) => new FormatRenderer(format, sources, 128)],
  ['direct', (sources) => new DirectRenderer(view, 48_000, sources, 128)],
])('%s', (_, make) => {
  test('any block length, and a reset, give the same samples', () => {
    const inputs = [1, 2].map((seed) => Float32Array.from(noise(3000, seed)))
    const renderer = make([still, moving])
    const whole = play(renderer, inputs)
    renderer.reset()
    play(renderer, inputs, [1, 77, 700, 31]).forEach((ear, side) =>
      expect(errorDb(ear, whole[side])).toBeLessThan(-115),
    )
  })

  test('a fast circle makes no clicks', () => {
    const [left] = play(make([moving]), [tones(12_000, 0.05)])
    const windowed = left
      .slice(2000, 2000 + 8192)
      .map((sample, t) => sample * Math.sin((Math.PI * t) / 8192) ** 2)
    const magnitude = magnitudeOf(windowed, 8192)
    expect(10 * Math.log10(energyOf(magnitude.subarray(700)) / energyOf(magnitude))).toBeLessThan(-70)
  })

  test('a dragged source glides to where a still one is', () => {
    const input = [tones(4096, 0.05)]
    const renderer = make([{ azimuthDeg: 270, elevationDeg: 0 }])
    renderer.setSource(0, still)
    const [dragged] = play(renderer, input)
    const [wanted] = play(make([still]), input)
    expect(errorDb(dragged.subarray(2000), wanted.subarray(2000))).toBeLessThan(-110)
    expect(
      Math.max(...dragged.subarray(100).map((sample, t) => Math.abs(sample - dragged[99 + t]))),
    ).toBeLessThan(0.06)
  })
})

test('the kernel equals its twin', () => {
  const [fast, slow] = [createMixer, referenceMixer].map((mixer) => {
    const outputs = Array.from({ length: 8 }, () => new Float32Array(2000))
    new SceneEncoder(format, [still, moving], mixer).process(
      [1, 2].map((seed) => Float32Array.from(noise(2000, seed))),
      outputs,
      2000,
    )
    return outputs
  })
  fast.forEach((channel, index) => expect(errorDb(channel, slow[index])).toBeLessThan(-115))
})

test('a source with fewer channels sounds as in a smaller format', () => {
  const input = [Float32Array.from(noise(1000, 1))]
  const smaller = decompose(split, { ...DEFAULT_FORMAT, channels: 2 })
  const [few] = play(new FormatRenderer(format, [{ ...still, channels: 2 }], 128), input)
  expect(errorDb(few, play(new FormatRenderer(smaller, [still], 128), input)[0])).toBeLessThan(-120)
  expect(errorByChannelCount(split, DEFAULT_FORMAT)[1].barkDb).toBeCloseTo(
    formatErrors(split, smaller).barkDb,
    6,
  )
})

test("gains learned from one subject are that subject's own, and encode alike for another listener", () => {
  const learner = new GainLearner(DEFAULT_FORMAT)
  learner.add(view)
  const shared = learner.finish()
  expect(formatErrors(split, fitFilters(shared, split)).barkDb).toBeCloseTo(
    formatErrors(split, format).barkDb,
    2,
  )
  const other = viewOf(syntheticSet({ sampleRateHz: 44_100, directions: ringDirections(45, [-30, 30]) }))
  const [first, second] = [view, other].map((listener) => {
    const outputs = Array.from({ length: 8 }, () => new Float32Array(1000))
    new SceneEncoder(formatAtRate(listenerFormat(shared, listener), 48_000), [moving]).process(
      [tones(1000, 0.3)],
      outputs,
      1000,
    )
    return outputs
  })
  first.forEach((channel, index) => expect(errorDb(channel, second[index])).toBeLessThan(-100))
})

test("a draft keeps the set's grid, is exact every 30°, and lies between its neighbours elsewhere", () => {
  const fine = viewOf(syntheticSet({ directions: ringDirections(10, [-30, 0, 30]) }))
  const [draft, exact] = [previewSplit(fine), splitSet(fine)]
  expect(draft.positions).toBe(fine.positions)
  const at = (deg) => fine.positions.findIndex((each) => each.azimuthDeg === deg && each.elevationDeg === 0)
  for (const ear of ['left', 'right']) {
    expect(errorDb(draft.parts[ear][at(30)], exact.parts[ear][at(30)])).toBeLessThan(-120)
    const [from, to] = [30, 60].map((deg) => exact.delayFrames[ear][at(deg)])
    expect((draft.delayFrames[ear][at(40)] - from) / (to - from)).toBeCloseTo(1 / 3, 1)
  }
})
