import { setTimeout as sleep } from 'node:timers/promises'
import { SINK_RATE_HZ, type SoundServer } from '../test/support/sound-server'
import type { Studio } from '../test/support/studio'
import { send } from '../test/support/views'
import { denseSetFile } from './support/dense-set'
import { figure, type Row } from './support/rows'
import { dragAround, grab, moveHeld, startPlaying, untilGraded, writeTones } from './support/session'
import { median } from './support/timing'

const EDITS = 7
/** The centre of the front cascade's first section. */
const TONE_HZ = 4000
const MILLISECOND = SINK_RATE_HZ / 1000

/** On the clock of `Date.now()`. */
interface EditTimes {
  movedMs: number
  firstGradeMs: number
  tableMs: number
}

/** Runs in the page. Follows the next move of the pointer until its table has been drawn. */
function watchEdit(): { times: Promise<EditTimes> } {
  const panel = document.querySelector('[aria-label="Quality"]')!
  const drawn = (): Promise<number> =>
    new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(Date.now()))))
  let [movedMs, started] = [NaN, false]
  let first: Promise<number> | undefined
  addEventListener('pointermove', (event) => (movedMs = Date.now() - (performance.now() - event.timeStamp)), {
    once: true,
    capture: true,
  })
  const times = new Promise<EditTimes>((resolve) => {
    const observer = new MutationObserver(async () => {
      const busy = panel.ariaBusy === 'true'
      started ||= busy
      if (started && (!busy || /Grading [1-9]/.test(panel.textContent ?? ''))) first ??= drawn()
      if (busy || !first) return
      observer.disconnect()
      resolve({ movedMs, tableMs: await drawn(), firstGradeMs: await first })
    })
    observer.observe(panel, { subtree: true, attributes: true, childList: true, characterData: true })
  })
  return { times }
}

/** Where the tone's level has gone half of the way from its first value to its last. */
function middleOfFade(signal: Float32Array): number {
  const levels = Array.from({ length: Math.floor(signal.length / MILLISECOND) }, (_, index) =>
    Math.hypot(...signal.subarray(index * MILLISECOND, (index + 1) * MILLISECOND)),
  )
  const [before, after] = [median(levels.slice(0, 20)), median(levels.slice(-20))]
  if (!(Math.abs(20 * Math.log10(after / before)) > 1))
    throw new Error('An edit did not change the recording.')
  return MILLISECOND * (1 + levels.findLastIndex((level) => (level - before) / (after - before) < 0.5))
}

/** Counts only frames in which the response, which comes back from the filter worker, has a new shape. */
async function curvesPerSecond(studio: Studio, handle: string): Promise<number> {
  const { page } = studio
  const counter = await page.evaluateHandle(() => {
    const state = { timesMs: [] as number[], running: true }
    const curve = (): unknown => document.querySelector('[data-series="Left"]')?.getAttribute('d')
    let shown = curve()
    requestAnimationFrame(function count(nowMs) {
      if (curve() !== shown) state.timesMs.push(nowMs)
      shown = curve()
      if (state.running) requestAnimationFrame(count)
    })
    return state
  })
  await dragAround(studio, page.getByRole('slider', { name: handle }), 1.5, 80)
  const timesMs = await counter.evaluate((state) => ((state.running = false), state.timesMs))
  return (1000 * (timesMs.length - 1)) / (timesMs[timesMs.length - 1] - timesMs[0])
}

/** Moves a slider to and fro while a tone plays. */
async function timeEdits(
  studio: Studio & { server: SoundServer },
): Promise<(EditTimes & { heardMs: number })[]> {
  const { page, server } = studio
  const recording = await server.record(5)
  const { x, y } = await grab(page.getByRole('slider', { name: 'Gain', exact: true }))
  const edits: (EditTimes & { from: number; to: number })[] = []
  for (let edit = 0; edit < EDITS; edit++) {
    const watcher = await page.evaluateHandle(watchEdit)
    const from = recording.frames() - 30 * MILLISECOND
    // No value comes twice, so no cache can answer.
    await moveHeld(studio, [{ x: x + (edit % 2 === 0 ? 20 : -20) + 2 * edit, y }])
    const times = await watcher.evaluate(({ times }) => times)
    await sleep(400)
    edits.push({ ...times, from: Math.max(0, from), to: recording.frames() })
  }
  await page.mouse.up()
  const [left] = await recording.stop()
  return edits.map(({ from, to, ...times }) => ({
    ...times,
    heardMs: recording.arrivalMs(from + middleOfFade(left.subarray(from, to))) - times.movedMs,
  }))
}

/** The first is at the tone. The others run from 40 Hz to 16 kHz, in every shape, a third for one ear and half in regions. */
const FILTERS = Array.from({ length: 32 }, (_, at) => ({
  shape:
    ({ 1: 'high-pass', 2: 'low-shelf', 16: 'tilt', 30: 'high-shelf', 31: 'low-pass' } as const)[at] ?? 'bell',
  frequencyHz: at === 0 ? TONE_HZ : Math.round(40 * 400 ** ((at - 1) / 30)),
  gainDb: at % 2 ? 2 : -2,
  q: at < 3 || at > 29 ? 0.707 : 2,
  ear: at % 3 === 2 ? 'left' : 'both',
  region: at % 2 === 0 && at > 0 ? { azimuthDeg: 11 * at, radiusDeg: 40, fadeDeg: 60 } : undefined,
}))

/** A slider is heard when the middle of its crossfade reaches the recorder, so the queue and the server count. */
export default async function (): Promise<Row[]> {
  const studio = await startPlaying(writeTones([0, 0, TONE_HZ, 0, 0, 0, 0, 0], 120), await denseSetFile())
  const { page } = studio
  const edits = await timeEdits(studio)
  const heardMs = edits.map((edit) => edit.heardMs)

  const rates: number[] = []
  for (let drag = 0; drag < 3; drag++) rates.push(await curvesPerSecond(studio, 'Front 1 filter'))
  await untilGraded(page)

  await send(studio, 'addStage', { stage: { type: 'eq', filters: FILTERS } })
  await page.getByRole('button', { name: 'EQ', exact: true }).click()
  await sleep(500)
  await untilGraded(page)
  const eqHeardMs = (await timeEdits(studio)).map((edit) => edit.heardMs)
  const eqRates = [await curvesPerSecond(studio, 'EQ 1 filter')]

  const row = (work: string, values: number[], must: number, aim: number): Row => ({
    work,
    value: median(values),
    unit: 'ms',
    detail: `${figure(Math.min(...values))} to ${figure(Math.max(...values))}`,
    must,
    aim,
  })
  return [
    row('Slider to new filters playing, 12,000 directions', heardMs, 60, 30),
    row('The same in an EQ of 32 filters', eqHeardMs, 60, 30),
    row(
      'Edit to the first grade on screen',
      edits.map((edit) => edit.firstGradeMs - edit.movedMs),
      250,
      100,
    ),
    row(
      'Edit to the whole table on screen',
      edits.map((edit) => edit.tableMs - edit.movedMs),
      3000,
      1000,
    ),
    { ...row('Dragging a filter handle', rates, 30, 60), unit: 'frames/s', higherIsBetter: true },
    { ...row('The same among 32', eqRates, 30, 60), unit: 'frames/s', higherIsBetter: true },
  ]
}
