import { beforeAll, expect, test, vi } from 'vitest'
import { TurningSet } from '../../src/main/features/monitor/turning-set'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { seededRandom } from '../../src/shared/dsp/random'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds } from '../../src/shared/hrtf/measures'
import {
  loudspeakerPairs,
  scalePair,
} from '../../src/shared/render/renderers/loudspeakers/loudspeaker-renderer'
import { designMonitorFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { ProgrammeVoice } from '../../src/shared/render/programme-voice'
import { newStereoBlock } from '../../src/shared/render/renderers/renderer'
import { GridBlender } from '../../src/shared/render/tracking/grid-blender'
import { AHEAD, poseOf, recentred, seenFrom } from '../../src/shared/render/tracking/head-pose'
import { HeadTurner } from '../../src/shared/render/tracking/head-turner'
import {
  designTurnGrid,
  MARGIN_FRAMES,
  RING_POINTS,
  withMagnitudes,
} from '../../src/shared/render/tracking/turn-grid'
import { turnedFilters } from '../../src/shared/render/tracking/turned-filters'
import { largestStep, RATE_HZ, tone } from '../audio/tones'

const at = (azimuthDeg, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const near = (azimuthDeg, elevationDeg) => at(expect.closeTo(azimuthDeg, 6), expect.closeTo(elevationDeg, 6))
let view, grid, filters

beforeAll(async () => {
  view = viewOf((await readSofa(bundledSetPath())).set)
  filters = { ...designMonitorFilters(view, [at(0), null], RATE_HZ), turnsWith: 'personal' }
  const steps = designTurnGrid(view, RATE_HZ)
  while (!grid) grid = steps.next().value
}, 30_000)

function turner(pose = AHEAD) {
  const head = new HeadTurner(RATE_HZ)
  head.setGrid('personal', grid)
  head.setPose(pose)
  return head
}

test('sources move against the head, on each axis', () => {
  expect(seenFrom({ ...AHEAD, yawDeg: 30 }, at(0))).toEqual(near(330, 0))
  expect(seenFrom({ ...AHEAD, pitchDeg: 20 }, at(0))).toEqual(near(0, -20))
  expect(seenFrom({ ...AHEAD, rollDeg: 20 }, at(90))).toEqual(near(90, -20))
  expect(seenFrom({ yawDeg: 90, pitchDeg: 20, rollDeg: 0 }, at(180))).toEqual(near(90, 0))
  expect(recentred({ ...AHEAD, yawDeg: -170 }, { ...AHEAD, yawDeg: 170 }).yawDeg).toBeCloseTo(20)
  expect(poseOf([1, 0, -1, 0]).pitchDeg).toBe(90)
})

test('between impulses at taps 20 and 25 the blend is flat, and arrives half-way', () => {
  const [taps, rows] = [64, 2 * RING_POINTS.reduce((sum, count) => sum + count)]
  const onsetFrames = Float64Array.from({ length: rows }, (_, row) => (row & 2 ? 25 : 20))
  const responses = new Float32Array(rows * (taps + 2 * MARGIN_FRAMES))
  onsetFrames.forEach(
    (onset, row) => (responses[row * (taps + 2 * MARGIN_FRAMES) + MARGIN_FRAMES + onset] = 1),
  )
  const blender = new GridBlender(withMagnitudes({ sampleRateHz: RATE_HZ, taps, onsetFrames, responses }))
  const response = new Float64Array(taps)
  blender.aim(at(2.5))
  blender.blend(0, 1, response)
  expect(response.reduce((sum, tap, index) => sum + tap * index, 0)).toBeCloseTo(22.5, 2)
  for (const gain of magnitudeOf(response, 256).subarray(0, 102))
    expect(Math.abs(20 * Math.log10(gain))).toBeLessThan(0.1)
})

test("turned filters are KEMAR's own for the new direction, at the gain of the head at rest", () => {
  const random = seededRandom(3)
  let [distanceDb, itdErrorUs] = [0, 0]
  for (let round = 0; round < 40; round++) {
    const pose = { yawDeg: 360 * random(), pitchDeg: 60 * random() - 30, rollDeg: 0 }
    const turned = turner(pose).turn({ ...filters, gains: [0.5, 1] })
    const exact = scalePair(
      loudspeakerPairs(view, [seenFrom(pose, at(0))], RATE_HZ)[0],
      0.5 * filters.loudnessGain,
    )
    expect([turned.pairs[1], turned.lfeGain]).toEqual([null, filters.lfeGain])
    itdErrorUs +=
      (1e6 * Math.abs(estimateItdSeconds(turned.pairs[0], RATE_HZ) - estimateItdSeconds(exact, RATE_HZ))) / 40
    for (const ear of ['left', 'right']) {
      const [got, wanted] = [turned.pairs[0], exact].map((pair) =>
        magnitudeOf(pair[ear], 1024).subarray(4, 342),
      )
      distanceDb +=
        Math.sqrt(
          got.reduce((sum, gain, bin) => sum + (20 * Math.log10(gain / wanted[bin])) ** 2, 0) / got.length,
        ) / 80
    }
  }
  if (process.env.AURICLE_FIGURES) console.log({ distanceDb, itdErrorUs })
  expect(distanceDb).toBeLessThan(0.8)
  expect(itdErrorUs).toBeLessThan(2)
})

test('a head at rest, and filters of another set, are left bit for bit', () => {
  const original = { ...filters, turnsWith: 'original' }
  expect(turner().turn(filters)).toBe(filters)
  expect(turner({ ...AHEAD, yawDeg: 40 }).turn(original)).toBe(original)
})

function play(channel, yawAt) {
  const samples = tone(RATE_HZ)
  let position = 0
  const read = (into, frames) => {
    for (let frame = 0; frame < frames; frame++) into[2 * frame + channel] = samples[position++]
    return frames
  }
  const head = turner()
  const voice = new ProgrammeVoice({ channels: 2, sampleRateHz: RATE_HZ, frames: RATE_HZ, read }, {}, head)
  voice.setFilters(filters)
  voice.transport.playing = true
  const [block, left] = [newStereoBlock(256), new Float32Array(256 * 100)]
  for (let count = 0; count < 100; count++) {
    head.setPose({ ...AHEAD, yawDeg: yawAt(count) })
    voice.process(block, 256)
    left.set(block[0], 256 * count)
  }
  return left.subarray(4096)
}

test('even wild jumps make no click, and LFE takes no notice', () => {
  const jumping = (count) => (count * 137.5) % 360
  const ratio = largestStep(play(0, jumping)) / largestStep(play(0, () => -90))
  if (process.env.AURICLE_FIGURES) console.log({ ratio })
  expect(ratio).toBeLessThan(1.2)
  expect(play(0, jumping)).not.toEqual(play(0, () => 0))
  expect(play(1, jumping)).toEqual(play(1, () => 0))
})

test('an edit is heard, and the head followed, before the grid is there', async () => {
  const atRest = designMonitorFilters(view, [at(0), null], RATE_HZ)
  const [sent, grids] = [{ filters: null, grid: null }, []]
  const set = new TurningSet(
    'personal',
    { keep: (_, command) => (sent.grid = command.grid), setFilters: (_, given) => (sent.filters = given) },
    {
      grid: () => new Promise((resolve) => grids.push(resolve)),
      turn: async (pose) => turnedFilters(view, atRest, pose),
      onPreparing() {},
      report: (error) => expect.unreachable(error),
    },
  )
  const design = { source: view, stack: [], sampleRateHz: RATE_HZ }
  const heardAt = (deg) =>
    vi.waitFor(() => {
      const { left } = scalePair(loudspeakerPairs(view, [at(deg)], RATE_HZ)[0], atRest.loudnessGain)
      expect(Math.max(...left.map((tap, n) => Math.abs(tap - sent.filters.pairs[0].left[n])))).toBeLessThan(
        1e-6,
      )
      expect(sent.filters.turnsWith).toBeUndefined()
    })
  set.setTracking(true)
  set.setPose({ ...AHEAD, yawDeg: 60 })
  set.setFilters(atRest, design)
  await heardAt(300)
  set.setPose({ ...AHEAD, yawDeg: -30 })
  await heardAt(30)

  await vi.waitFor(() => grids[0](grid))
  await vi.waitFor(() => expect(sent.filters.turnsWith).toBe('personal'))
  expect(sent.grid).toBe(grid)
  set.setFilters(atRest, { ...design, stack: [{ type: 'mirror' }] })
  await heardAt(30)
  set.setFilters(atRest, { ...design })
  expect([set.preparing, sent.filters.turnsWith]).toEqual([false, 'personal'])
})
