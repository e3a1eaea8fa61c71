import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { trackingFeature } from '../../src/main/features/monitor/tracking'
import { Notices } from '../../src/main/state/notices'
import { Settings } from '../../src/main/state/settings'
import { NOT_INVERTED, PRESETS } from '../../src/shared/render/tracking/presets'
import { writeWav } from '../../src/main/files/wav/writer'
import { playedBy } from '../audio/stand-in'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { noise } from '../support/signals'
import { boundSocket, freePort, osc } from './packets'
import { near, SENDERS, turnedFrom } from './senders'

const SOON = { timeout: 10_000, interval: 2 }
const TURN = [50, 25, -15]
const TILTED = [-130, 20, 12]

/** A stored file of that version, with these tracking settings in it. */
async function storedFile(tracking, version = 2) {
  const stored = JSON.parse(
    readFileSync(new URL(`../fixtures/settings-v${version}.json`, import.meta.url), 'utf8'),
  )
  const [path, port] = [join(tempFolder(), 'settings.json'), await freePort()]
  Object.assign(stored.tracking, NOT_INVERTED, { oscPort: port, opentrackPort: port }, tracking)
  writeFileSync(path, JSON.stringify(stored))
  return path
}

async function launch(path) {
  const settings = new Settings(path)
  const { intents, view, head } = trackingFeature({ settings, notices: new Notices() })
  const socket = await boundSocket()
  const change = (values) => intents.setTracking({ ...view().settings, ...values })
  onTestFinished(() => (socket.close(), change({ source: 'off' })))
  await vi.waitUntil(() => view().listening, SOON)
  const send = (packets) =>
    packets.forEach((packet) => socket.send(packet, view().settings.oscPort, '127.0.0.1'))
  const becomes = (angles) => vi.waitFor(() => expect(head()).toEqual(near(...angles)), SOON)
  return { intents, view, head, settings, change, send, becomes }
}

test('every preset has a sender', () => {
  expect(new Set(Object.values(SENDERS).map(({ preset }) => preset))).toEqual(new Set(Object.keys(PRESETS)))
})

test.each(Object.entries(SENDERS))('%s: combined turns, also from a tilted centre', async (_, sender) => {
  const { source, preset, basis, packets } = sender
  const { intents, view, send, becomes } = await launch(
    await storedFile({ source, ...(!basis && { preset }) }),
  )
  for (const head of [TURN, [170, -60, 100], TILTED]) {
    send(packets(head))
    await becomes(head)
  }
  expect(view().sender).toMatchObject({ preset, basis: basis ?? 'chosen' })
  intents.recentreHead()
  await becomes([0, 0, 0])
  send(packets(turnedFrom(TILTED, TURN)))
  await becomes(TURN)
})

test('another preset keeps the centre, and one for angles leaves quaternions to their address', async () => {
  const { intents, change, send, becomes } = await launch(await storedFile({ source: 'osc' }))
  send([osc('/ypr', [130, 20, 12], 'i')])
  await becomes([130, -20, 12])
  intents.recentreHead()
  send(SENDERS['generic /ypr'].packets(turnedFrom(TILTED, TURN)))
  await change({ preset: 'generic' })
  await becomes(TURN)
  send(SENDERS.IEM.packets(turnedFrom(TILTED, [-10, 5, 30])))
  await becomes([-10, 5, 30])
})

test.each([
  ['opentrack UDP', [], TURN],
  ['opentrack UDP', ['Yaw'], TURN],
  ['opentrack UDP', ['Yaw', 'Roll'], TURN],
  // These were set up for an opentrack with other signs, and read as they always did.
  ['opentrack UDP', ['Yaw', 'Pitch', 'Roll'], [50, -25, -15]],
  ['opentrack UDP', ['Pitch'], [-50, -25, 15]],
  ['opentrack OSC', ['Yaw', 'Pitch'], TURN],
  ['generic /ypr', ['Yaw'], TURN],
  ['generic /ypr', ['Roll'], [-50, 25, 15]],
  ['generic angles one by one', ['Yaw'], TURN],
  ['SPARTA', [], TURN],
  ['SPARTA', ['Pitch'], TURN],
  ['Bridgehead IEM angles', ['Yaw', 'Pitch', 'Roll'], TURN],
  ['IEM', [], TURN],
  ['IEM', ['Yaw'], TURN],
  ['IEM', ['Yaw', 'Pitch', 'Roll'], TURN],
  ['Virtuoso', ['Pitch', 'Roll'], [50, -25, 15]],
])('stored before presets: %s with %j inverted', async (name, axes, expected) => {
  const { source, packets } = SENDERS[name]
  const inversions = Object.fromEntries(axes.map((axis) => [`invert${axis}`, true]))
  for (const version of [1, 2]) {
    const path = await storedFile({ source, ...inversions }, version)
    const first = await launch(path)
    first.send(packets(TURN))
    await first.becomes(expected)

    // A switch flips its own axis and no other, and that holds at the next launch.
    const inverted = !first.view().sender.inversions.invertRoll
    await first.intents.invertHeadAxis({ axis: 'invertRoll', inverted })
    await first.change({ oscPort: await freePort(), source: 'off' })
    const second = await launch(
      await storedFile({
        ...new Settings(path).values.tracking,
        source,
        opentrackPort: first.view().settings.oscPort,
      }),
    )
    second.send(packets(TURN))
    await second.becomes([expected[0], expected[1], -expected[2]])
  }
})

test('the check stores the preset that fits and recentres, and a cancelled one changes nothing', async () => {
  const path = await storedFile({ source: 'osc', invertRoll: true })
  const { intents, view, settings, send, becomes } = await launch(path)
  const { packets } = SENDERS['generic /ypr']
  const before = view().settings
  intents.startTrackerCheck()
  intents.closeTrackerCheck()
  await sleep(50)
  expect([view().check, view().settings]).toEqual([null, before])

  const hold = (turn, check) =>
    vi.waitFor(
      () => (send(packets(turnedFrom(TILTED, turn))), expect(view().check).toMatchObject(check)),
      SOON,
    )
  intents.startTrackerCheck()
  for (const [step, turn] of Object.entries({ left: [45, 0, 0], up: [0, 30, 0], tilt: [0, 0, 25] })) {
    await hold([0, 0, 0], { step })
    await hold(turn, { returning: true })
  }
  await hold([0, 0, 0], { status: 'found', text: 'Set to “Generic, Dolby, dearVR”, and recentred.' })
  send(packets(turnedFrom(TILTED, TURN)))
  await becomes(TURN)
  await settings.written()
  expect(new Settings(path).values.tracking).toEqual({ ...before, ...NOT_INVERTED, preset: 'generic' })
})

test('with opentrack, a source ahead gets quieter in the left ear as the head turns left', async () => {
  const main = startMain()
  const path = join(tempFolder(), 'noise.wav')
  writeWav(path, { sampleRateHz: 48_000, channels: [noise(48_000, 5).map((sample) => 0.1 * sample)] })
  await main.studio.openFile(path)
  await main.send('startTrackerCheck')
  expect(main.said()).toEqual([expect.stringContaining('choose OSC or opentrack')])
  const [socket, opentrackPort] = [await boundSocket(), await freePort()]
  onTestFinished(() => (socket.close(), main.send('setTracking', {})))
  await main.send('setTracking', { source: 'opentrack', opentrackPort })
  await main.eventually('tracking.listening').toBe(true)
  await main.poll(() => main.hostState().personalRenderer?.pairs.length).toBe(1)
  await main.eventually('transport.canPlay').toBe(true)
  await main.send('play')
  const leftOverRightDb = () => {
    const [left, right] = playedBy(main.hosts.at(-1), -8).map((ear) => ear.reduce((sum, x) => sum + x * x, 0))
    return 10 * Math.log10(left / right)
  }
  const turn = (deg) =>
    socket.send(SENDERS['opentrack UDP'].packets([deg, 0, 0])[0], opentrackPort, '127.0.0.1')
  turn(60)
  await main.poll(leftOverRightDb).toBeLessThan(-8)
  turn(-60)
  await main.poll(leftOverRightDb).toBeGreaterThan(8)
})
