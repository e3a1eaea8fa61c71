import { expect, it } from 'vitest'
import { nineAzimuths } from '../../src/shared/listening/protocols/nine-azimuths'
import { scoreRun } from '../../src/shared/listening/scoring/score'
import { simulatedRun } from '../support/listeners'

/** One step off in 20% of the first condition's trials, and in 55% of the second's. */
function listener({ condition, target }, random) {
  const stepDeg = random() < [0.2, 0.55][condition] ? (target.azimuthDeg > 0 ? -15 : 15) : 0
  return { kind: 'direction', direction: { ...target, azimuthDeg: target.azimuthDeg + stepDeg } }
}

it('has enough trials by default to find a 5° rise in mean error four times out of five', () => {
  const found = (protocol) =>
    Array.from({ length: 50 }, (_, seed) => scoreRun(simulatedRun(protocol, listener, seed))).filter(
      ({ comparisons }) => comparisons[0].verdict === 'worse',
    ).length
  expect(found(nineAzimuths)).toBeGreaterThanOrEqual(40)
})
