import { setTimeout as sleep } from 'node:timers/promises'
import type { Protocol } from '../src/shared/listening/protocol'
import { frontOrBack } from '../src/shared/listening/protocols/front-or-back'
import {
  chanceLimit,
  cheat,
  type Cue,
  CUES,
  type Heard,
  questionsOf,
  readingOf,
} from '../test/support/cheats'
import { SINK_RATE_HZ, type SoundServer, startSoundServer } from '../test/support/sound-server'
import { launchStudio, type Studio } from '../test/support/studio'
import type { Row } from './support/rows'

const NAMES: Record<Cue, string> = {
  loudnessDb: 'K-weighted level',
  rmsDb: 'RMS level',
  peakDb: 'peak level',
  lengthMs: 'length',
  onsetMs: 'time from the last answer',
}
/** Longer than a burst and the device's buffers. */
const TRIAL_MS = 450

/** Takes the test in the window, and reads each trial from a recording of the device alone. */
async function record({ page }: Studio, server: SoundServer, protocol: Protocol): Promise<Heard[]> {
  const send = (name: string, payload?: unknown): Promise<void> =>
    page.evaluate(([name, payload]) => window.auricle.send(name, payload), [name, payload])
  const sessionWhen = async (ready: (session) => boolean) => {
    for (const endMs = Date.now() + 60_000; Date.now() < endMs; await sleep(30)) {
      const session = await page.evaluate(async () => (await window.auricle.snapshot()).test.session)
      if (ready(session)) return session
    }
    throw new Error('The test did not go on.')
  }
  await send('chooseTest', { id: protocol.id })
  await send('editTest', { protocol })
  await send('startTest', { listener: 'Simulated' })
  await send('continueTest')
  await send('continueTest')
  const { total } = await sessionWhen((session) => session?.step === 'ready')
  const recording = await server.record(5)
  const marks = [recording.frames()]
  await send('continueTest')
  for (let trial = 0; trial < total; trial++) {
    await sleep(TRIAL_MS)
    const { turn, choices } = await sessionWhen(({ canAnswer, sounding }) => canAnswer && !sounding)
    await sleep(TRIAL_MS / 2)
    marks.push(recording.frames())
    await send('answerTest', { turn, response: { kind: 'direction', direction: choices[0] } })
  }
  const ears = await recording.stop()
  await send('continueTest')
  await sessionWhen((session) => session === null)
  const { answers } = await page.evaluate(async () => (await window.auricle.snapshot()).runs.at(-1))
  return answers.map(({ trial }, at) => {
    const reading = readingOf(ears.map((ear) => ear.subarray(marks[at], marks[at + 1])))
    if (reading.lengthMs < 200 || marks[at + 1] - marks[at] < SINK_RATE_HZ / 4)
      throw new Error(`The recording lacks trial ${at + 1}.`)
    return { trial, reading }
  })
}

export default async function (): Promise<Row[]> {
  const server = await startSoundServer()
  const studio = await launchStudio({ env: server.env })
  await studio.page.evaluate(() => window.auricle.send('setMonitor', { bufferFrames: 2048 }))
  await studio.page.getByRole('tab', { name: 'Test' }).click()
  const protocol = { ...frontOrBack, practiceTrials: 0, repeats: 20 }
  const matched = await record(studio, server, protocol)
  const unmatched = await record(studio, server, { ...protocol, levels: 'conditions', repeats: 5 })
  await studio.close()
  const questions = questionsOf(protocol)
  const rows = questions.flatMap((question) =>
    CUES.map((cue): Row => {
      const { percent, trials } = cheat(matched, cue, question)
      return {
        work: `Cheat by ${NAMES[cue]}: ${question.name}`,
        value: percent,
        unit: '%',
        must: chanceLimit(trials),
      }
    }),
  )
  const { percent, trials } = cheat(unmatched, 'loudnessDb', questions[0])
  const work = "Cheat by K-weighted level: front or back, with the papers' levels"
  return [...rows, { work, value: percent, unit: '%', must: chanceLimit(trials), higherIsBetter: true }]
}
