// npm run bench audition
import { existsSync, linkSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeSofa } from '../src/main/files/sofa/writer'
import { writeWav } from '../src/main/files/wav/writer'
import { LoudnessMeter } from '../src/shared/dsp/meters/loudness-meter'
import type { SetsView } from '../src/shared/ipc/sets-view'
import { tempFolder } from '../test/support/folders'
import { needs, referencePath } from '../test/support/needs'
import { noise } from '../test/support/signals'
import { SINK_RATE_HZ } from '../test/support/sound-server'
import { denseSet } from './support/dense-set'
import { figure, type Row } from './support/rows'
import { startPlaying } from './support/session'
import { median } from './support/timing'

type Playing = Awaited<ReturnType<typeof startPlaying>>

const SWITCHES = 7
/** Long enough to judge a set, and for its neighbours to be prepared. */
const LISTEN_MS = 1500
/** Asking main for its views any sooner would hold up the switch. */
const SETTLE_MS = 400
const MILLISECOND = SINK_RATE_HZ / 1000
/** The programme repeats after this, so that a sample differs from the one a period before only if the filters do. */
const PERIOD = 100 * MILLISECOND
const CORPUS = [
  'ARI_dtf_nh2',
  'MIT_KEMAR_normal_pinna',
  'P0081_HRIR_SONICOM_grid_48000',
  'SONICOM_example_1',
  '3DTI_HRTF_IRC1008_256s_96000Hz',
  'LISTEN_1002_IRC_1002_C_HRIR',
]

/** 7.1 with other pink noise in each loudspeaker, as a sum of harmonics of the period. */
function writePinkNoise(seconds: number): string {
  const channels = Array.from({ length: 8 }, (_, channel) => {
    const samples = new Float32Array(seconds * SINK_RATE_HZ)
    const phases = noise(2000, channel + 1)
    for (let harmonic = 2; harmonic < phases.length && channel !== 3; harmonic++)
      for (let frame = 0; frame < PERIOD; frame++)
        samples[frame] +=
          (0.01 / Math.sqrt(harmonic)) *
          Math.sin(Math.PI * ((2 * harmonic * frame) / PERIOD + phases[harmonic]))
    for (let start = PERIOD; start < samples.length; start += PERIOD) samples.copyWithin(start, 0, PERIOD)
    return samples
  })
  const path = join(tempFolder(), 'pink.wav')
  writeWav(path, { sampleRateHz: SINK_RATE_HZ, channels })
  return path
}

/** `small` has the four laboratories in turn, `corpus` whole sets as published, and `dense` 12,000 directions each. */
async function makeLibrary(): Promise<string> {
  const root = tempFolder()
  for (const name of ['small', 'corpus', 'dense', 'many']) mkdirSync(join(root, name))
  const published = ['cipic', 'listen', 'sadie', 'ari'].map((lab) =>
    readdirSync(referencePath('sofa', lab))
      .filter((name) => name.endsWith('.sofa'))
      .map((name) => referencePath('sofa', lab, name)),
  )
  const link = (folder: string, count: number, target: (at: number) => string): void => {
    for (let at = 0; at < count; at++) symlinkSync(target(at), join(root, folder, `${at}.sofa`))
  }
  const inTurn = (at: number): string => published[at % 4][Math.floor(at / 4) % published[at % 4].length]
  link('small', 50, inTurn)
  link('many', 850, inTurn)
  link('corpus', 50, (at) => referencePath('sofa', 'corpus', `${CORPUS[at % CORPUS.length]}.sofa`))
  const dense = await denseSet()
  const turned = {
    ...dense,
    positions: dense.positions.map((each) => ({ ...each, azimuthDeg: (each.azimuthDeg + 10) % 360 })),
  }
  for (let at = 0; at < 50; at++) {
    const [path, first] = [at, at % 2].map((name) => join(root, 'dense', `${name}.sofa`))
    if (existsSync(first)) linkSync(first, path)
    else await writeSofa(path, at === 0 ? dense : turned)
  }
  return root
}

function rmsOf(at: (frame: number) => number, from: number, frames: number): number {
  let sum = 0
  for (let frame = from; frame < from + frames; frame++) sum += at(frame) ** 2
  return Math.sqrt(sum / frames)
}

function loudnessLufs(ears: Float32Array[], from: number): number {
  const meter = new LoudnessMeter(2, SINK_RATE_HZ)
  meter.process(
    ears.map((ear) => ear.subarray(from, from + 5 * PERIOD)),
    5 * PERIOD,
  )
  return meter.read().momentaryLufs
}

interface Switch {
  latencyMs: number
  stepLu: number
  /** The quietest 5 ms of the switch, against the quieter of the two sets at the same place in the period. */
  dipDb: number
}

/** `from` is before the key, and `to` is well after the switch. */
function measureSwitch(
  ears: Float32Array[],
  from: number,
  to: number,
): Omit<Switch, 'latencyMs'> & { frame: number } {
  const [left] = ears
  const [before, after] = [from - PERIOD, to - PERIOD].map(
    (start) => (frame: number) => left[start + ((((frame - start) % PERIOD) + PERIOD) % PERIOD)],
  )
  if (!(rmsOf((frame) => before(frame) - after(frame), from, PERIOD) > 0.05 * rmsOf(before, from, PERIOD)))
    throw new Error('A switch did not change the recording.')
  const distance = (steady: (frame: number) => number, start: number): number =>
    rmsOf((frame) => left[frame] - steady(frame), start, MILLISECOND)
  let frame = from
  for (let start = from; start < to; start += MILLISECOND)
    if (distance(before, start) < distance(after, start)) frame = start + MILLISECOND
  let dipDb = 0
  for (let start = from; start < frame + PERIOD; start += MILLISECOND) {
    const [heard, ...steady] = [(at: number): number => left[at], before, after].map((at) =>
      rmsOf(at, start, 5 * MILLISECOND),
    )
    dipDb = Math.min(dipDb, 20 * Math.log10(heard / Math.min(...steady)) || 0)
  }
  return { frame, dipDb, stepLu: loudnessLufs(ears, to - 5 * PERIOD) - loudnessLufs(ears, from - 5 * PERIOD) }
}

function shownIn(page: Playing['page']): Promise<SetsView> {
  return page.evaluate(async () => (await window.auricle.snapshot()).sets)
}

/** `act` makes one switch, and gives the time of its key or intent. */
async function record({ server, page }: Playing, act: (count: number) => Promise<number>): Promise<Switch[]> {
  const recording = await server.record(5)
  await sleep(LISTEN_MS)
  const spans: { from: number; to: number; actedMs: number }[] = []
  for (let count = 0; count < SWITCHES; count++) {
    const from = recording.frames()
    const actedMs = await act(count)
    await sleep(SETTLE_MS)
    while ((await shownIn(page)).pendingId) await sleep(SETTLE_MS)
    await sleep(LISTEN_MS)
    spans.push({ from, to: recording.frames(), actedMs })
  }
  const ears = await recording.stop()
  return spans.map(({ from, to, actedMs }) => {
    const { frame, ...rest } = measureSwitch(ears, from, to)
    return { ...rest, latencyMs: recording.arrivalMs(frame) - actedMs }
  })
}

/** The Down key in the list, timed by the event's own stamp. */
async function pressNext({ page }: Playing): Promise<number> {
  const pressed = await page.evaluateHandle(() => ({
    atMs: new Promise<number>((resolve) =>
      addEventListener('keydown', ({ timeStamp }) => resolve(Date.now() - (performance.now() - timeStamp)), {
        once: true,
        capture: true,
      }),
    ),
  }))
  await page.keyboard.press('ArrowDown')
  return pressed.evaluate(({ atMs }) => atMs)
}

function timed({ page }: Playing, ...intent: Parameters<typeof window.auricle.send>): Promise<number> {
  return page.evaluate(async ([name, payload]) => {
    const atMs = Date.now()
    await window.auricle.send(name, payload)
    return atMs
  }, intent)
}

/** From the input to the frame that shows the new count. */
function searchMs({ page }: Playing, search: string): Promise<number> {
  return page.getByRole('searchbox').evaluate(async (input: HTMLInputElement, text) => {
    const count = (): unknown => input.closest('section')?.querySelector('[role=status]')?.textContent
    const [startMs, before] = [performance.now(), count()]
    input.value = text
    input.dispatchEvent(new Event('input'))
    while (count() === before) await new Promise(requestAnimationFrame)
    return performance.now() - startMs
  }, search)
}

/** Three rows in each frame. */
function scrollRate({ page }: Playing): Promise<number> {
  return page.getByRole('listbox', { name: 'Sets' }).evaluate(async (list) => {
    const [startMs, frames] = [performance.now(), 120]
    for (let frame = 0; frame < frames; frame++) {
      list.scrollTop += 114
      await new Promise(requestAnimationFrame)
    }
    return (1000 * frames) / (performance.now() - startMs)
  })
}

function rowOf(work: string, values: number[], unit: string, limits: Pick<Row, 'must'> = {}): Row {
  const detail = `${figure(Math.min(...values))} to ${figure(Math.max(...values))}`
  return { work, value: median(values), unit, detail, ...limits }
}

export default async function (): Promise<Row[]> {
  if (!needs('reference')) return []
  const library = await makeLibrary()
  const studio = await startPlaying(writePinkNoise(30))
  const { page } = studio
  await studio.answerDialog(library)
  const addedMs = await timed(studio, 'addSetFolder', undefined)
  await page.getByText('1000 sets').waitFor()
  const rows: Row[] = [{ work: 'Listing 1,000 files', value: Date.now() - addedMs, unit: 'ms' }]
  const { entries } = await shownIn(page)
  const idOf = (folder: string, at: number): { id: string } =>
    entries.filter((entry) => entry.folder.endsWith(`/${folder}`))[at]

  const searchesMs: number[] = []
  for (const search of ['many', '', 'dense', '', 'small', '']) searchesMs.push(await searchMs(studio, search))
  rows.push(rowOf('Searching them', searchesMs, 'ms'))

  rows.push({
    work: 'Scrolling them',
    value: await scrollRate(studio),
    unit: 'frames/s',
    aim: 60,
    higherIsBetter: true,
  })

  const all: Switch[] = []
  async function measure(work: string, act: Parameters<typeof record>[1], must?: number): Promise<void> {
    const switches = await record(studio, act)
    all.push(...switches)
    rows.push(
      rowOf(
        work,
        switches.map(({ latencyMs }) => latencyMs),
        'ms',
        { must },
      ),
    )
  }
  await page.getByRole('listbox', { name: 'Sets' }).focus()
  for (const folder of ['small', 'corpus', 'dense']) {
    await timed(studio, 'auditionSet', idOf(folder, 0))
    await measure(`Key to the next set playing, ${folder}`, () => pressNext(studio), 150)
    await measure(`Click to a set that was not prefetched, ${folder}`, (count) =>
      timed(studio, 'auditionSet', idOf(folder, 12 + 5 * count)),
    )
  }
  for (const [at, slot] of (['a', 'b'] as const).entries()) {
    await timed(studio, 'auditionSet', idOf('small', 10 * at))
    await timed(studio, 'storeSnapshot', { slot })
  }
  await measure(
    'Snapshot with another source',
    (count) => timed(studio, 'recallSnapshot', { slot: count % 2 ? 'b' : 'a' }),
    150,
  )
  const { lateBlocks } = await page.evaluate(async () => (await window.auricle.snapshot()).meters)
  return [
    ...rows,
    { work: `Dropouts in ${all.length} switches`, value: lateBlocks, unit: '' },
    rowOf(
      'Loudness step at a switch',
      all.map(({ stepLu }) => Math.abs(stepLu)),
      'LU',
      { must: 0.5 },
    ),
    rowOf(
      'Deepest 5 ms of a crossfade',
      all.map(({ dipDb }) => dipDb),
      'dB',
    ),
  ]
}
