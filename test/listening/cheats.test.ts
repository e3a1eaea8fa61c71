import { expect, test } from 'vitest'
import { isLocalization, type Protocol } from '../../src/shared/listening/protocol'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { roomConditions } from '../../src/shared/listening/protocols/choices'
import { frontOrBack } from '../../src/shared/listening/protocols/front-or-back'
import { planTrials } from '../../src/shared/listening/trials'
import { roomSchema } from '../../src/shared/render/room/settings'
import { cheat, type Cue, type Heard, questionsOf, readingOf, winnersOf } from '../support/cheats'
import { soundsOf } from '../support/test-sounds'

const TRIALS = 240

/** For speed, noise is cut to 0.25 s and a recording to 1 s. */
async function hear(whole: Protocol, trials = TRIALS): Promise<Heard[]> {
  const stimuli = whole.stimuli.map((each) =>
    each.kind === 'noise' ? { ...each, seconds: 0.25, silenceSeconds: 0 } : { ...each, seconds: 1 },
  )
  const protocol = { ...whole, stimuli }
  const render = soundsOf(protocol)
  const heard: Heard[] = []
  for (let seed = 0; heard.length < trials; seed++)
    for (const trial of planTrials(protocol, seed))
      heard.push({ trial, reading: readingOf(await render(trial)) })
  return heard
}

const rooms = roomConditions(roomSchema.parse({}))
const IN_ROOMS = [
  { ...frontOrBack, id: 'a room against none', conditions: [frontOrBack.conditions[1], rooms[0]] },
  { ...frontOrBack, id: 'two sets in a room', conditions: rooms },
]

test.each([...PROTOCOLS.filter(isLocalization), ...IN_ROOMS])(
  'no cheat beats chance in $id',
  async (protocol) => {
    const heard = await hear(protocol)
    expect(winnersOf(heard, protocol)).toEqual([])
    const unroved = heard.map(({ trial, reading }) => reading.loudnessDb - trial.roveDb)
    if (protocol.stimuli.length === 1) expect(Math.max(...unroved) - Math.min(...unroved)).toBeLessThan(0.001)
  },
)

// One gain cannot match loudness, RMS and peak between sounds of different tone, and these tests have little or no rove.
test.each(PROTOCOLS.filter((protocol) => !isLocalization(protocol)))(
  'loudness, length and onset tell nothing in $id',
  async (protocol) => {
    const cues: Cue[] = ['loudnessDb', 'lengthMs', 'onsetMs']
    expect(winnersOf(await hear(protocol), protocol, cues)).toEqual([])
  },
)

test("with the papers' levels, each measure of level tells front from back", async () => {
  const protocol: Protocol = { ...frontOrBack, levels: 'conditions' }
  const heard = await hear(protocol, 120)
  const [sides] = questionsOf(protocol)
  for (const cue of ['loudnessDb', 'rmsDb', 'peakDb'] as const)
    expect(cheat(heard, cue, sides).percent).toBeGreaterThan(75)
})

test('a cheat finds a difference of 3 ms in length or onset', async () => {
  const heard = (await hear(frontOrBack, 120)).map(({ trial, reading }) => {
    const [lengthMs, onsetMs] = [reading.lengthMs, reading.onsetMs].map((ms) => ms + 3 * trial.condition)
    return { trial, reading: { ...reading, lengthMs, onsetMs } }
  })
  expect(winnersOf(heard, frontOrBack)).toMatchObject([{ cue: 'lengthMs' }, { cue: 'onsetMs' }])
})
