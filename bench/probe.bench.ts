import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeWav } from '../src/main/files/wav/writer'
import { tempFolder } from '../test/support/folders'
import { SINK_RATE_HZ } from '../test/support/sound-server'
import { denseSetFile } from './support/dense-set'
import { figure, type Row } from './support/rows'
import { makeTones, startPlaying, untilGraded } from './support/session'
import { median } from './support/timing'

const REPEATS = 7
/** Two tones, because the loudness match would undo an edit of one. */
const TONES_HZ = [500, 4000]
const PERIOD_FRAMES = SINK_RATE_HZ / TONES_HZ[0]

type Intent = [name: string, payload?: unknown]

/** The first frame that differs from the period before it. */
function firstChange(signal: Float32Array): number {
  const peak = signal.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0)
  const frame = signal.findIndex((sample, at) => Math.abs(sample - signal[at - PERIOD_FRAMES]) > 0.003 * peak)
  if (frame < 0) throw new Error('An intent did not change the recording.')
  return frame
}

export default async function (): Promise<Row[]> {
  const [low, high] = makeTones(TONES_HZ, 90)
  const tones = low.map((sample, frame) => sample + high[frame])
  const [mix, own] = ['mix.wav', 'own.wav'].map((name) => join(tempFolder(), name))
  const channels = Array.from({ length: 8 }, (_, at) => (at === 2 ? tones : new Float32Array(tones.length)))
  writeWav(mix, { sampleRateHz: SINK_RATE_HZ, channels })
  writeWav(own, { sampleRateHz: SINK_RATE_HZ, channels: [tones] })
  const studio = await startPlaying(mix, await denseSetFile())
  const { page, server } = studio
  const send = (...intent: Intent): Promise<number> =>
    page.evaluate(async ([name, payload]) => {
      const sentMs = Date.now()
      await window.auricle.send(name, payload)
      return sentMs
    }, intent)

  async function row(work: string, intentOf: (repeat: number) => Intent, undo?: Intent): Promise<Row> {
    await untilGraded(page)
    const recording = await server.record(5)
    const trials: { from: number; to: number; sentMs: number }[] = []
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      await sleep(700)
      const from = recording.frames() - 2 * PERIOD_FRAMES
      const sentMs = await send(...intentOf(repeat))
      await sleep(500)
      trials.push({ from, to: recording.frames(), sentMs })
      if (undo) await send(...undo)
    }
    const [left] = await recording.stop()
    const delaysMs = trials.map(
      ({ from, to, sentMs }) => recording.arrivalMs(from + firstChange(left.subarray(from, to))) - sentMs,
    )
    const detail = `${figure(Math.min(...delaysMs))} to ${figure(Math.max(...delaysMs))}`
    return { work: `${work}, 12,000 directions`, value: median(delaysMs), unit: 'ms', detail }
  }
  // No value comes twice, so no cache can answer.
  const editFrom =
    (leastDb: number) =>
    (repeat: number): Intent => [
      'replaceStage',
      { index: 2, stage: { type: 'cues', gainDb: leastDb + 8 * (repeat % 2) + repeat / 10 } },
    ]

  const rows = [await row('Edit to the mix changing', editFrom(1))]
  await send('pause')
  rows.push(await row('Probe key to its first sound', () => ['toggleProbe'], ['toggleProbe']))
  await studio.answerDialog(own)
  await send('chooseProbeFile')
  await send('setFocus', { azimuthDeg: 0, elevationDeg: 0 })
  await send('toggleProbe')
  rows.push(await row('Edit to the probe changing', editFrom(2)))
  rows.push(
    await row('Pick to the probe moving', (repeat) => [
      'setFocus',
      { azimuthDeg: 41 * (repeat + 1), elevationDeg: 7 },
    ]),
  )
  return rows
}
