import { afterEach, expect, test, vi } from 'vitest'
import { readOpentrack, readOsc } from '../../src/main/features/monitor/packets'
import { Tracker } from '../../src/main/features/monitor/tracker'
import { seededRandom } from '../../src/shared/dsp/random'
import { trackingSettingsSchema } from '../../src/shared/ipc/tracking-view'
import { boundSocket, bundle, freePort, opentrack, osc } from './packets'
import { near } from './senders'

const until = (condition) => vi.waitUntil(condition, { timeout: 10_000, interval: 5 })
const poses = []
const tracker = new Tracker({ onPose: (pose) => poses.push(pose), onStatus: () => {} })
const configure = (values) => tracker.configure(trackingSettingsSchema.parse(values))
afterEach(() => configure({}))

const message = (address, form, first, ...values) => ({ address, form, first, values })

test.each([
  [
    'integers',
    osc('/SceneRotator/ypr', [30, -10, 5], 'i'),
    [message('/SceneRotator/ypr', 'angles', 0, 30, -10, 5)],
  ],
  ['one axis', osc('/head/Pitch', [12]), [message('/head/yaw', 'angles', 1, 12)]],
  [
    'bundles',
    bundle(osc('/qw', [1]), osc('/gain', [9]), bundle(osc('/qz', [2]))),
    [message('/qw', 'quaternion', 0, 1), message('/qw', 'quaternion', 3, 2)],
  ],
  [
    'a quaternion of any length',
    osc('/quat', [-5, 0, 0, 5], 'i'),
    [message('/quat', 'quaternion', 0, -5, 0, 0, 5)],
  ],
  ['no pose', osc('/gain', [9]), null],
  ['NaN', osc('/ypr', [1, NaN, 3]), null],
  ['too few numbers', osc('/ypr', [1, 2]), null],
  ['no rotation', osc('/quaternion', [0, 0, 0, 0]), null],
  ['a negative size', Buffer.concat([bundle(), Buffer.from([255, 255, 255, 252])]), null],
])('OSC: %s', (_, packet, expected) => expect(readOsc(packet)).toEqual(expected))

test('a damaged packet gives finite angles or nothing', () => {
  const random = seededRandom(8)
  const below = (count) => Math.floor(random() * count)
  const whole = [
    osc('/ypr', [1, 2, 3]),
    bundle(osc('/yaw', [1]), bundle(osc('/quat', [1, 0, 0, 1]))),
    opentrack(1, 2, 3),
  ]
  let read = 0
  for (let round = 0; round < 4000; round++) {
    const packet = Buffer.from(whole[round % 3])
    for (let hits = 1 + below(4); hits > 0; hits--)
      packet[below(packet.length)] = [255, 127, below(256)][below(3)]
    const cut = random() < 0.3 ? packet.subarray(0, below(packet.length)) : packet
    const angles = (readOsc(cut) ?? readOpentrack(cut) ?? []).flatMap(({ values }) => values)
    if (!angles.every(Number.isFinite)) expect.fail(cut.toString('hex'))
    if (angles.length > 0) read++
  }
  expect(read).toBeGreaterThan(400)
  expect(read).toBeLessThan(3000)
})

test('listens on loopback only, recentres, inverts each axis and outlasts a flood', async () => {
  expect(tracker.address).toBe(null)
  const sender = await boundSocket()
  const settings = { source: 'opentrack', preset: 'auto', opentrackPort: await freePort() }
  const send = (packet) =>
    new Promise((done) => sender.send(packet, settings.opentrackPort, '127.0.0.1', done))
  const becomes = (...angles) => vi.waitFor(() => expect(poses.at(-1)).toEqual(near(...angles)), 10_000)
  configure(settings)
  expect(await until(() => tracker.address)).toBe('127.0.0.1')
  await send(opentrack(-30, 20, -10))
  await becomes(30, 20, 10)
  configure({ ...settings, invertYaw: true, invertRoll: true })
  await becomes(-30, 20, -10)
  configure({ ...settings, invertPitch: true })
  await becomes(30, -20, 10)
  tracker.recentre()
  await becomes(0, 0, 0)

  const [before, startMs] = [poses.length, performance.now()]
  for (let burst = 0; burst < 20; burst++) {
    await Promise.all(Array.from({ length: 100 }, (_, at) => send(opentrack(at % 2 ? NaN : at, 0, 0))))
    await new Promise((done) => setImmediate(done))
  }
  expect(poses.length - before).toBeLessThan(2 + (performance.now() - startMs) / 2)
  expect(tracker.dropped).toBeGreaterThan(100)
  await vi.waitFor(async () => {
    await send(opentrack(-30, 20, -10))
    expect(poses.at(-1)).toEqual(near(0, 0, 0))
  }, 10_000)
  sender.close()
})

test('a busy port gets one sentence, and opens once it is free', async () => {
  const other = await boundSocket()
  const settings = { source: 'osc', oscPort: other.address().port }
  configure(settings)
  expect(await until(() => tracker.problem)).toMatch(`Another program is using port ${settings.oscPort}`)
  await new Promise((done) => other.close(done))
  configure(settings)
  await until(() => tracker.address)
  expect(tracker.problem).toBe(null)
})
