import { expect, test } from 'vitest'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { parseLayout } from '../../src/shared/render/layouts'
import { arrange, formatOf, loudspeakerSetupSchema } from '../../src/shared/render/loudspeaker-setup'
import { designFilters, turnedFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { roomPairs } from '../../src/shared/render/room/room'
import { acousticsOf, projectRoomSchema } from '../../src/shared/render/room/settings'
import { Steering } from '../../src/shared/render/tracking/steering'
import { designTurnGrid } from '../../src/shared/render/tracking/turn-grid'
import { errorDb, syntheticSet } from '../support/signals'

const folded = (source, layout, more = {}) => {
  const setup = loudspeakerSetupSchema.parse({ layout, ...more })
  return { setup, layout: arrange(parseLayout(source), setup) }
}

test.each([
  ['5.1', 'stereo', 'FL FR FL:0.71+FR:0.71 - FL:0.71 FR:0.71'],
  ['5.0', 'mono', 'FC:0.71 FC:0.71 FC FC:0.50 FC:0.50'],
  ['mono', 'stereo', 'FL:0.71+FR:0.71'],
  ['7.1.2', '5.1', 'FL FR FC LFE BL BR BL BR BL:1.00 BR:1.00'],
  ['7.1.2', '5.1.4', 'FL FR FC LFE BL BR BL BR TFL:0.71+TBL:0.71 TFR:0.71+TBR:0.71'],
  ['5.1.4', '5.1.2', 'FL FR FC LFE BL BR TSL:1.00 TSR:1.00 TSL:1.00 TSR:1.00'],
  ['WL,TFR,TBL,BC,TC', 'stereo', 'FL:1.00 FR:0.71 FL:0.71 FL:0.50+FR:0.50 FL:0.50+FR:0.50'],
  ['FL,FR,FC', 'SL,SR', 'SL:1.00 SR:1.00 SL:1.00'],
])('%s on %s', (source, layout, expected) => {
  const words = folded(source, layout).layout.channels.map(({ label, off, fold }) =>
    off ? '-' : (fold?.map((feed) => `${feed.label}:${feed.gain.toFixed(2)}`).join('+') ?? label),
  )
  expect(words.join(' ')).toBe(expected)
})

test('a folded centre is its two loudspeakers, trimmed, at rest, turned and in the room', () => {
  const view = viewOf(syntheticSet())
  const { layout, setup } = folded('FL,FR,FC', 'stereo', { places: { FL: { azimuthDeg: 45, trimDb: -6 } } })
  const format = formatOf(layout, setup, 48_000)
  const filters = designFilters(view, format)
  const head = { yawDeg: 40, pitchDeg: 10, rollDeg: 0 }
  const designing = designTurnGrid(view, 48_000)
  let step = designing.next()
  while (!step.done) step = designing.next()
  const steered = new Steering(48_000).start({ renderer: filters, grid: step.value }, head, 0)
  const room = { settings: acousticsOf(projectRoomSchema.parse({})), measured: null }
  for (const [[left, right, centre], trim] of [
    [filters.pairs, 1],
    [turnedFilters(view, filters, head).pairs, 1],
    [steered.pairs, 1],
    [roomPairs(view, format.directions, room, 48_000), 10 ** (-6 / 20)],
  ])
    for (const ear of ['left', 'right']) {
      const sum = Array.from(
        centre[ear],
        (_, tap) => Math.SQRT1_2 * (trim * left[ear][tap] + right[ear][tap]),
      )
      expect(errorDb(centre[ear], sum)).toBeLessThan(-120)
    }
  const stereo = folded('stereo', 'stereo', setup)
  expect(filters.design.loudnessGain).toBe(
    designFilters(view, formatOf(stereo.layout, setup, 48_000)).design.loudnessGain,
  )
})
