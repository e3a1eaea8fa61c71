import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { chooseRoomFile, openRoom } from '../../src/main/files/sets/room-file'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { openWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { createConvolver } from '../../src/shared/dsp/convolution/convolver'
import { convolve, energyOf, spectrumOf } from '../../src/shared/dsp/fft'
import { toDirection, toVector } from '../../src/shared/hrtf/direction'
import { type HrtfView, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { conditionPlan, responsesAt } from '../../src/shared/listening/stimuli/responses'
import { designFilters, filtersOf, scalePair } from '../../src/shared/render/renderers/loudspeakers/filters'
import { LoudspeakerRenderer } from '../../src/shared/render/renderers/loudspeakers/loudspeaker-renderer'
import { boxOf } from '../../src/shared/render/room/box'
import { pairInRoom, roomAt } from '../../src/shared/render/room/room'
import { prepareRoomFilters } from '../../src/shared/render/room/room-filters'
import { RoomMixer } from '../../src/shared/render/room/room-mixer'
import { ROOM_PRESETS, roomSchema } from '../../src/shared/render/room/settings'
import { peakOf, tone } from '../audio/tones'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { errorDb, noise, syntheticSet } from '../support/signals'

const RATE = 48_000
const LEFT_30 = { azimuthDeg: 30, elevationDeg: 0 }
const set = syntheticSet()
const view = viewOf(set)
const box = (values: object = {}) => ({ settings: roomSchema.parse(values), measured: null })
const positions = Array.from({ length: 1000 }, (_, index) => {
  const z = (2 * index + 1) / 1000 - 1
  const [angle, radius] = [index * Math.PI * (3 - Math.sqrt(5)), Math.sqrt(1 - z * z)]
  return { ...toDirection([radius * Math.cos(angle), radius * Math.sin(angle), z]), radiusM: 1 }
})
const viewWith = (taps: number, pair: (leftward: number) => number[][]): HrtfView => ({
  sampleRateHz: RATE,
  taps,
  positions,
  addedDelayFrames: 0,
  pair: (index) => {
    const [left, right] = pair(toVector(positions[index])[1]).map((ear) => Float64Array.from(ear))
    return { left, right }
  },
})

test('the first reflections arrive when, as loud and from where mirrors put them', () => {
  // The left ear hears a click, and the right ear how far to the left it came from.
  const probe = viewWith(1, (leftward) => [[1], [leftward]])
  const room = box({ sizeM: 9, distanceM: 2, decaySeconds: 0.5, amountDb: 0 })
  const { sidesM, listenerM } = boxOf(9)
  const ahead = roomAt(probe, LEFT_30, room, RATE)
  const turned = roomAt(probe, LEFT_30, room, RATE, (d) => ({ ...d, azimuthDeg: d.azimuthDeg - 90 }))
  const frames = [0, 1, 2].flatMap((axis) =>
    [0, sidesM[axis]].map((wallM) => {
      const image = [Math.sqrt(3), 1, 0]
      image[axis] = 2 * (wallM - listenerM[axis]) - image[axis]
      const pathM = Math.hypot(...image)
      const seconds = (pathM - 2) / 343
      const frame = Math.round(seconds * RATE)
      expect(ahead.left[frame]).toBeCloseTo((2 / pathM) * 1e-3 ** (seconds / 0.5), 9)
      expect(Math.abs(ahead.right[frame] / ahead.left[frame] - image[1] / pathM)).toBeLessThan(0.1)
      expect(Math.abs(turned.right[frame] / turned.left[frame] + image[0] / pathM)).toBeLessThan(0.1)
      return frame
    }),
  )
  expect(ahead.left.findIndex((tap) => tap !== 0)).toBe(Math.min(...frames))
})

test.each([...Object.values(ROOM_PRESETS).map(({ values }) => values), { sizeM: 12, decaySeconds: 2 }])(
  'a room of $sizeM m decays in $decaySeconds s',
  (values) => {
    for (const response of Object.values(pairInRoom(view, LEFT_30, box(values), 44_100))) {
      const total = energyOf(response)
      let rest = total
      const points = [...response].flatMap((tap, frame) => {
        const db = 10 * Math.log10((rest -= tap * tap) / total)
        return db < -5 && db > -35 ? [[frame / 44_100, db]] : []
      })
      const mean = (of: (point: number[]) => number) =>
        points.reduce((sum, p) => sum + of(p), 0) / points.length
      const slope =
        (mean(([t, db]) => t * db) - mean(([t]) => t) * mean(([, db]) => db)) /
        (mean(([t]) => t * t) - mean(([t]) => t) ** 2)
      expect(Math.abs(-60 / slope / values.decaySeconds - 1)).toBeLessThan(0.1)
    }
  },
)

test('the tail of two spaced points has the coherence sin(kd)/kd, and the energy of a diffuse room', () => {
  const click = (at: number) => Array.from({ length: 64 }, (_, tap) => (tap === Math.round(at) ? 1 : 0))
  const spaced = viewWith(64, (leftward) => [click(32), click(32 + 24 * leftward)])
  const { left, right } = roomAt(spaced, LEFT_30, box({ decaySeconds: 2, distanceM: 1, amountDb: 0 }), RATE)
  const sums = Array.from({ length: 40 }, () => [0, 0, 0])
  for (let start = 4096; start + 512 < left.length; start += 128) {
    const [l, r] = [left, right].map((ear) =>
      spectrumOf(
        ear
          .slice(start, start + 512)
          .map((x, at) => x * Math.sin((Math.PI * at) / 512) ** 2 * 1e3 ** (start / RATE / 2)),
        512,
      ),
    )
    sums.forEach((sum, bin) => {
      sum[0] += l.re[bin] * r.re[bin] + l.im[bin] * r.im[bin]
      sum[1] += l.re[bin] ** 2 + l.im[bin] ** 2
      sum[2] += r.re[bin] ** 2 + r.im[bin] ** 2
    })
  }
  for (const bin of [2, 4, 6, 8, 11, 15, 21, 27, 38]) {
    const [kd, [cross, l, r]] = [(2 * Math.PI * bin * 24) / 512, sums[bin]]
    expect(Math.abs(cross / Math.sqrt(l * r) - Math.sin(kd) / kd)).toBeLessThan(0.1)
  }
  const criticalM = 0.057 * Math.sqrt(boxOf(7).sidesM.reduce((a, b) => a * b) / 2)
  expect(Math.abs(10 * Math.log10(energyOf(left) * criticalM ** 2))).toBeLessThan(0.5)
})

test('the direct sound is unchanged, and a listening test hears the same room every time', () => {
  const dry = responsesAt(conditionPlan(view, { kind: 'direct' }), [LEFT_30])[0]
  const room = box({ sizeM: 9, distanceM: 1 })
  const wet = responsesAt(conditionPlan(view, { kind: 'room', room: room.settings }), [LEFT_30])[0]
  for (const ear of ['left', 'right'] as const)
    expect(wet[ear].slice(0, set.taps).map((x) => x + 0)).toEqual(dry[ear].map((x) => x + 0))
  expect(errorDb(wet.left, pairInRoom(viewOf(set), LEFT_30, room, RATE).left)).toBeLessThan(-200)
})

test('the monitor plays direct sound and room at the matched loudness, and is dry again when it is off', () => {
  const format = { directions: [LEFT_30, null], sampleRateHz: RATE }
  const room = box({ amountDb: 3 })
  const dry = designFilters(view, { directions: format.directions, sampleRateHz: RATE })
  const [direct, mixer] = [new LoudspeakerRenderer(dry, 256), new RoomMixer(2, RATE, 256)]
  const responseTo = (channel: number) => {
    const ears = { left: new Float64Array(64 * 256), right: new Float64Array(64 * 256) }
    const outputs = [new Float32Array(256), new Float32Array(256)] as const
    for (let block = -64; block < 64; block++) {
      const inputs = [new Float32Array(256), new Float32Array(256)]
      if (block === 0) inputs[channel][0] = 1
      mixer.process(inputs, direct.process.bind(direct), outputs, 256)
      if (block === 0) expect(inputs[channel][0]).toBe(1)
      if (block >= 0) [ears.left, ears.right].forEach((ear, at) => ear.set(outputs[at], 256 * block))
    }
    return ears
  }
  const before = responseTo(0)
  const filters = prepareRoomFilters(view, format, room)()
  mixer.setFilters(filters)
  const heard = responseTo(0)
  expect(filters.directGain).toBeLessThan(0.8)
  expect(Math.abs(20 * Math.log10(filtersOf([heard], format).design.loudnessGain))).toBeLessThan(0.1)
  const expected = scalePair(
    pairInRoom(view, LEFT_30, room, RATE),
    dry.design.loudnessGain * filters.directGain,
  )
  expect(errorDb(heard.right.subarray(0, expected.right.length), expected.right)).toBeLessThan(-110)
  expect(responseTo(1).left[0]).toBeCloseTo(dry.lfeGain, 6)
  mixer.setFilters(null)
  expect(errorDb(responseTo(0).left, before.left)).toBeLessThan(-120)
})

test('a tone has no click as the room comes, grows and goes', () => {
  const format = { directions: [{ azimuthDeg: 0, elevationDeg: 0 }], sampleRateHz: RATE }
  const direct = new LoudspeakerRenderer(
    designFilters(view, { directions: format.directions, sampleRateHz: RATE }),
    256,
  )
  const mixer = new RoomMixer(1, RATE, 256)
  const rooms = [null, ROOM_PRESETS.control, ROOM_PRESETS.living, null]
  const input = tone(256 * 800)
  const left = new Float32Array(input.length)
  for (let block = 0; block < 800; block++) {
    const preset = rooms[block / 200]
    if (preset !== undefined)
      mixer.setFilters(
        preset &&
          prepareRoomFilters(view, format, { settings: roomSchema.parse(preset.values), measured: null })(),
      )
    const part = (samples: Float32Array) => samples.subarray(256 * block, 256 * block + 256)
    mixer.process([part(input)], direct.process.bind(direct), [part(left), new Float32Array(256)], 256)
  }
  const ear = left.subarray(2000)
  const twiceCosine = 2 * Math.cos((2 * Math.PI * 200) / RATE)
  const rest = ear.subarray(2).map((sample, at) => sample - twiceCosine * ear[at + 1] + ear[at])
  expect(peakOf(rest) / peakOf(ear)).toBeLessThan(0.0005)
})

test('long filters load a share in each block, while the old ones play on', () => {
  const [first, second] = [1, 2].map((seed) => Float64Array.from(noise(20_000, seed)))
  const input = Float32Array.from(noise(256 * 120, 3))
  const convolver = createConvolver([{ left: first, right: first }], {
    partitionFrames: 256,
    fadeFrames: 256,
    loadTapsPerFrame: 8,
  })
  const output = new Float32Array(input.length)
  const waited: number[] = []
  for (let block = 0; block < 120; block++) {
    if (block === 90) convolver.setFilters([{ left: second, right: second }])
    const part = (samples: Float32Array) => samples.subarray(256 * block, 256 * block + 256)
    convolver.process([part(input)], [part(output), new Float32Array(256)], 256)
    if (convolver.hasWaitingFilters) waited.push(block)
  }
  expect(waited.length).toBeGreaterThanOrEqual(9)
  const end = 256 * (90 + waited.length)
  expect(errorDb(output.subarray(0, end), convolve(input, first).subarray(0, end))).toBeLessThan(-120)
  expect(
    errorDb(output.subarray(end + 256), convolve(input, second).subarray(end + 256, input.length)),
  ).toBeLessThan(-120)
})

test("a measured room gives up its direct sound, and its echo follows the set's", async () => {
  const path = join(tempFolder(), 'room.sofa')
  const responses = new Float64Array(2 * 4800)
  for (const ear of [0, 4800]) [responses[ear + 500], responses[ear + 1500]] = [0.1, 0.05]
  await writeSofa(path, { ...set, taps: 4800, positions: [{ ...LEFT_30, radiusM: 2 }], responses })
  const room = await openRoom(roomSchema.parse({ amountDb: 0, measured: await chooseRoomFile(path) }))
  const { left } = pairInRoom(
    viewWith(3, () => [
      [0, 0, 2],
      [0, 0, 2],
    ]),
    LEFT_30,
    room,
    RATE,
  )
  expect([...left.keys()].filter((frame) => Math.abs(left[frame]) > 1e-9)).toEqual([2, 1002])
  expect(left[1002]).toBeCloseTo(1, 6)
  await writeSofa(path, set)
  await expect(chooseRoomFile(path)).rejects.toThrow(/too short for a room/)
})

test('render and a baked export give the same room, and quality grades through it', async () => {
  const cwd = tempFolder()
  const run = (line: string) => auricle(line.split(' '), { cwd })
  writeWav(join(cwd, 'click.wav'), {
    sampleRateHz: 44_100,
    channels: [Float32Array.of(1), Float32Array.of(0)],
  })
  const quality = 'quality --stage cues --clip speech --direction 30 --json'
  const [rendered, baked, dry, wet, wrong] = await Promise.all(
    [
      'render click.wav --room booth -o out.wav',
      'personalize --room booth --layout stereo -o out.sofa',
      quality,
      `${quality} --room living`,
      'render click.wav --room attic -o no.wav',
    ].map(run),
  )
  expect([rendered, baked, dry, wet, wrong].map(({ code }) => code)).toEqual([0, 0, 0, 0, 2])
  expect(existsSync(join(cwd, 'no.wav'))).toBe(false)
  const exported = (await readSofa(join(cwd, 'out.sofa'))).set
  expect(exported.positions.map(({ azimuthDeg }) => azimuthDeg)).toEqual([30, 330])
  const wav = openWav(join(cwd, 'out.wav'))
  const samples = new Float32Array(2 * wav.frames)
  wav.read(samples, wav.frames)
  wav.close()
  expect(wav.frames).toBeGreaterThan(0.15 * 44_100)
  expect(
    errorDb(
      samples.filter((_, at) => at % 2 === 0),
      viewOf(exported).pair(0).left,
    ),
  ).toBeLessThan(-110)
  const [before, after] = [dry, wet].map(({ stdout }) => JSON.parse(stdout))
  expect(after.odg).toBeLessThan(0)
  expect(after.odg).not.toBe(before.odg)
}, 60_000)
