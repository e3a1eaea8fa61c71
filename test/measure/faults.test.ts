import { beforeAll, describe, expect, it } from 'vitest'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { bundledMeasurePrior } from '../../src/main/files/measure/prior'
import { mean } from '../../src/shared/dsp/averages'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { directSoundOf } from '../../src/shared/measure/direct-sound'
import { faultsOf } from '../../src/shared/measure/directions'
import { faultText } from '../../src/shared/measure/faults'
import { clippedIn } from '../../src/shared/measure/figures'
import { planOf } from '../../src/shared/measure/plans'
import { checkRecording, type RecordingOptions } from '../../src/shared/measure/recording'
import { measurementOf } from '../../src/shared/measure/results'
import { standardSweep, Sweep } from '../../src/shared/measure/sweep'
import type { Recording } from '../../src/shared/measure/take'
import { type RecordingFault, type RecordOptions, ROOM_DECAY_S, RoomListener } from '../support/room-listener'

const RATE_HZ = 44_100
const samples = standardSweep(RATE_HZ, 1)
const sweep = new Sweep(samples, RATE_HZ)
const prior = bundledMeasurePrior()
let person: RoomListener
let clean: Recording[]

const check = (file: string, how: RecordOptions = {}, options?: RecordingOptions) =>
  checkRecording(file, person.record(file, samples, how), sweep, options)
const said = (...recordings: Recording[]) =>
  faultsOf(recordings, prior).map((fault) => `${fault.refuses ? 'Refused' : 'Warned'}: ${faultText(fault)}`)
const levelErrorDb = (first: Recording, second: Recording) =>
  Math.max(...first.takes[0].levelsDb.map((db, at) => Math.abs(db - second.takes[0].levelsDb[at])))

beforeAll(async () => {
  person = new RoomListener(viewOf((await readBundledSet()).set))
  clean = planOf(3).map(({ file }) => check(file))
})

describe('a clean take', () => {
  it('has no fault, and gives the room and the direct sound back', () => {
    expect(said(...clean)).toEqual([])
    const [take] = clean[1].takes
    const truth = person.response(take)
    const onset = take.onsetFrame - Math.round(2.3 * RATE_HZ)
    const early = { left: truth.left.subarray(onset - 22), right: truth.right.subarray(onset - 22) }
    const { itdUs, levelsDb } = directSoundOf(early, RATE_HZ, 3)
    expect(take.itdUs).toBeGreaterThan(200)
    expect(take.itdUs).toBeCloseTo(itdUs, 0)
    expect(Math.max(...levelsDb.map((db, at) => Math.abs(db - take.levelsDb[at])))).toBeLessThan(0.1)
    expect(Math.abs(take.decayS! / ROOM_DECAY_S - 1)).toBeLessThan(0.15)
    const start = onset - Math.round((1.5 - take.itdUs / 2000) * 44.1)
    for (const ear of ['left', 'right'] as const) {
      const errors = truth[ear].subarray(0, 4410).map((x, at) => (take.response[ear][at - start] - x) ** 2)
      expect(
        10 * Math.log10(mean(errors) / mean(truth[ear].subarray(0, 4410).map((x) => x * x))),
      ).toBeLessThan(-35)
    }
  })

  it('has its drift measured from a repeat, and undone', () => {
    const drifting = check('FL.wav', { repeat: true, driftPpm: 500 })
    expect(drifting.faults).toEqual([])
    expect(drifting.takes).toHaveLength(1)
    expect(Math.abs(drifting.takes[0].driftPpm! - 500)).toBeLessThan(0.5)
    expect(levelErrorDb(drifting, clean[1])).toBeLessThan(0.3)
  })

  it('is found among further pairs of channels, and sweeps to skip', () => {
    const channels = ['X,FL.wav', 'FR,FC.wav'].flatMap((file) => person.record(file, samples).channels)
    const { takes } = checkRecording('X,FL,FR,FC.wav', { sampleRateHz: RATE_HZ, channels }, sweep)
    expect(takes.map(({ name, itdUs }) => [name, Math.round(itdUs / 280) + 0])).toEqual([
      ['FL', 1],
      ['FR', -1],
      ['FC', 0],
    ])
  })
})

describe('a fault', () => {
  it.each<[RecordingFault, string, RegExp]>([
    ['rate', 'FL.wav', /^Refused: FL.wav has a sample rate of 88200 Hz, and the sweep 44100 Hz\. Play/],
    ['mono', 'FL.wav', /^Refused: FL.wav is mono\. Record both ears/],
    ['silent', 'FL.wav', /^Refused: FL.wav: The right channel is silent\. Check/],
    ['identical', 'FL.wav', /^Refused: FL.wav: The two channels are identical\. Record/],
    ['missing-sweep', 'FL,FR.wav', /^Refused: FL,FR.wav should hold two sweeps, and holds one\. Check/],
    ['missing-sweep', 'FL.wav', /^Refused: FL.wav should hold one sweep, and holds none\. Check/],
    ['cut-off', 'FL.wav', /^Refused: FL.wav: The recording ends before its sweep does/],
    ['other-sweep', 'FL.wav', /^Refused: FL.wav: This used another sweep, or samples were lost\. Give/],
    ['inverted', 'FC.wav', /^Refused: FC.wav: One microphone is inverted\. Check/],
    ['exchanged', 'FL.wav', /^Refused: FL.wav: The ears are exchanged\. Use --swap-ears\.$/],
    ['exchanged', 'headphones.wav', /^Refused: headphones.wav: The headphones or microphones are reversed\./],
    ['clipped', 'FL.wav', /^Warned: FL.wav: The input clipped\. Lower its gain\.$/],
    ['badly-clipped', 'FL.wav', /^Refused: FL.wav: The input clipped\. Lower its gain\.$/],
    ['noisy', 'FL.wav', /^Warned: FL.wav: Too noisy\. Play louder or longer\.$/],
    ['distorted', 'FL.wav', /^Warned: FL.wav: The loudspeaker distorts\. Turn it down\.$/],
    [
      'knock',
      'FL,FR.wav',
      /^Warned: FL,FR.wav, FL: A noise or dropout came 2.7 s into the sweep\. Record it again\.$/,
    ],
    ['dropout', 'FL.wav', /^Warned: FL.wav: A noise or dropout came 2.7 s into the sweep\./],
    ['turned', 'FC.wav', /^Warned: FC.wav: FC seems (1[89]|2[012])° to the left\. Check the pose/],
  ])('is named alone: %s in %s', (fault, file, message) => {
    expect(said(check(file, { fault }))).toEqual([expect.stringMatching(message)])
  })

  it('is blamed on one take where the others are on their own sides', () => {
    const misnamed = check('SL.wav', { fault: 'other-side' })
    expect(said(...clean, misnamed)).toEqual(['Refused: SL.wav: SL sounds from the right. Check its name.'])
    expect(() => measurementOf([...clean, misnamed], prior)).toThrow(/SL sounds from the right/)
  })

  it('is mended by exchanging the ears again', () => {
    expect(check('FL.wav', { fault: 'exchanged' }, { swapEars: true })).toEqual(clean[1])
  })

  it('is an extra sweep that is no repeat, or a direction taken twice', () => {
    const extra = checkRecording('0_0.wav', person.record('FC,SL.wav', samples), sweep)
    expect(extra.takes[0].driftPpm).toBeNull()
    expect(said(...clean, extra)).toEqual([
      expect.stringMatching(/^Warned: 0_0.wav ends with an extra sweep that does not repeat its first/),
      expect.stringMatching(/^Warned: 0_0.wav has the direction of FC.wav/),
    ])
  })

  it('is a misfit beside a desk, after the short window was tried', () => {
    expect(measurementOf(clean, prior)).toMatchObject({ windowMs: 3, faults: [] })
    const near = planOf(3).map(({ file }) => check(file, { fault: 'desk' }))
    const { faults, misfit } = measurementOf(near, prior)
    expect(faults.map(faultText)).toContainEqual(
      expect.stringMatching(/^A surface is near the head, or takes are misnamed/),
    )
    const fixed = [3, 1.5].map((windowMs) => measurementOf(near, prior, { windowMs }).misfit!)
    expect(misfit).toBe(Math.min(...fixed))
  })

  it('is clipping below full scale too, but not a loud float or the crest of a quiet bass note', () => {
    const tone = (peak: number) => new Float32Array(4800).map((_, at) => peak * Math.sin(at / 20.3))
    expect(clippedIn(tone(0.6).map((x) => Math.max(-0.5, Math.min(0.5, x))))).toBeGreaterThan(1500)
    expect(clippedIn(tone(1.5))).toBe(0)
    expect(
      clippedIn(new Float32Array(960).map((_, at) => Math.round(3000 * Math.sin(at / 153)) / 32_768)),
    ).toBe(0)
  })
})
