import { expect, it } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { openSource } from '../../src/main/files/sets/source-file'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { arrayApproximation } from '../../src/shared/render/renderers/array/accuracy'
import { designHeardFilters } from '../../src/shared/render/renderers/array/heard-filters'
import { horizontalPlane } from '../../src/shared/render/renderers/array/horizontal'
import { PAPER_RING } from '../../src/shared/render/renderers/array/ring'
import { pressureOf, radialTerms } from '../../src/shared/render/renderers/array/sphere'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'
import { errorDb } from '../support/signals'
import { steered } from './steered'

const RATE_HZ = 48_000
const TONE_HZ = 750
const STEP_RAD = (2 * Math.PI * TONE_HZ) / RATE_HZ
const SOURCES = [{ azimuthDeg: 30, elevationDeg: 0 }]

const view = viewOf((await openSource(bundledSetPath())).set)
const plane = horizontalPlane(view)
const approximation = arrayApproximation(plane, PAPER_RING)
const filters = designHeardFilters({ view, plane, ring: PAPER_RING, approximation }, SOURCES, RATE_HZ)

/** The left ear, for a tone from 30° left. `listenerAt` says what to send before each block. */
function hear(blocks, listenerAt) {
  const terms = radialTerms(PAPER_RING, TONE_HZ)
  const phasors = Array.from({ length: 24 }, (_, m) =>
    pressureOf(terms, Math.cos(((15 * m - 30) * Math.PI) / 180)),
  )
  phasors.push([1, 0])
  const channels = phasors.map(([re, im]) =>
    Float32Array.from(
      { length: blocks * 256 },
      (_, at) => re * Math.cos(STEP_RAD * at) - im * Math.sin(STEP_RAD * at),
    ),
  )
  const plans = {
    array: { renderer: { kind: 'array', filters: filters.ring }, placements: null },
    direct: {
      renderer: { kind: 'direct', set: filters.direct },
      placements: [...Array(24).fill(null), ...SOURCES],
    },
  }
  let last = listenerAt(0)
  const host = steered({ sampleRateHz: RATE_HZ, channels: 25 }, plans[last.heard], {
    ...AHEAD,
    yawDeg: last.yawDeg,
  })
  function before(block) {
    const now = listenerAt(block)
    if (now.heard !== last.heard) host.set(plans[now.heard])
    if (now.yawDeg !== last.yawDeg) host.turn({ ...AHEAD, yawDeg: now.yawDeg })
    last = now
  }
  const [left] = host.play(channels, { before })
  return left.subarray(4096)
}

it('keeps the ring and direct convolution in step and at one level, for a turned head', () => {
  const [ring, direct] = ['array', 'direct'].map((heard) => hear(24, () => ({ yawDeg: -40, heard })))

  const gain = Math.hypot(...direct) / Math.hypot(...ring)
  // One frame out of step would leave −20 dB.
  expect(
    errorDb(
      ring.map((sample) => gain * sample),
      direct,
    ),
  ).toBeLessThan(-30)
  expect(Math.abs(20 * Math.log10(gain))).toBeLessThan(0.2)
})

it('turns the head and switches without a click', () => {
  const left = hear(100, (block) => ({
    yawDeg: (Math.floor(block / 7) * 50) % 180,
    heard: Math.floor(block / 25) % 2 ? 'direct' : 'array',
  }))
  // A steady tone leaves nothing here, and a jump leaves its own size.
  const rest = left
    .subarray(2)
    .map((next, at) => Math.abs(next + left[at] - 2 * Math.cos(STEP_RAD) * left[at + 1]))
  const peak = (samples) => samples.reduce((most, sample) => Math.max(most, sample), 0)
  expect(peak(rest) / peak(left)).toBeLessThan(0.01)
})
