import { beforeAll, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { seededRandom } from '../../src/shared/dsp/random'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds } from '../../src/shared/hrtf/measures'
import {
  designFilters,
  loudspeakerPairs,
  scalePair,
  turnedFilters,
} from '../../src/shared/render/renderers/loudspeakers/filters'
import { GridBlender } from '../../src/shared/render/tracking/grid-blender'
import { AHEAD, poseOf, recentred, seenFrom } from '../../src/shared/render/tracking/head-pose'
import { Steering } from '../../src/shared/render/tracking/steering'
import {
  designTurnGrid,
  MARGIN_FRAMES,
  RING_POINTS,
  withMagnitudes,
} from '../../src/shared/render/tracking/turn-grid'
import { largestStep, RATE_HZ, tone } from '../audio/tones'
import { steered } from './steered'

const at = (azimuthDeg, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const near = (azimuthDeg, elevationDeg) => at(expect.closeTo(azimuthDeg, 6), expect.closeTo(elevationDeg, 6))
let view, grid, filters

beforeAll(async () => {
  view = viewOf((await readSofa(bundledSetPath())).set)
  filters = designFilters(view, { directions: [at(0), null], sampleRateHz: RATE_HZ })
  const steps = designTurnGrid(view, RATE_HZ)
  while (!grid) grid = steps.next().value
}, 30_000)

const turn = (renderer, pose) => new Steering(RATE_HZ).start({ renderer, grid }, pose, 0)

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
    const turned = turn(
      designFilters(view, { directions: [at(0), null], sampleRateHz: RATE_HZ, gains: [0.5, 1] }),
      pose,
    )
    const exact = scalePair(
      loudspeakerPairs(view, [seenFrom(pose, at(0))], RATE_HZ)[0],
      0.5 * filters.design.loudnessGain,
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

test('a head at rest, and filters that are turned already, are left bit for bit', () => {
  const pose = { ...AHEAD, yawDeg: 40 }
  const turned = turnedFilters(view, filters, pose)
  expect(turn(filters, AHEAD).pairs).toBe(filters.pairs)
  expect(turn(turned, pose).pairs).toBe(turned.pairs)
})

function play(channel, yawAt) {
  const channels = [0, 1].map((each) => (each === channel ? tone(25_600) : new Float32Array(25_600)))
  const host = steered({ channels: 2, sampleRateHz: RATE_HZ }, { renderer: filters, grid })
  const [left] = host.play(channels, {
    before: (block) => block % 2 === 0 && host.turn({ ...AHEAD, yawDeg: yawAt(block) }),
  })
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
