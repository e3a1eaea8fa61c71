import { directionsOf } from '../../../shared/render/layouts'
import { LiveInput } from '../../../shared/render/sources/live/live-input'
import { PIECE_LAYOUT, PIECE_SAMPLE_RATE_HZ } from '../../../shared/render/sources/pieces'
import { AHEAD } from '../../../shared/render/tracking/head-pose'
import { brightWindow, MARGIN_FRAMES, RING_POINTS } from '../../../shared/render/tracking/turn-grid'
import { Engine } from './engine'

const BLOCKS = 24
const BLOCK_FRAMES = 1024

/**
 * Plays half a second to nobody. JavaScript runs many times slower until it has been compiled for speed, which on a
 * busy machine would break up the first sound.
 */
export function warmUp(): void {
  const sampleRateHz = PIECE_SAMPLE_RATE_HZ
  const directions = directionsOf(PIECE_LAYOUT)
  const response = new Float64Array(BLOCK_FRAMES).fill(1 / BLOCK_FRAMES)
  const pairs = directions.map((direction) => direction && { left: response, right: response })
  const filters = {
    directions,
    sampleRateHz,
    pairs,
    lfeGain: 0.5,
    loudnessGain: 1,
    turnsWith: 'personal' as const,
  }
  const engine = new Engine(sampleRateHz, () => undefined)
  engine.handle({
    type: 'programme',
    programme: { kind: 'built-in', id: 'demo' },
    channels: directions.length,
  })
  engine.handle({ type: 'controls', volumeDb: -6, loop: true, switches: [] })
  engine.handle({ type: 'transport', epoch: 0, playing: true })
  const rows = 2 * RING_POINTS.reduce((sum, count) => sum + count)
  const responses = new Float32Array(rows * (BLOCK_FRAMES + 2 * MARGIN_FRAMES))
  const grid = {
    sampleRateHz,
    taps: BLOCK_FRAMES,
    onsetFrames: new Float64Array(rows).fill(20.5),
    responses,
    magnitudes: new Float32Array(rows * brightWindow(sampleRateHz).length),
  }
  engine.handle({ type: 'grid', set: 'personal', grid })
  const block = new Float32Array(2 * BLOCK_FRAMES)
  for (let count = 0; count < BLOCKS; count++) {
    if (count % 8 === 0) engine.handle({ type: 'filters', filters })
    if (count % 4 === 2) engine.handle({ type: 'pose', pose: { ...AHEAD, yawDeg: count / 3 } })
    engine.monitor.process(block)
  }
}

export function warmUpLiveInput(): void {
  const live = new LiveInput({ inputs: 2, channels: 2 }, PIECE_SAMPLE_RATE_HZ, BLOCK_FRAMES)
  live.router.setRoutes(null)
  const block = new Float32Array(2 * BLOCK_FRAMES).fill(0.1)
  for (let count = 0; count < BLOCKS; count++) {
    const nowSeconds = (count * BLOCK_FRAMES) / PIECE_SAMPLE_RATE_HZ
    live.capture(block, nowSeconds)
    live.advance(nowSeconds)
  }
}
