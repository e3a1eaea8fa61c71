import { expect, onTestFinished, test, vi } from 'vitest'
import { readOpentrack, readOsc } from '../../src/main/features/monitor/packets'
import { PoseAssembler } from '../../src/main/features/monitor/pose-assembler'
import { TrackerCheck } from '../../src/main/features/monitor/tracker-check'
import { seededRandom } from '../../src/shared/dsp/random'
import { NOT_INVERTED } from '../../src/shared/render/tracking/presets'
import { opentrack, osc } from './packets'
import { SENDERS, turnedFrom } from './senders'

const AHEAD = [0, 0, 0]
/** Nobody turns about one axis alone, or comes back to the very same place. */
const SLOPPY = [AHEAD, AHEAD, [55, -9, -8], [3, 2, 0], [7, 30, 4], [-2, -3, 1], [-9, 5, 26], [1, 0, 2]]

/** Glides through the poses, a second apart and with a degree of jitter, and then stays at the last. */
function check({ packets, source = 'osc' }, poses = SLOPPY, centre = AHEAD) {
  const random = seededRandom(3)
  let sent = null
  const assembler = new PoseAssembler((pose) => (sent = pose))
  const running = new TrackerCheck(0, null)
  const steps = new Set()
  for (let ms = 0; ms < 60_000; ms += 20) {
    const [from, to] = [0, 1].map((next) => poses[Math.min(Math.floor(ms / 1000) + next, poses.length - 1)])
    const turn = from.map((deg, axis) => deg + ((to[axis] - deg) * (ms % 1000)) / 1000 + random() - 0.5)
    for (const packet of packets(turnedFrom(centre, turn), ms))
      assembler.add((source === 'osc' ? readOsc : readOpentrack)(packet))
    const { view, found } = running.advance(sent, ms)
    if (view.status !== 'running') return { ...view, reading: found?.reading, steps: [...steps] }
    steps.add(view.step)
  }
}

test.each(Object.entries(SENDERS))('finds %s, wherever the tracker has its zero', (_, sender) => {
  for (const centre of [AHEAD, [90, 0, 0], [175, -25, 15]])
    expect(check(sender, SLOPPY, centre)).toMatchObject({
      reading: { preset: sender.preset, inversions: NOT_INVERTED },
      steps: ['ahead', 'left', 'up', 'tilt'],
    })
})

test.each([
  [
    '“opentrack” with pitch inverted',
    { source: 'opentrack', packets: ([L, U, R]) => [opentrack(-L, -U, -R)] },
  ],
  ['“SPARTA” with roll inverted', { packets: ([L, U, R]) => [osc('/ypr', [L, -U, -R])] }],
  [
    '“Virtuoso” with pitch and roll inverted',
    { packets: ([L, U, R]) => SENDERS.Virtuoso.packets([L, -U, -R]) },
  ],
])('where no preset fits alone, it sets %s', (text, sender) => {
  expect(check(sender).text).toBe(`Set to ${text}, and recentred.`)
})

test('a head that stops short of the centre goes on from there', () => {
  const short = [22, 0, 0]
  const poses = [AHEAD, AHEAD, [60, 0, 0], short, short, [22, 30, 0], short, [22, 0, 30], short]
  expect(check(SENDERS.IEM, poses).reading.preset).toBe('iemQuaternion')
})

test('of two addresses at once, it keeps to one', () => {
  const packets = (head, ms) => SENDERS[ms > 700 && ms % 40 ? 'SPARTA' : 'IEM'].packets(head)
  expect(check({ packets }).reading.preset).toBe('iemQuaternion')
})

test.each([
  ['No poses arrived', { packets: () => [] }],
  ['No poses arrived', { packets: (head, ms) => (ms < 2500 ? SENDERS.IEM.packets(head) : []) }],
  ['Nothing moved. Wear', SENDERS.IEM, [AHEAD]],
  [
    'Nothing moved. Wear',
    {
      packets: (head) => [
        osc(
          '/ypr',
          head.map((deg) => deg / 57.3),
        ),
      ],
    },
  ],
  ['Nothing moved at “look up”', { packets: ([L]) => [osc('/yaw', [L])] }],
  ['Nothing moved at “tilt”', SENDERS.IEM, SLOPPY.slice(0, 6)],
  ['never came to rest', { packets: (_, ms) => [osc('/yaw', [ms / 50])] }],
  ['did not come back', SENDERS.IEM, SLOPPY.slice(0, 3)],
  ['No preset fits', { packets: ([L, U, R]) => [osc('/ypr', [U, L, R])] }],
  ['No preset fits', SENDERS.IEM, SLOPPY.with(2, [-55, 0, 0])],
])('says: %s', (text, sender, poses?) => {
  expect(check(sender, poses)).toMatchObject({
    status: 'failed',
    text: expect.stringContaining(text),
    reading: undefined,
  })
})

test('a pose from before the check is not taken for a head at rest', () => {
  const stale = { address: '/ypr', form: 'angles', values: AHEAD }
  const running = new TrackerCheck(0, stale)
  expect([0, 2000].map((ms) => running.advance(stale, ms).view.step)).toEqual(['ahead', 'ahead'])
})

test('a quaternion that comes one by one is never half old, counts once, and may leave parts out', () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const poses = []
  const assembler = new PoseAssembler(({ values }) => poses.push(values))
  const add = (parts) =>
    Object.entries(parts).map(([name, value]) => assembler.add(readOsc(osc(`/${name}`, [value]))))
  add({ qw: 1, qx: 2, qy: 3, qz: 4 })
  expect(add({ qw: -1, qx: -2, qy: -3, qz: -4 })).toEqual([true, false, false, false])
  add({ qw: 5, qx: 6 })
  vi.advanceTimersByTime(10)
  add({ qw: 0, qx: 0, qy: 0, qz: 0 })
  expect(poses).toEqual([
    [1, 2, 3, 4],
    [-1, -2, -3, -4],
    [5, 6, -3, -4],
  ])
})
