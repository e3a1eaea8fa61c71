import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeWav } from '../src/main/files/wav/writer'
import { boundSocket, freePort, osc } from '../test/features/packets'
import { tempFolder } from '../test/support/folders'
import { noise } from '../test/support/signals'
import type { Studio } from '../test/support/studio'
import { writeMaster } from './support/adm-master'
import { figure, type Row } from './support/rows'
import { startPlaying } from './support/session'
import { median } from './support/timing'

/** How often an object has a new block: often, and as Pro Tools writes while a panner moves. */
const [USUAL_SECONDS, DENSEST_SECONDS] = [0.1, 512 / 48_000]
const MEASURED_MS = 10_000

/** Of the audio host, which reads, pans, convolves and feeds the device. */
async function hostLoad({ app, page }: Studio): Promise<Pick<Row, 'value' | 'unit' | 'detail'>> {
  const cpuSeconds = (): Promise<number> =>
    app.evaluate(({ app: electron }) =>
      electron
        .getAppMetrics()
        .filter(({ serviceName }) => serviceName?.includes('NodeService'))
        .reduce((sum, { cpu }) => sum + (cpu.cumulativeCPUUsage ?? NaN), 0),
    )
  await sleep(3000)
  await page.evaluate(() => window.auricle.send('clearDropouts', undefined))
  const [before, startMs] = [await cpuSeconds(), performance.now()]
  await sleep(MEASURED_MS)
  const value = (100_000 * ((await cpuSeconds()) - before)) / (performance.now() - startMs)
  const { meters, transport } = await page.evaluate(() => window.auricle.snapshot())
  if (!transport.playing || value === 0) throw new Error('The audio host was not playing.')
  return { value, unit: '% of a core', detail: `${meters.lateBlocks} dropouts` }
}

/** Until the window is told that the playhead has moved on from there. */
function seekMs({ page }: Studio, seconds: number): Promise<number> {
  return page.evaluate(
    (target) =>
      new Promise<number>((resolve) => {
        const startMs = performance.now()
        window.auricle.onView(({ name, value }) => {
          const past = name === 'meters' ? value.positionSeconds - target : 0
          if (past > 0 && past < 0.5) resolve(performance.now() - startMs)
        })
        void window.auricle.send('seek', { seconds: target })
      }),
    seconds,
  )
}

async function masterRows(path: string, work: string): Promise<Row[]> {
  const studio = await startPlaying(path)
  const load = await hostLoad(studio)
  const seeks: number[] = []
  for (const seconds of [31, 4, 22, 9, 35, 16, 27]) {
    seeks.push(await seekMs(studio, seconds))
    await sleep(1000)
  }
  await studio.close()
  const detail = `${figure(Math.max(...seeks))} at most`
  return [
    { work, ...load, must: 35 },
    { work: 'A seek in it', value: median(seeks), unit: 'ms', detail, must: 200 },
  ]
}

async function trackedRow(path: string, order: number): Promise<Row> {
  const channels = Array.from({ length: (order + 1) ** 2 }, (_, at) =>
    noise(240_000, at).map((each) => each / 50),
  )
  writeWav(path, { sampleRateHz: 48_000, channels }, 24)
  const studio = await startPlaying(path)
  const [sender, oscPort] = [await boundSocket(), await freePort()]
  await studio.page.evaluate(async (port) => {
    await window.auricle.send('readProgrammeAs', { layout: 'ambix' })
    const { settings } = (await window.auricle.snapshot()).tracking
    await window.auricle.send('setTracking', { ...settings, source: 'osc', oscPort: port })
    await window.auricle.send('play', undefined)
  }, oscPort)
  const turn = (): void =>
    sender.send(osc('/ypr', [60 * Math.sin(performance.now() / 500), 7, 3]), oscPort, '127.0.0.1')
  const tracker = setInterval(turn, 10)
  const load = await hostLoad(studio)
  clearInterval(tracker)
  sender.close()
  await studio.close()
  return {
    work: `Ambisonics of order ${order} with a 100 Hz tracker`,
    ...load,
    ...(order === 3 && { must: 15 }),
  }
}

export default async function (): Promise<Row[]> {
  const folder = tempFolder()
  const at = (name: string): string => join(folder, `${name}.wav`)
  const channels = Array.from({ length: 12 }, (_, at) => noise(40 * 48_000, at).map((each) => each / 50))
  writeWav(at('plain'), { sampleRateHz: 48_000, channels }, 24)
  const plain = await masterRows(at('plain'), 'A plain 7.1.4 file, for comparison')
  return [
    ...plain.map((row) => ({ ...row, must: undefined })),
    ...(await masterRows(
      writeMaster(at('usual'), 40, USUAL_SECONDS, 40),
      'ADM, 128 objects with 10 blocks a second each',
    )),
    ...(await masterRows(
      writeMaster(at('dense'), 40, DENSEST_SECONDS, 40),
      'The same with 94 blocks a second',
    )),
    await trackedRow(at('third'), 3),
    await trackedRow(at('seventh'), 7),
  ]
}
