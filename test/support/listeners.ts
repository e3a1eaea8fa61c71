import { seededRandom } from '../../src/shared/dsp/random'
import type { Protocol } from '../../src/shared/listening/protocol'
import type { Response, Run, Trial } from '../../src/shared/listening/run'
import { planTrials } from '../../src/shared/listening/trials'

export type Listener = (trial: Trial, random: () => number, index: number) => Response

/** A finished run of a simulated listener. Every condition is graded 0 unless `more` says otherwise. */
export function simulatedRun(protocol: Protocol, listener: Listener, seed = 1, more: Partial<Run> = {}): Run {
  const random = seededRandom(seed + 1e6)
  const trials = [seed, ...(more.laterSeeds ?? [])].flatMap((each) => planTrials(protocol, each))
  return {
    id: String(seed),
    protocol,
    listener: 'Simulated',
    seed,
    laterSeeds: [],
    date: '2026-01-02T03:04:05Z',
    source: { kind: 'bundled' },
    stack: [],
    gradesOdg: protocol.conditions.map(() => 0),
    answers: trials.map((trial, index) => ({
      trial,
      response: listener(trial, random, index),
      responseSeconds: 1.25,
      replays: index % 3,
    })),
    ...more,
  }
}

export function guesser({ answer, positions }: Protocol): Listener {
  return (_, random) => {
    if (answer.kind === 'abx') return { kind: 'abx', choice: random() < 0.5 ? 'A' : 'B' }
    if (answer.kind === 'rating')
      return { kind: 'rating', rating: answer.lowest + Math.floor(random() * answer.labels.length) }
    const direction =
      answer.kind === 'pointing'
        ? { azimuthDeg: 360 * random(), elevationDeg: (Math.asin(2 * random() - 1) * 180) / Math.PI }
        : positions[Math.floor(random() * positions.length)]
    return { kind: 'direction', direction }
  }
}
