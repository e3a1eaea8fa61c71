import { setTimeout as sleep } from 'node:timers/promises'
import { SINK_RATE_HZ } from '../test/support/sound-server'
import { figure, type Row } from './support/rows'
import { startLive, untilPlayable } from './support/session'
import { median } from './support/timing'

const BUFFERS = [128, 256, 512, 768] as const
const CLICKS = 10
const SPACING_FRAMES = 0.4 * SINK_RATE_HZ

/** From each click to the largest sample of its answer, which includes the HRIR's own lead of about 1 ms. */
function delaysMs(sent: Float32Array, heard: Float32Array): number[] {
  const delays: number[] = []
  sent.forEach((sample, frame) => {
    if (sample < 0.25 || frame + SPACING_FRAMES > heard.length) return
    const answer = heard.subarray(frame, frame + SPACING_FRAMES).map(Math.abs)
    const peak = answer.reduce((largest, each) => Math.max(largest, each))
    if (peak > 1e-3) delays.push((1000 * answer.indexOf(peak)) / SINK_RATE_HZ)
  })
  return delays
}

/** Clicks enter the first pair of a four-channel sink, and the studio answers on the second: one recording has both. */
export default async function (): Promise<Row[]> {
  const studio = await startLive('mono', { outputs: 4, input: 'headphones' })
  const { page, server } = studio
  const clicks = Array.from({ length: 4 }, () => new Float32Array(CLICKS * SPACING_FRAMES))
  for (let click = 0; click < CLICKS; click++) clicks[0][click * SPACING_FRAMES + SPACING_FRAMES / 2] = 0.5
  const rows: Row[] = []
  for (const bufferFrames of BUFFERS) {
    await page.evaluate(async (bufferFrames) => {
      await window.auricle.send('setMonitor', {
        bufferFrames,
        outputPair: 2,
        input: { channels: 4 },
      })
    }, bufferFrames)
    await untilPlayable(studio)
    await sleep(1000)
    await page.evaluate(() => window.auricle.send('clearDropouts', undefined))
    const recording = await server.record()
    server.feed(clicks)
    await sleep((1000 * (CLICKS + 2) * SPACING_FRAMES) / SINK_RATE_HZ)
    const [sent, , heard] = await recording.stop()
    const delays = delaysMs(sent, heard)
    if (delays.length < CLICKS / 2) throw new Error(`Only ${delays.length} of ${CLICKS} clicks came back.`)
    const { live, lateBlocks } = await page.evaluate(async () => (await window.auricle.snapshot()).meters)
    rows.push({
      work: `Live input to output, ${bufferFrames} frames`,
      value: median(delays),
      unit: 'ms',
      detail: `${figure(Math.min(...delays))} to ${figure(Math.max(...delays))}; shown ${figure(live?.latencyMs ?? NaN)}; ${lateBlocks} dropouts`,
    })
  }
  await studio.close()
  return rows
}
