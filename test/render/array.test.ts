import { describe, expect, it } from 'vitest'
import { loadSource } from '../../src/main/files/sets/source-file'
import { powerToDb } from '../../src/shared/dsp/decibels'
import { convolve, energyOf, spectrumOf } from '../../src/shared/dsp/fft'
import { resampleResponse } from '../../src/shared/dsp/resampling/resample'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { arrayApproximation } from '../../src/shared/render/renderers/array/accuracy'
import { ArrayRenderer } from '../../src/shared/render/renderers/array/array-renderer'
import { designArrayFilters } from '../../src/shared/render/renderers/array/filters'
import { horizontalPlane } from '../../src/shared/render/renderers/array/horizontal'
import { beamPatternsDb, hrtfCurves } from '../../src/shared/render/renderers/array/plot-data'
import { checkRing, PAPER_RING } from '../../src/shared/render/renderers/array/ring'
import { simulateBlocks } from '../../src/shared/render/renderers/array/simulation'
import { krOf, pressureOf, radialTerms } from '../../src/shared/render/renderers/array/sphere'
import { LoudspeakerRenderer } from '../../src/shared/render/renderers/loudspeakers/loudspeaker-renderer'
import { newStereoBlock } from '../../src/shared/render/renderers/renderer'
import { fixedFiltersOf } from '../../src/shared/render/responses'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'
import { errorDb, impulse, noise, ringDirections, setOf, syntheticSet } from '../support/signals'

const kemar = viewOf((await loadSource({ kind: 'bundled' })).set)
const plane = horizontalPlane(kemar)
const filters = designArrayFilters(plane, PAPER_RING, 44_100)
const at = (azimuthDeg, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const CLICK = impulse(400, 300)

function record(signal, directionAt, settings = {}) {
  const simulation = { ring: PAPER_RING, sampleRateHz: 44_100, ...settings }
  const read = (start, [into]) => into.fill(0).set(signal.subarray(start, start + into.length))
  const channels = Array.from({ length: simulation.ring.microphones }, () => [] as number[])
  for (const block of simulateBlocks(
    { frames: signal.length, gains: [1], read, directionAt: (_, frame) => directionAt(frame) },
    simulation,
  ))
    block.forEach((sample, index) => channels[index % channels.length].push(sample))
  return channels.map((channel) => Float32Array.from(channel))
}

const turnedBy = (yawDeg) => ({ head: { ...AHEAD, yawDeg }, places: [] })

/** One pair of filters for each microphone, as a file is rendered. */
const fixedRenderer = (filters, yawDeg = 0) =>
  new LoudspeakerRenderer(
    fixedFiltersOf({ renderer: { kind: 'array', filters } }, turnedBy(yawDeg).head),
    1024,
  )

function render(renderer, channels, blockFrames = 1000, before = (_start) => {}) {
  const frames = channels[0].length + renderer.tailFrames
  const ears = newStereoBlock(frames)
  for (let start = 0; start < frames; start += blockFrames) {
    const count = Math.min(blockFrames, frames - start)
    const inputs = channels.map((channel) => {
      const input = new Float32Array(count)
      input.set(channel.subarray(start, start + count))
      return input
    })
    before(start)
    renderer.process(
      inputs,
      ears.map((ear) => ear.subarray(start)),
      count,
    )
  }
  return { left: ears[0].subarray(renderer.latencyFrames), right: ears[1].subarray(renderer.latencyFrames) }
}

function bandErrorDb(actual, wanted, rateHz, lowHz, highHz) {
  const [ours, theirs] = [actual, wanted].map((signal) => spectrumOf(signal, 16_384))
  let [error, energy] = [0, 0]
  for (let bin = Math.ceil((lowHz * 16_384) / rateHz); bin < (highHz * 16_384) / rateHz; bin++) {
    error += (ours.re[bin] - theirs.re[bin]) ** 2 + (ours.im[bin] - theirs.im[bin]) ** 2
    energy += theirs.re[bin] ** 2 + theirs.im[bin] ** 2
  }
  return powerToDb(error / energy)
}

function chainErrorDb(view, ring, rateHz, azimuthDeg, highHz) {
  const renderer = fixedRenderer(designArrayFilters(horizontalPlane(view), ring, rateHz))
  const ears = render(
    renderer,
    record(CLICK, () => at(azimuthDeg), { ring, sampleRateHz: rateHz }),
  )
  const pair = pairAt(view, at(azimuthDeg))
  const direct = (ear) => resampleResponse(pair[ear], view.sampleRateHz, rateHz, 300)
  return Math.max(...EARS.map((ear) => bandErrorDb(ears[ear], direct(ear), rateHz, 200, highHz)))
}

describe('the sphere', () => {
  it.each([1, 700, 20_000, 190_000])('leaves a plane wave of %i Hz alone when it vanishes', (hz) => {
    for (const sphereRadiusM of [0, 1e-7]) {
      const ring = { microphones: 8, ringRadiusM: 0.5, sphereRadiusM }
      const [re, im] = pressureOf(radialTerms(ring, hz), 0.3)
      expect(
        Math.hypot(re - Math.cos(0.3 * krOf(ring, hz)), im - Math.sin(0.3 * krOf(ring, hz))),
      ).toBeLessThan(0.01)
    }
  })

  it('lets the microphone that faces the source hear it 12 frames before the centre', () => {
    const facing = record(CLICK, () => at(90))[6]
    expect(facing.indexOf(Math.max(...facing))).toBe(288)
  })

  it('gives every microphone the same of a source overhead', () => {
    const channels = record(CLICK, () => at(40, 90))
    expect(errorDb(channels[13], channels[2])).toBeLessThan(-100)
  })
})

describe('simulating and rendering', () => {
  it.each([16_000, 44_100, 48_000, 96_000])('matches direct convolution at %i Hz', (rateHz) => {
    const db = chainErrorDb(kemar, PAPER_RING, rateHz, 325, 3500)
    expect(db).toBeLessThan(-32)
  })

  it.each([
    { microphones: 9, ringRadiusM: 0.05, sphereRadiusM: 0.05, order: 4, limitDb: 40 },
    { microphones: 32, ringRadiusM: 0.12, sphereRadiusM: 0.1, order: 16, limitDb: 30 },
  ])('matches it with $microphones microphones', (ring) => {
    expect(chainErrorDb(kemar, ring, 44_100, 110, 1200)).toBeLessThan(-20)
  })

  it('keeps the bass', () => {
    const { left } = render(
      fixedRenderer(filters),
      record(CLICK, () => at(325)),
    )
    expect(bandErrorDb(left, convolve(CLICK, plane.pairs[65].left), 44_100, 20, 200)).toBeLessThan(-25)
  })

  it('matches it with an uneven set', () => {
    const azimuthsDeg = plane.azimuthsDeg.filter((deg) => deg < 60 || deg % 15 === 0)
    const uneven = setOf(
      azimuthsDeg.map((deg) => at(deg)),
      ({ azimuthDeg }) => EARS.map((ear) => plane.pairs[azimuthDeg / 5][ear]),
      44_100,
    )
    // Interpolating across the gaps of 15° sets this bound, and not the ring.
    expect(chainErrorDb(viewOf(uneven), PAPER_RING, 44_100, 315, 3500)).toBeLessThan(-23)
  })

  it('uses a coarser even set as it is, even at orders that the set cannot hold', () => {
    const coarse = setOf(
      ringDirections(10, [0]),
      ({ azimuthDeg }) => EARS.map((ear) => plane.pairs[azimuthDeg / 5][ear]),
      44_100,
    )
    expect(
      chainErrorDb(viewOf(coarse), { ...PAPER_RING, microphones: 64, order: 32 }, 44_100, 320, 6000),
    ).toBeLessThan(-30)
  })

  it('adds independent noise at the level asked, the same for one seed', () => {
    const noisy = (seed) => record(new Float64Array(5000), () => at(0), { noiseDbfs: -60, seed })
    const [first, second] = noisy(3)
    expect(Math.abs(powerToDb(energyOf(first) / first.length) + 60)).toBeLessThan(0.3)
    expect(errorDb(first, second)).toBeGreaterThan(2.5)
    expect(errorDb(noisy(3)[0], first)).toBe(-Infinity)
    expect(errorDb(noisy(4)[0], first)).toBeGreaterThan(2.5)
  })
})

describe('turning the head', () => {
  it('puts a source at its azimuth less the yaw, at any block length', () => {
    const signal = new Float64Array(1500)
    signal.set(noise(1000, 1), 300)
    const channels = record(signal, () => at(77))
    const fixed = render(fixedRenderer(filters, 47), channels)
    for (const blockFrames of [97, 700]) {
      const ears = render(new ArrayRenderer(filters, 256, 47), channels, blockFrames)
      for (const ear of EARS) expect(errorDb(ears[ear], fixed[ear])).toBeLessThan(-100)
    }
    for (const ear of EARS)
      expect(bandErrorDb(fixed[ear], convolve(signal, plane.pairs[6][ear]), 44_100, 200, 3500)).toBeLessThan(
        -30,
      )
  })

  it('fades to another order while it plays', () => {
    const lower = designArrayFilters(plane, { ...PAPER_RING, order: 3 }, 44_100)
    const channels = record(impulse(2100, 2000), () => at(77))
    const renderer = new ArrayRenderer(lower, 256)
    const { left } = render(
      renderer,
      channels,
      500,
      (start) => start === 500 && renderer.setFilters({ kind: 'array', filters }),
    )
    expect(errorDb(left, render(fixedRenderer(filters), channels).left)).toBeLessThan(-100)
  })

  it('does not click, nor does a moving source', () => {
    const tone = Float64Array.from(
      { length: 8000 },
      (_, frame) => Math.sin(0.1 * frame) * Math.sin((Math.PI * frame) / 8000) ** 2,
    )
    const renderer = new ArrayRenderer(filters, 256)
    const { left } = render(
      renderer,
      record(tone, (frame) => at(frame / 100)),
      500,
      (start) => renderer.setPose(turnedBy(start < 4000 ? 0 : 270)),
    )
    const bends = left.map((sample, frame) =>
      frame < 2 ? 0 : Math.abs(sample - 2 * left[frame - 1] + left[frame - 2]),
    )
    // The tone alone bends by 0.01 of its peak.
    expect(Math.max(...bends) / Math.max(...left)).toBeLessThan(0.015)
  })
})

describe('plot data', () => {
  it('has the first null of an eigenbeam at 360° / (2N + 1)', () => {
    const { eigenbeam, delayAndSum } = beamPatternsDb(PAPER_RING, 500, [0, 360 / 25])
    expect(eigenbeam[0]).toBeCloseTo(0)
    expect(eigenbeam[1]).toBeLessThan(-200)
    expect(delayAndSum[1]).toBeGreaterThan(-1)
  })

  it('plots what the renderer does, aliases included', () => {
    const measured = { pair: plane.pairs[65], azimuthDeg: 325, sampleRateHz: 44_100 }
    const bins = [40, 300, 560]
    const { left } = hrtfCurves(
      arrayApproximation(plane, PAPER_RING),
      measured,
      bins.map((bin) => (bin * 44_100) / 2048),
    )
    const { re, im } = spectrumOf(
      render(
        fixedRenderer(filters),
        record(CLICK, () => at(325)),
      ).left,
      2048,
    )
    bins.forEach((bin, index) =>
      expect(left.approximatedDb[index]).toBeCloseTo(powerToDb(re[bin] ** 2 + im[bin] ** 2), 1),
    )
    expect(left.errorDb[0] - left.measuredDb[0]).toBeLessThan(-35)
  })
})

it('refuses a ring inside its sphere, and a set of half the plane', () => {
  expect(() => checkRing({ ...PAPER_RING, sphereRadiusM: 0.1 })).toThrow(/inside a sphere/)
  const directions = ringDirections(15, [0]).filter(({ azimuthDeg }) => azimuthDeg <= 180)
  expect(() => horizontalPlane(viewOf(syntheticSet({ directions })))).toThrow(/180° of the horizontal plane/)
})
