import { directionsOf } from '../../../shared/render/layouts'
import { Playout } from '../../../shared/render/playout'
import type { LoudspeakerFilters } from '../../../shared/render/renderers/loudspeakers/filters'
import { LiveInput } from '../../../shared/render/sources/live/live-input'
import { PagedSource, pageFramesOf } from '../../../shared/render/sources/paged-source'
import { PIECE_LAYOUT, PIECE_SAMPLE_RATE_HZ } from '../../../shared/render/sources/pieces'
import { AHEAD } from '../../../shared/render/tracking/head-pose'
import { Steering } from '../../../shared/render/tracking/steering'
import { brightWindow, MARGIN_FRAMES, RING_POINTS } from '../../../shared/render/tracking/turn-grid'

const BLOCKS = 24
const BLOCK_FRAMES = 1024

const DIRECTIONS = directionsOf(PIECE_LAYOUT)

function flatFilters(): LoudspeakerFilters {
  const response = new Float64Array(BLOCK_FRAMES).fill(1 / BLOCK_FRAMES)
  return {
    kind: 'loudspeakers',
    sampleRateHz: PIECE_SAMPLE_RATE_HZ,
    pairs: DIRECTIONS.map((direction) => direction && { left: response, right: response }),
    lfeGain: 0.5,
    design: { directions: DIRECTIONS, loudnessGain: 1, gains: DIRECTIONS.map(() => 1) },
  }
}

/**
 * Plays half a second to nobody. JavaScript runs many times slower until it has been compiled for speed, which on a
 * busy machine would break up the first sound.
 */
export function warmUp({ resamples }: { resamples: boolean }): void {
  warmUpPlayout()
  if (resamples) warmUpResampler()
}

function warmUpPlayout(): void {
  const renderer = flatFilters()
  const shape = {
    sampleRateHz: PIECE_SAMPLE_RATE_HZ,
    channels: DIRECTIONS.length,
    frames: BLOCKS * BLOCK_FRAMES,
  }
  const page = new Float32Array(pageFramesOf(shape) * shape.channels).map((_, at) => Math.sin(at) / 8)
  const asked: number[] = []
  const source = new PagedSource(
    shape,
    (index) => asked.push(index),
    () => undefined,
  )
  for (const index of asked) source.receive(index, page)
  const playout = new Playout(PIECE_SAMPLE_RATE_HZ, () => undefined)
  playout.set({ source, loudnessWeights: DIRECTIONS.map(() => 1), output: { volumeDb: -6, limiter: false } })
  if (playout.transport) playout.transport.playing = true
  const block = new Float32Array(2 * BLOCK_FRAMES)
  for (let count = 0; count < BLOCKS; count++) {
    if (count % 8 === 0) playout.set({ renderer })
    if (count % 4 === 2) playout.setPose(AHEAD, { pairs: renderer.pairs, fadeFrames: BLOCK_FRAMES / 4 })
    playout.process(block)
  }
}

export function warmUpSteering(): void {
  const sampleRateHz = PIECE_SAMPLE_RATE_HZ
  const rows = 2 * RING_POINTS.reduce((sum, count) => sum + count)
  const grid = {
    sampleRateHz,
    taps: BLOCK_FRAMES,
    onsetFrames: new Float64Array(rows).fill(20.5),
    responses: new Float32Array(rows * (BLOCK_FRAMES + 2 * MARGIN_FRAMES)),
    magnitudes: new Float32Array(rows * brightWindow(sampleRateHz).length),
  }
  const steering = new Steering(sampleRateHz)
  steering.start({ renderer: flatFilters(), grid }, AHEAD, 0)
  for (let turn = 1; turn <= BLOCKS / 4; turn++) steering.steer({ ...AHEAD, yawDeg: turn }, 0)
}

function warmUpResampler(): void {
  const live = new LiveInput({ inputs: 2, channels: 2 }, PIECE_SAMPLE_RATE_HZ)
  live.connect({ inputs: 2, blockFrames: BLOCK_FRAMES, hasOwnClock: true })
  live.router.setRoutes(null)
  const block = new Float32Array(2 * BLOCK_FRAMES).fill(0.1)
  for (let count = 0; count < BLOCKS; count++) {
    const nowSeconds = (count * BLOCK_FRAMES) / PIECE_SAMPLE_RATE_HZ
    live.capture(block, nowSeconds)
    live.advance(nowSeconds)
  }
}
