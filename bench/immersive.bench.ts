import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { indexAdm, openAdm } from '../src/main/files/adm/reader'
import { readBundledSet } from '../src/main/files/sets/bundled-set'
import { writeWav } from '../src/main/files/wav/writer'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { runToEnd } from '../src/shared/progress'
import { newProject } from '../src/shared/project/project'
import { designMagLs } from '../src/shared/render/ambisonics/magls'
import { Playout } from '../src/shared/render/playout'
import { pageFramesOf } from '../src/shared/render/sources/paged-source'
import { memorySource } from '../src/shared/render/sources/source'
import { applyStack } from '../src/shared/stages/stack/stack'
import { boundSocket, freePort, osc } from '../test/features/packets'
import { tempFolder } from '../test/support/folders'
import { noise } from '../test/support/signals'
import type { Studio } from '../test/support/studio'
import { writeMaster } from './support/adm-master'
import { figure, type Row } from './support/rows'
import { startPlaying } from './support/session'
import { interleave, median, timeCall } from './support/timing'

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

/** What the host must do before a seek is heard, which at worst is two pages. */
async function seekWorkRow(path: string): Promise<Row> {
  const source = openAdm(path, (await indexAdm(path, () => undefined))!.master)
  const frames = 2 * pageFramesOf(source)
  const pages = new Float32Array(source.channels * frames)
  const seek = (): number => source.read(pages, frames)
  const costs: number[] = []
  for (let turn = 0; turn < 21; turn++) {
    source.seek(48_000 * ((17 * turn) % 39))
    costs.push(1000 * (await timeCall(seek)).cpuSeconds)
  }
  source.close()
  return { work: "That seek's own work, CPU time", value: median(costs), unit: 'ms' }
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

function fieldOf(order: number): Float64Array[] {
  return Array.from({ length: (order + 1) ** 2 }, (_, at) => noise(240_000, at).map((each) => each / 50))
}

async function trackedRow(path: string, order: number): Promise<Row> {
  writeWav(path, { sampleRateHz: 48_000, channels: fieldOf(order) }, 24)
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
    work: `Audio host, Ambisonics of order ${order} with a 100 Hz tracker`,
    ...load,
  }
}

/** As tracking.bench.ts measures loudspeakers: all that the DSP thread computes, without the device. */
async function playoutRow(order: number): Promise<Row> {
  const view = applyStack(viewOf((await readBundledSet()).set), newProject().stack)
  const renderer = runToEnd(designMagLs(view, order, 48_000))
  const playout = new Playout(48_000, () => undefined)
  playout.set({
    source: memorySource(fieldOf(order), 48_000),
    renderer,
    loop: { enabled: true, region: null },
    loudnessWeights: renderer.pairs.map((_, channel) => Number(channel === 0)),
    output: { volumeDb: 0, limiter: false },
  })
  if (playout.transport) playout.transport.playing = true
  const [ears, blocks] = [new Float32Array(2 * 256), 1000]
  const play = (): void => {
    for (let block = 0; block < blocks; block++) {
      if (block % 2 === 0) playout.setPose({ yawDeg: 0.3 * block, pitchDeg: 7, rollDeg: 3 })
      playout.process(ears)
    }
  }
  play()
  const { played } = await interleave(5, { played: () => timeCall(play) })
  const work = `Ambisonics of order ${order} with a turning head, 256 frames`
  const value = (100 * played.cpuSeconds * 48_000) / (256 * blocks)
  return { work, value, unit: '% of a core', ...(order === 3 && { must: 15 }) }
}

export default async function (): Promise<Row[]> {
  const folder = tempFolder()
  const at = (name: string): string => join(folder, `${name}.wav`)
  const channels = Array.from({ length: 12 }, (_, at) => noise(40 * 48_000, at).map((each) => each / 50))
  writeWav(at('plain'), { sampleRateHz: 48_000, channels }, 24)
  const plain = await masterRows(at('plain'), 'Audio host, a plain 7.1.4 file')
  return [
    ...plain.map((row) => ({ ...row, must: undefined })),
    ...(await masterRows(
      writeMaster(at('usual'), 40, USUAL_SECONDS, 40),
      'Audio host, ADM with 128 objects and 10 blocks a second each',
    )),
    await seekWorkRow(at('usual')),
    ...(await masterRows(
      writeMaster(at('dense'), 40, DENSEST_SECONDS, 40),
      'The same with 94 blocks a second',
    )),
    await seekWorkRow(at('dense')),
    await trackedRow(at('third'), 3),
    await playoutRow(3),
    await playoutRow(7),
  ]
}
