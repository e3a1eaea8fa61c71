import { loadavg } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { CUE_SPECS } from '../../src/renderer/shape/stack/cue-edits'
import { tempFolder } from '../../test/support/folders'
import { SINK_RATE_HZ, type SoundServer } from '../../test/support/sound-server'
import type { Studio } from '../../test/support/studio'
import { type Freeze, watchFreezes } from './freezes'
import { findGlitches } from './glitches'
import { figure, type Row } from './rows'
import { dragAround, untilGraded } from './session'
import { median } from './timing'

/** Primes, so that no lost or repeated block leaves the tones in phase. */
export const TONES_HZ = [997, 1499, 3989, 61, 503, 2003, 5003, 7499]
/** The programme outlasts the soak, because a loop's seam is a dip. */
export const SPARE_SECONDS = 60
const PLANTED_STALL_MS = 300
/** A freeze shows in the recording within this time. */
const FREEZE_REACH_MS = 200

async function editGradeAndExport(studio: Studio, path: string): Promise<void> {
  const { page, answerDialog } = studio
  for (const name of [CUE_SPECS.gainDb.label, CUE_SPECS.leftGainDb.label, 'Front 1 filter'])
    await dragAround(studio, page.getByRole('slider', { name, exact: true }), 1, 20)
  await untilGraded(page)
  await answerDialog(path)
  await page.getByRole('button', { name: /^Export/ }).click()
  await page.getByRole('button', { name: 'Choose file…' }).click()
  await page.getByText(`Exported ${path.split(/[\\/]/).at(-1)}`).waitFor()
}

function residentMiB({ app }: Studio): Promise<number> {
  return app.evaluate(({ app }) =>
    app.getAppMetrics().reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0),
  )
}

/** Freezes the audio host for a moment, to show that this recorder and this detector would catch a dropout. */
async function glitchesOfPlantedStall({ app, server }: Studio & { server: SoundServer }): Promise<number> {
  const pid = await app.evaluate(
    ({ app }) => app.getAppMetrics().find(({ name }) => name === 'Auricle audio')?.pid,
  )
  if (!pid) throw new Error('The audio host is not running.')
  const recording = await server.record()
  await sleep(500)
  process.kill(pid, 'SIGSTOP')
  await sleep(PLANTED_STALL_MS)
  process.kill(pid, 'SIGCONT')
  await sleep(500)
  return findGlitches((await recording.stop())[0], SINK_RATE_HZ).seconds.length
}

function freezeAt(arrivalMs: number, freezes: Freeze[] | undefined): Freeze | undefined {
  return freezes?.find(({ atMs }) => Math.abs(arrivalMs - atMs) < FREEZE_REACH_MS)
}

/** Runs in the page. Notes when the automatic buffer last lengthened, on the clock of `Date.now()`. */
async function watchBuffer(): Promise<{ frames?: number; sinceMs: number }> {
  await window.auricle.send('clearDropouts', undefined)
  const buffer = {
    frames: (await window.auricle.snapshot()).transport.stream?.bufferFrames,
    sinceMs: Date.now(),
  }
  window.auricle.onView((update) => {
    const frames = update.name === 'transport' ? update.value.stream?.bufferFrames : undefined
    if (frames && frames !== buffer.frames) Object.assign(buffer, { frames, sinceMs: Date.now() })
  })
  return buffer
}

/** Works the studio while it plays `TONES_HZ`, closes it, and judges the recording. */
export async function soak(studio: Studio & { server: SoundServer }, seconds: number): Promise<Row[]> {
  const folder = tempFolder()
  const watch = watchFreezes()
  const recording = await studio.server.record()
  const watched = await studio.page.evaluateHandle(watchBuffer)
  const [memoryMiB, loads]: number[][] = [[], []]
  const endMs = performance.now() + 1000 * seconds
  while (performance.now() < endMs) {
    await editGradeAndExport(studio, join(folder, `export-${loads.length}.sofa`))
    memoryMiB.push(await residentMiB(studio))
    loads.push(loadavg()[0])
  }
  const ears = await recording.stop()
  const buffer = await watched.jsonValue()
  const settledSeconds = (Date.now() - buffer.sinceMs) / 1000
  const shown = await studio.page.evaluate(async () => (await window.auricle.snapshot()).meters.lateBlocks)
  const freezes = await watch?.stop()
  const planted = await glitchesOfPlantedStall(studio)
  await studio.close()

  const found = ears.map((ear) => findGlitches(ear, SINK_RATE_HZ))
  const glitches = found.map((ear) => ear.seconds).sort((a, b) => b.length - a.length)[0]
  const arrivalMs = (at: number): number => recording.arrivalMs(at * SINK_RATE_HZ)
  const describe = (at: number): string => {
    const freeze = freezeAt(arrivalMs(at), freezes)
    return `${at.toFixed(2)} s${freeze ? ` in a freeze of ${freeze.lengthMs} ms` : ''}`
  }
  const own = glitches.filter(
    (at) => arrivalMs(at) > buffer.sinceMs + FREEZE_REACH_MS && !freezeAt(arrivalMs(at), freezes),
  )
  const third = Math.ceil(memoryMiB.length / 3)
  const middleStart = Math.floor(memoryMiB.length / 3)
  const [middleMiB, lastMiB] = [
    median(memoryMiB.slice(middleStart, middleStart + third)),
    median(memoryMiB.slice(-third)),
  ]
  return [
    {
      work: 'Recorded',
      value: ears[0].length / SINK_RATE_HZ,
      unit: 's',
      must: seconds,
      higherIsBetter: true,
      detail: `${loads.length} rounds of drags, grade and export; load ${figure(median(loads))}`,
    },
    {
      work: 'Dropouts and clicks',
      value: glitches.length,
      unit: '',
      detail: [`${shown} shown`, ...glitches.slice(0, 8).map(describe)].join(', '),
    },
    {
      work: 'The same, outside freezes and once the buffer has settled',
      value: own.length,
      unit: '',
      must: 0,
      detail: own.slice(0, 8).map(describe).join(', '),
    },
    {
      work: 'Played with the buffer settled',
      value: settledSeconds,
      unit: 's',
      must: seconds / 2,
      higherIsBetter: true,
      detail: `${buffer.frames} frames`,
    },
    ...(freezes
      ? [
          {
            work: 'Freezes of the machine',
            value: freezes.length,
            unit: '',
            detail: freezes.length > 0 ? `longest ${freezes[0].lengthMs} ms` : undefined,
          },
        ]
      : []),
    {
      work: 'Largest sample above 16 kHz',
      value: Math.max(...found.map((ear) => ear.worstClickDb)),
      unit: 'dB',
    },
    {
      work: 'Memory growth, middle third to last',
      value: 100 * (lastMiB / middleMiB - 1),
      unit: '%',
      must: 5,
      detail: `${Math.round(middleMiB)} to ${Math.round(lastMiB)} MiB`,
    },
    { work: 'Errors in the page', value: studio.errors.length, unit: '', must: 0, detail: studio.errors[0] },
    { work: 'Glitches found in a planted stall', value: planted, unit: '', must: 1, higherIsBetter: true },
  ]
}
