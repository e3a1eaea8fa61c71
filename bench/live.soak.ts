import { createSocket } from 'node:dgram'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Row } from './support/rows'
import { makeTones, startLive } from './support/session'
import { soak, SPARE_SECONDS, TONES_HZ } from './support/soak'

const POSE_MS = 10
const SWAY = { degrees: 60, seconds: 4 }

function yawPacket(yawDeg: number): Buffer {
  const packet = Buffer.alloc(28)
  packet.write('/ypr\0\0\0\0,fff')
  packet.writeFloatBE(yawDeg, 16)
  return packet
}

async function freePort(): Promise<number> {
  const socket = createSocket('udp4')
  await new Promise<void>((resolve) => socket.bind(0, '127.0.0.1', resolve))
  const { port } = socket.address()
  await new Promise<void>((resolve) => socket.close(resolve))
  return port
}

/** The playback soak, with the tones arriving as live 7.1 input and a head that sways over OSC. */
export default async function (secondsText: string): Promise<Row[]> {
  const seconds = Number(secondsText)
  const studio = await startLive('7.1', { input: 'workstation' })
  const { page, server } = studio
  const oscPort = await freePort()
  await page.evaluate((oscPort) => window.auricle.send('setTracking', { source: 'osc', oscPort }), oscPort)
  const tracker = createSocket('udp4')
  const sway = setInterval(() => {
    const yawDeg = SWAY.degrees * Math.sin((2 * Math.PI * performance.now()) / 1000 / SWAY.seconds)
    tracker.send(yawPacket(yawDeg), oscPort, '127.0.0.1')
  }, POSE_MS)
  try {
    server.feed(makeTones(TONES_HZ, seconds + SPARE_SECONDS))
    await sleep(3000)
    const { posesPerSecond } = await page.evaluate(async () => (await window.auricle.snapshot()).tracking)
    const rows = await soak(studio, seconds)
    rows.push({ work: 'Head poses taken', value: posesPerSecond, unit: '/s', must: 50, higherIsBetter: true })
    return rows.map((row) => ({ ...row, work: `Live: ${row.work}` }))
  } finally {
    clearInterval(sway)
    tracker.close()
  }
}
