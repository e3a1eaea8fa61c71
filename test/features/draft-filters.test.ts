import { MessageChannel } from 'node:worker_threads'
import { expect, onTestFinished, test } from 'vitest'
import { openChannel } from '../../src/main/workers/channel'
import { serveFilters } from '../../src/main/workers/filter-worker'
import { newTicket } from '../../src/main/workers/ticket'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { designFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { checkStage } from '../../src/shared/stages/stack/stage-text'
import { syntheticSet } from '../support/signals'

test('an edit is first heard from measured directions within 2°, and is exact once it has settled', async () => {
  const { port1, port2 } = new MessageChannel()
  onTestFinished(() => port1.close())
  serveFilters(port2)
  const worker = openChannel(port1, {})
  const set = syntheticSet()
  await worker.useSource(set)
  const measured = set.positions.find(({ elevationDeg }) => elevationDeg === 0)
  const formatAt = (...offsetsDeg) => ({
    directions: offsetsDeg.map((offset) => ({ azimuthDeg: measured.azimuthDeg + offset, elevationDeg: 0 })),
    sampleRateHz: set.sampleRateHz,
  })
  const [first, edited] = [3, 9].map((gainDb) => [checkStage({ type: 'cues', gainDb })])
  const heard = async (stack) => (await worker.loudspeakerFilters(stack, formatAt(1, 3), AHEAD)).pairs
  const exact = (stack, format) => designFilters(applyStack(viewOf(set), stack), format).pairs

  expect(await heard(first)).toEqual(exact(first, formatAt(1, 3)))
  expect(await worker.settle(first, newTicket())).toBe(false)
  expect(await heard(edited)).toEqual(exact(edited, formatAt(0, 3)))
  expect(await worker.settle(edited, newTicket())).toBe(true)
  expect(await heard(edited)).toEqual(exact(edited, formatAt(1, 3)))
})
