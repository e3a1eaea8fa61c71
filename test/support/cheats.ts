/** Simulated listeners who hear one number of each sound, and nothing of its direction or tone. */
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { energyOf } from '../../src/shared/dsp/fft'
import { gaussian, seededRandom } from '../../src/shared/dsp/random'
import type { Protocol } from '../../src/shared/listening/protocol'
import type { Trial } from '../../src/shared/listening/run'

const RATE_HZ = 48_000

/** ITU-R BS.1770, tables 1 and 2. */
export const K_WEIGHTING = [
  {
    b0: 1.53512485958697,
    b1: -2.69169618940638,
    b2: 1.19839281085285,
    a1: -1.69065929318241,
    a2: 0.73248077421585,
  },
  { b0: 1, b1: -2, b2: 1, a1: -1.99004745483398, a2: 0.99007225036621 },
]

/** The standard deviation of each cheat's reading. Without one, a rounding error would name a condition. */
export const ERRORS = { loudnessDb: 0.1, rmsDb: 0.1, peakDb: 0.1, lengthMs: 1, onsetMs: 1 }
export type Cue = keyof typeof ERRORS
export const CUES = Object.keys(ERRORS) as Cue[]
export type Reading = Record<Cue, number>
export interface Heard {
  trial: Trial
  reading: Reading
}

/** A sound lasts from its first to its last sample within 60 dB of its peak. */
export function readingOf(ears: readonly Float32Array[]): Reading {
  let peak = 0
  for (const ear of ears) for (let at = 0; at < ear.length; at++) peak = Math.max(peak, Math.abs(ear[at]))
  const sounds = (at: number): boolean => Math.max(Math.abs(ears[0][at]), Math.abs(ears[1][at])) > peak / 1000
  let [first, last] = [0, ears[0].length - 1]
  while (first < last && !sounds(first)) first++
  while (last > first && !sounds(last)) last--
  const db = (energies: number[]): number => 10 * Math.log10((energies[0] + energies[1]) / RATE_HZ)
  return {
    loudnessDb: db(ears.map((ear) => energyOf(applyBiquads(K_WEIGHTING, ear)))),
    rmsDb: db(ears.map(energyOf)),
    peakDb: 20 * Math.log10(peak),
    lengthMs: (1000 * (last - first)) / RATE_HZ,
    onsetMs: (1000 * first) / RATE_HZ,
  }
}

interface Labelled {
  value: number
  yes: boolean
}

/** The threshold and direction that do best on these. */
function learn(examples: Labelled[]): (value: number) => boolean {
  const sorted = examples.toSorted((a, b) => a.value - b.value)
  const yeses = sorted.filter(({ yes }) => yes).length
  let [lead, best, threshold] = [0, 0, 0]
  for (const [at, { value, yes }] of sorted.entries()) {
    lead += yes ? 1 / yeses : -1 / (sorted.length - yeses)
    if (Math.abs(lead) > Math.abs(best))
      [best, threshold] = [lead, (value + (sorted[at + 1]?.value ?? value)) / 2]
  }
  return (value) => value < threshold === best > 0
}

export interface Question {
  name: string
  /** Null leaves the trial out. */
  truth(trial: Trial): boolean | null
}

/** Front or back, and each condition against each other. */
export function questionsOf({ conditions, positions }: Protocol): Question[] {
  const isBack = ({ azimuthDeg }: Trial['target']): boolean => Math.cos((azimuthDeg * Math.PI) / 180) < 0
  const pairs = conditions.flatMap((one, first) =>
    conditions.slice(0, first).map((other, second) => ({
      name: `${other.name} or ${one.name}`,
      truth: ({ condition }: Trial) => (condition === first ? true : condition === second ? false : null),
    })),
  )
  const sides = { name: 'front or back', truth: ({ target }: Trial) => isBack(target) }
  return positions.some(isBack) && !positions.every(isBack) ? [sides, ...pairs] : pairs
}

/**
 * Each half of the trials is answered with the threshold learned on the other half, and each stimulus has its own.
 * The two answers count equally, so chance is 50%.
 */
export function cheat(
  heard: readonly Heard[],
  cue: Cue,
  { truth }: Question,
): { percent: number; trials: number } {
  const random = seededRandom(1)
  const asked = heard.flatMap(({ trial, reading }, at) => {
    const yes = truth(trial)
    const value = reading[cue] + ERRORS[cue] * gaussian(random)
    return yes === null ? [] : [{ yes, value, half: at % 2, stimulus: trial.stimulus }]
  })
  const [right, count] = [
    [0, 0],
    [0, 0],
  ]
  for (const stimulus of new Set(asked.map((each) => each.stimulus)))
    for (const half of [0, 1]) {
      const own = asked.filter((each) => each.stimulus === stimulus)
      const guess = learn(own.filter((each) => each.half !== half))
      for (const { value, yes } of own.filter((each) => each.half === half)) {
        count[+yes]++
        right[+yes] += +(guess(value) === yes)
      }
    }
  return { percent: 50 * (right[0] / count[0] + right[1] / count[1]), trials: asked.length }
}

/** The score that a guesser passes once in 2,000 times, since a protocol has up to 35 pairs of cue and question. */
export function chanceLimit(trials: number): number {
  return 50 + (3.3 * 50) / Math.sqrt(trials)
}

export function winnersOf(
  heard: readonly Heard[],
  protocol: Protocol,
  cues: readonly Cue[] = CUES,
): { cue: Cue; question: string; percent: number }[] {
  return questionsOf(protocol).flatMap((question) =>
    cues.flatMap((cue) => {
      const { percent, trials } = cheat(heard, cue, question)
      return percent < chanceLimit(trials) ? [] : { cue, question: question.name, percent }
    }),
  )
}
