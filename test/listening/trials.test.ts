import { appendFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { testRecordings } from '../../src/main/files/test-recordings'
import { Journal } from '../../src/main/session/journal'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { energyOf } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { ARRAY, BAND_SCALES, CUE_GAINS, FORMATS } from '../../src/shared/listening/protocols/choices'
import { outsideTheHead } from '../../src/shared/listening/protocols/outside-the-head'
import { conditionPlan } from '../../src/shared/listening/stimuli/responses'
import { headphoneCheck, TrialRenderer } from '../../src/shared/listening/stimuli/stimuli'
import { pendingTrials, planTrials, problemOf } from '../../src/shared/listening/trials'
import { STANDARD_SETUP } from '../../src/shared/render/loudspeaker-setup'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { K_WEIGHTING } from '../support/cheats'
import { tempFolder } from '../support/folders'

test('a seed fixes the order, and every cell comes equally often', () => {
  for (const protocol of PROTOCOLS) {
    const trials = planTrials(protocol, 7)
    expect(problemOf(protocol)).toBeNull()
    expect(planTrials(protocol, 7)).toEqual(trials)
    expect(planTrials(protocol, 8)).not.toEqual(trials)
    if (protocol.id === 'abx') continue
    const keys = trials.map(({ condition, stimulus, target }) =>
      JSON.stringify([condition, stimulus, target]),
    )
    const cells = new Set(keys)
    expect(cells.size).toBe(protocol.conditions.length * protocol.stimuli.length * protocol.positions.length)
    for (const cell of cells) expect(keys.filter((key) => key === cell)).toHaveLength(protocol.repeats)
  }
})

test('a trial that is taken back returns later, within its block, and none is lost', () => {
  for (const protocol of PROTOCOLS) {
    const waits = new Set()
    for (let seed = 0; seed < 20; seed++) {
      const plan = planTrials(protocol, seed)
      const answersTo = (trials) => trials.map((trial) => ({ trial }))
      const run = { protocol, seed, answers: answersTo(plan.slice(0, 3)) }
      const pending = pendingTrials(run, [3])
      const wait = pending.findIndex(({ noiseSeed }) => noiseSeed === plan[3].noiseSeed)
      waits.add(wait)
      expect(wait).toBeGreaterThan(0)
      expect(pending.toSpliced(wait, 1)).toEqual(plan.slice(4))
      if (protocol.order === 'blocks') expect(pending[wait - 1].condition).toBe(plan[3].condition)
      const later = { ...run, answers: answersTo([...plan.slice(0, 3), plan[4]]) }
      expect(pendingTrials(later, [3])).toEqual(pending.slice(1))
      expect(pendingTrials(later)).toEqual([plan[3], ...plan.slice(5)])
    }
    expect(waits.size).toBeGreaterThan(5)
  }
})

test('every renderer comes out equally loud and long, and on the right side', async () => {
  const source = viewOf((await readBundledSet()).set)
  const conditions = [CUE_GAINS[0], CUE_GAINS[3], FORMATS[4], BAND_SCALES[0], ARRAY]
  const target = { azimuthDeg: 60, elevationDeg: 0 }
  const stimuli = [
    { ...outsideTheHead.stimuli[0], seconds: 1 },
    { kind: 'programme', name: 'Demo', seconds: 1, startSeconds: 0 },
  ]
  const renderer = new TrialRenderer(
    { ...outsideTheHead, conditions, stimuli, positions: [target] },
    conditions.map(({ stages, renderer }) => conditionPlan(applyStack(source, stages), renderer)),
    testRecordings({ kind: 'built-in', id: 'demo' }, STANDARD_SETUP),
  )
  for (const stimulus of [0, 1]) {
    const sounds = conditions.map((_, condition) =>
      renderer.render({ condition, stimulus, target, roveDb: 0, noiseSeed: 1 }),
    )
    for (const { left, right } of sounds) {
      const [leftPower, rightPower] = [left, right].map(
        (ear) => energyOf(applyBiquads(K_WEIGHTING, ear)) / 48_000,
      )
      expect(Math.abs(10 * Math.log10(leftPower + rightPower) + 23)).toBeLessThan(0.1)
      expect(left.length).toBe(sounds[0].left.length)
      if (stimulus === 0) expect(leftPower).toBeGreaterThan(2 * rightPower)
    }
  }
})

test('the headphone check sounds in one ear only', () => {
  const { left, right } = headphoneCheck('left')
  expect([energyOf(left) > 0, energyOf(right)]).toEqual([true, 0])
})

test('a torn last line loses nothing else, and earlier damage is not passed over', async () => {
  const path = join(tempFolder(), 'journal')
  const format = {
    state: z.array(z.unknown()),
    entry: z.unknown(),
    apply: (state, entry) => [...state, entry],
    damaged: 'It is damaged.',
  }
  await Journal.begin(path, format, ['Zoë'])
  appendFileSync(path, '{"answer":1}\n{"answ')
  const journal = Journal.find(path, format)
  expect(journal.state).toHaveLength(2)
  await journal.add({ answer: 2 })
  expect(Journal.find(path, format).state).toEqual(['Zoë', { answer: 1 }, { answer: 2 }])
  writeFileSync(path, '[]\n{"answ\n{}\n')
  expect(() => Journal.find(path, format)).toThrow(/It is damaged. Its answers are kept in .*unread/)
})
