import { describe, expect, test } from 'vitest'
import { dbToGain } from '../../src/shared/dsp/decibels'
import { energyOf, magnitudeOf } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { renderInMemory } from '../../src/shared/render/offline'
import { createMixer } from '../../src/shared/render/renderers/scene/delay-mixer'
import { latencyOf, SceneEncoder } from '../../src/shared/render/renderers/scene/encoder'
import { errorByChannelCount, formatErrors } from '../../src/shared/render/renderers/scene/errors'
import { decompose, formatAtRate, splitSet } from '../../src/shared/render/renderers/scene/format'
import { previewSplit } from '../../src/shared/render/renderers/scene/preview'
import { DEFAULT_FORMAT } from '../../src/shared/render/renderers/scene/settings'
import { fitFilters, GainLearner, listenerFormat } from '../../src/shared/render/renderers/scene/shared-gains'
import { roomAt } from '../../src/shared/render/room/room'
import { placedRoomFormat, prepareRoomFilters } from '../../src/shared/render/room/room-filters'
import { roomSchema } from '../../src/shared/render/room/settings'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'
import { errorDb, noise, ringDirections, syntheticSet } from '../support/signals'
import { referenceMixer } from './reference/delay-mixer'
import { steered } from './steered'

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

function play(renderer, placements, inputs, rateHz = 48_000) {
  const { left, right } = renderInMemory({ renderer, placements }, inputs, rateHz)
  return [left, right].map((ear) => ear.subarray(renderer.format ? latencyOf(renderer.format) : 0))
}
const through = (format) => ({ kind: 'format', format })

describe.each([1, -1])('at polarity %i', (polarity) => {
  const signed = viewOf({ ...set, responses: set.responses.map((tap) => polarity * tap) })
  const exact = decompose(splitSet(signed), { ...DEFAULT_FORMAT, channels: 128 })
  test.each([48_000, 44_100, 96_000])('all channels give direct convolution at %i Hz', (rateHz) => {
    const input = [tones(3000, 0.03, 0.2, 0.7)]
    const direct = play({ kind: 'direct', set: signed }, [still], input, rateHz)
    const shared = play(through(formatAtRate(exact, rateHz)), [still], input, rateHz)
    for (const side of [0, 1])
      expect(errorDb(shared[side].subarray(500, 2500), direct[side].subarray(500, 2500))).toBeLessThan(-40)
  })
})

describe.each([
  ['format', through(format)],
  ['direct', { kind: 'direct', set: view }],
])('%s', (_, renderer) => {
  const live = (placements) =>
    steered({ sampleRateHz: 48_000, channels: placements.length }, { renderer, placements })

  test('any block length gives the same samples', () => {
    const inputs = [1, 2].map((seed) => Float32Array.from(noise(3000, seed)))
    const [whole, pieces] = [[512], [1, 77, 500, 31]].map((blocks) =>
      live([still, moving]).play(inputs, { blocks }),
    )
    pieces.forEach((ear, side) => expect(errorDb(ear, whole[side])).toBeLessThan(-115))
  })

  test('a turned head hears a sound where one ahead hears it moved the other way', () => {
    const input = [tones(4096, 0.05, 0.9)]
    const turned = live([still])
    turned.turn({ ...AHEAD, yawDeg: 90 })
    const [wanted] = live([{ ...still, azimuthDeg: 330 }]).play(input)
    expect(errorDb(turned.play(input)[0].subarray(2000), wanted.subarray(2000))).toBeLessThan(-100)
  })

  test("in a room a sound has its nearest loudspeaker's reflections, in time with its direct sound", () => {
    const room = { settings: roomSchema.parse({}), measured: null }
    const lead = renderer.format ? latencyOf(format) : 0
    const filters = prepareRoomFilters(view, placedRoomFormat(48_000, lead), room, 'plain')()
    const place = { azimuthDeg: 90, elevationDeg: 0, gainDb: -6 }
    const [dry, wet] = [null, filters].map(
      (each) =>
        renderInMemory({ renderer, placements: [place], room: each }, [Float32Array.of(1)], 48_000).left,
    )
    const reflections = wet.map((sample, at) => sample - (dry[at] ?? 0)).subarray(lead)
    const wanted = roomAt(view, place, room, 48_000).left.map((tap) => dbToGain(-6) * tap)
    expect(errorDb(reflections, wanted)).toBeLessThan(-100)
  })

  test('a fast circle makes no clicks', () => {
    const [left] = play(renderer, [moving], [tones(12_000, 0.05)])
    const windowed = left
      .slice(2000, 2000 + 8192)
      .map((sample, t) => sample * Math.sin((Math.PI * t) / 8192) ** 2)
    const magnitude = magnitudeOf(windowed, 8192)
    expect(10 * Math.log10(energyOf(magnitude.subarray(700)) / energyOf(magnitude))).toBeLessThan(-70)
  })

  test('a dragged source glides to where a still one is', () => {
    const input = [tones(4096, 0.05)]
    const host = live([{ azimuthDeg: 270, elevationDeg: 0 }])
    host.place([still])
    const [dragged] = host.play(input)
    const [wanted] = live([still]).play(input)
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
  const [few] = play(through(format), [{ ...still, channels: 2 }], input)
  expect(errorDb(few, play(through(smaller), [still], input)[0])).toBeLessThan(-120)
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

test("a preview keeps the set's grid, is exact every 30°, and lies between its neighbours elsewhere", () => {
  const fine = viewOf(syntheticSet({ directions: ringDirections(10, [-30, 0, 30]) }))
  const [preview, exact] = [previewSplit(fine), splitSet(fine)]
  expect(preview.positions).toBe(fine.positions)
  const at = (deg) => fine.positions.findIndex((each) => each.azimuthDeg === deg && each.elevationDeg === 0)
  for (const ear of ['left', 'right']) {
    expect(errorDb(preview.parts[ear][at(30)], exact.parts[ear][at(30)])).toBeLessThan(-120)
    const [from, to] = [30, 60].map((deg) => exact.delayFrames[ear][at(deg)])
    expect((preview.delayFrames[ear][at(40)] - from) / (to - from)).toBeCloseTo(1 / 3, 1)
  }
})
