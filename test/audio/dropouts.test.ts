import { expect, test } from 'vitest'
import { Dropouts } from '../../src/main/audio/device/dropouts'
import { seededRandom } from '../../src/shared/dsp/random'

const BLOCK_SECONDS = 256 / 48_000
const BUFFERED_SECONDS = 4 * BLOCK_SECONDS

/**
 * A device that takes sound a period at a time, from a writer that stalls once a second. It returns the gaps that it
 * really played, and the count. With `reports` it also says when it has run dry, as ALSA does.
 */
function simulate({ stallsMs, periodSeconds = BLOCK_SECONDS, ppm = 0, reports = false }) {
  const dropouts = new Dropouts(BUFFERED_SECONDS + periodSeconds, BLOCK_SECONDS)
  const random = seededRandom(1)
  let [queued, gaps, wasDry] = [0, 0, false]
  for (let now = 0; now < stallsMs.length + 2; now += periodSeconds * (1 + ppm / 1e6)) {
    const isStalled = now % 1 < (stallsMs[Math.floor(now) - 1] ?? 0) / 1000
    for (; !isStalled && queued < BUFFERED_SECONDS + periodSeconds; queued += BLOCK_SECONDS) {
      dropouts.advance(BLOCK_SECONDS, now + 0.002 * random())
      if (wasDry && reports) dropouts.note()
    }
    const isDry = queued < periodSeconds
    if (isDry && !wasDry) gaps++
    if (!isDry) queued -= periodSeconds
    wasDry = isDry
  }
  return { gaps, count: dropouts.count }
}

const STALLS_MS = [5, 15, 60, 0, 45, 15, 400, 80]

test.each([
  ['periods of one block', {}],
  ['periods of 441 frames at 44.1 kHz', { periodSeconds: 0.01 }],
  ['a clock that is 0.1% slow', { ppm: 1000 }],
  ['a device that reports them too', { reports: true }],
])('with %s, each gap counts once and a stall that the buffers cover does not', (_, device) => {
  expect(simulate({ stallsMs: STALLS_MS, ...device })).toEqual({ gaps: 4, count: 4 })
})

test('periods of eight blocks are no dropouts', () => {
  expect(simulate({ stallsMs: Array(20).fill(0), periodSeconds: 8 * BLOCK_SECONDS })).toEqual({
    gaps: 0,
    count: 0,
  })
})

test('a long gap counts while the stream is still finding its pace, and a short pause does not', () => {
  function countAfter(gapSeconds) {
    const dropouts = new Dropouts(BUFFERED_SECONDS, BLOCK_SECONDS)
    for (let block = 0; block < 200; block++)
      dropouts.advance(BLOCK_SECONDS, block * BLOCK_SECONDS + (block > 10 ? gapSeconds : 0))
    return dropouts.count
  }
  expect([0.03, 0.3].map(countAfter)).toEqual([0, 1])
})
