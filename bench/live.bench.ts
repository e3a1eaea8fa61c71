import { setTimeout as sleep } from 'node:timers/promises'
import { SINK_RATE_HZ } from '../test/support/sound-server'
import { figure, type Row } from './support/rows'
import { startLive, untilPlayable } from './support/session'
import { median } from './support/timing'

/** The default comes first, as a new profile has it. `pulse` beside the default output is a second device. */
const CASES = [
  { bufferFrames: 'automatic', deviceName: null },
  ...([128, 256, 384, 512, 768] as const).map((bufferFrames) => ({ bufferFrames, deviceName: null })),
  { bufferFrames: 256, deviceName: 'pulse' },
] as const
/** The studio's own output comes back on the last two inputs, which must feed nothing. */
const ROUTES = [[0], [1], [2], [3], [4], [5], [4], [5]]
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

/** Clicks enter the first pair of an eight-channel sink, and the studio answers on the last: one recording has both. */
export default async function (): Promise<Row[]> {
  const studio = await startLive('7.1', { outputs: 8, input: 'headphones' })
  const { page, server } = studio
  const clicks = Array.from({ length: 8 }, () => new Float32Array(2 * CLICKS * SPACING_FRAMES))
  for (let click = 0; click < CLICKS; click++) clicks[0][click * SPACING_FRAMES + SPACING_FRAMES / 2] = 0.5
  const rows: Row[] = []
  let shortest: Row | undefined
  for (const { bufferFrames, deviceName } of CASES) {
    await page.evaluate((monitor) => window.auricle.send('setMonitor', monitor), {
      bufferFrames,
      outputPair: 4,
      input: { deviceName, routes: ROUTES },
    })
    await untilPlayable(studio)
    await sleep(1000)
    await page.evaluate(() => window.auricle.send('clearDropouts', undefined))
    const recording = await server.record()
    const feeder = server.feed(clicks)
    await sleep((1000 * (CLICKS + 2) * SPACING_FRAMES) / SINK_RATE_HZ)
    // The sound server stalls as a client leaves, so the count is read while both are still there.
    const { meters, transport } = await page.evaluate(() => window.auricle.snapshot())
    const recorded = await recording.stop()
    await feeder.stop()
    const delays = delaysMs(recorded[0], recorded[6])
    if (delays.length < CLICKS / 2) throw new Error(`Only ${delays.length} of ${CLICKS} clicks came back.`)
    const isDefault = bufferFrames === 'automatic'
    const size = isDefault
      ? `Automatic at ${transport.stream?.bufferFrames} frames, default`
      : `${bufferFrames} frames`
    const row = {
      work: `Live input to output, ${size}${deviceName ? ', two devices' : ''}`,
      value: median(delays),
      unit: 'ms',
      detail: `${figure(Math.min(...delays))} to ${figure(Math.max(...delays))}; shown ${figure(meters.live?.latencyMs ?? NaN)}; ${meters.lateBlocks} dropouts`,
    }
    rows.push(isDefault ? { ...row, must: 45, aim: 25 } : row)
    if (!isDefault && !deviceName && meters.lateBlocks === 0) shortest ??= { ...row, detail: size }
  }
  await studio.close()
  const held = shortest ?? { value: NaN, unit: 'ms', detail: 'none held' }
  return [...rows, { ...held, work: 'The same, at the shortest buffer that holds', must: 25, aim: 15 }]
}
