import { expect, test } from 'vitest'
import { designProbe } from '../../src/main/features/probe/design'
import { readProbeClip } from '../../src/main/features/probe/read-clip'
import { newTicket } from '../../src/main/workers/ticket'
import { convolve, energyOf, magnitudeOf } from '../../src/shared/dsp/fft'
import { LoudnessMeter } from '../../src/shared/dsp/meters/loudness-meter'
import { angleBetweenDeg, lateralDegOf } from '../../src/shared/hrtf/direction'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { noiseBursts, swapsBy } from '../../src/shared/render/probe/clip'
import { clipGainOf } from '../../src/shared/render/probe/level'
import { directionOnPath, stopsOf } from '../../src/shared/render/probe/paths'
import { responseAt } from '../../src/shared/render/renderers/loudspeakers/filters'
import { prepareRoomFilters, placedRoomFormat } from '../../src/shared/render/room/room-filters'
import { roomSchema } from '../../src/shared/render/room/settings'
import { roomPairs } from '../../src/shared/render/room/room'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { checkStage } from '../../src/shared/stages/stack/stage-text'
import { peakOf } from '../audio/tones'
import { ringDirections, setOf, syntheticSet } from '../support/signals'

const at = (azimuthDeg, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const after = (path, picked, seconds, swaps = 0) => directionOnPath(path, picked, { seconds, swaps })
const original = viewOf(syntheticSet())
const views = { original, personal: applyStack(original, [checkStage({ type: 'cues', gainDb: 15 })]) }

function lufsThrough(clip, { renderer }) {
  const ears = ['left', 'right'].map((ear) =>
    Float32Array.from(convolve(clip.samples, renderer.pairs[0][ear])),
  )
  const meter = new LoudnessMeter(2, clip.sampleRateHz)
  meter.process(ears, ears[0].length)
  return meter.read().integratedLufs
}

test('the paths start at the picked direction, and go where their names say', () => {
  expect([0, 2, 8].map((seconds) => after('circle', at(30, 20), seconds))).toEqual([
    at(30, 20),
    at(300, 20),
    at(30, 20),
  ])
  expect([0, 1, 2].map((swaps) => after('mirror', at(330, 10), 5, swaps))).toEqual([
    at(330, 10),
    at(210, 10),
    at(330, 10),
  ])
  const sweep = [0, 2, 4, 14 / 3, 16 / 3, 10].map((seconds) => after('median', at(40), seconds))
  const wanted = [at(0), at(0, 90), at(180), at(180, -30), at(180), at(0, -30)]
  sweep.forEach((direction, step) => {
    expect(angleBetweenDeg(direction, wanted[step])).toBeCloseTo(0, 6)
    expect(lateralDegOf(direction)).toBeCloseTo(0, 6)
  })
  expect(angleBetweenDeg(after('median', at(180, 45), 0), at(180, 45))).toBeCloseTo(0, 6)
})

test('the bursts have equal power in each octave', () => {
  const powers = magnitudeOf(noiseBursts(48_000), 65_536).map((magnitude) => magnitude ** 2)
  const octavesDb = [512, 1024, 2048, 4096, 8192].map(
    (bin) => 10 * Math.log10(powers.subarray(bin, 2 * bin).reduce((sum, power) => sum + power)),
  )
  expect(Math.max(...octavesDb) - Math.min(...octavesDb)).toBeLessThan(1)
})

test.each([
  ['noise', 44_100],
  ['speech', 48_000],
])('%s at %i Hz is as loud through both sets, and changes sides in silence', async (sound, sampleRateHz) => {
  const clip = await readProbeClip(sound, sampleRateHz, newTicket())
  const design = (direction) =>
    designProbe(views, {
      spectrum: clip,
      clipGain: clipGainOf(clip, -30),
      direction,
      stops: [direction],
      inRoom: false,
    })
  for (const direction of [at(0), at(100, 17), at(200, 60)]) {
    const { original, personal } = design(direction)
    expect(Math.abs(lufsThrough(clip, personal) - lufsThrough(clip, original))).toBeLessThan(0.2)
  }
  const round = stopsOf('circle', at(0)).map(
    (direction) => 10 ** (lufsThrough(clip, design(direction).original) / 10),
  )
  expect(10 * Math.log10(round.reduce((sum, power) => sum + power) / round.length)).toBeCloseTo(-30, 0)

  const swap = clip.samples.findIndex((_, frame) => swapsBy(frame / sampleRateHz, clip) === 1)
  expect(clip.samples.length - swap).toBeGreaterThan(0.2 * sampleRateHz)
  expect(peakOf(clip.samples.subarray(swap))).toBe(0)
  expect(peakOf(clip.samples) * clipGainOf(clip, 0)).toBeLessThan(0.9)
})

test('the room keeps its own level beside the direct sound', async () => {
  const clip = await readProbeClip('speech', 48_000, newTicket())
  const [format, room] = [
    placedRoomFormat(48_000),
    { settings: roomSchema.parse({ decaySeconds: 0.1 }), measured: null },
  ]
  const [direction] = format.directions
  const request = { spectrum: clip, clipGain: 0.3, direction, stops: [direction], inRoom: true }
  const { renderer, roomSendDb } = designProbe(views, request).personal
  const { pairs, directGain } = prepareRoomFilters(views.personal, format, room)()
  const heard =
    (energyOf(pairs[0].left) * 10 ** (roomSendDb / 10)) / (energyOf(renderer.pairs[0].left) * directGain ** 2)
  const [plain] = roomPairs(views.personal, [direction], room, 48_000)
  const natural = energyOf(plain.left) / energyOf(responseAt(views.personal, direction, 48_000).left)
  expect(10 * Math.log10(heard / natural)).toBeCloseTo(0, 2)
})

test('a silent set is refused, and a silent direction is only silent', async () => {
  const spectrum = await readProbeClip('noise', 48_000, newTicket())
  const design = (gainAt) => {
    const view = viewOf(
      setOf(ringDirections(45, [0]), ({ azimuthDeg }) => [
        [gainAt(azimuthDeg), 0],
        [gainAt(azimuthDeg), 0],
      ]),
    )
    return designProbe(
      { original: view, personal: view },
      { spectrum, clipGain: 1, direction: at(0), stops: [at(0)], inRoom: false },
    )
  }
  expect(() => design(() => 0)).toThrow('silent')
  expect([...design(Math.sign).personal.renderer.pairs[0].left]).toEqual([0, 0])
})
