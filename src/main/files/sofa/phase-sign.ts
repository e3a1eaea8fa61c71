/** Spectra do not say whether a delay is exp(−jωt) or exp(+jωt). Read with the wrong sign, time runs backwards. */
import { energyOf } from '../../../shared/dsp/fft'
import { largestOf } from '../../../shared/dsp/vectors'
import { toVector } from '../../../shared/hrtf/direction'
import type { Position } from '../../../shared/hrtf/hrtf-set'
import type { Assumption, Reading } from '../../../shared/hrtf/reading'

/** Peaks farther apart than this are not both the direct sound. */
const LAG_SECONDS = { least: 0.00005, most: 0.0015 }
/** 2 dB. */
const LOUDER_RATIO = 1.6
/** The share of the votes by which one sign must lead. */
const MAJORITY = 0.4

const SIGNS = {
  standard: 'the standard phase sign, a delay being exp(−jωt)',
  opposite: 'the opposite phase sign, a delay being exp(+jωt) as in Mesh2HRTF',
}

/** 1 or −1 where the votes that are not 0 mostly agree, and otherwise 0. */
function verdictOf(votes: readonly number[]): number {
  const lead = votes.reduce((sum, vote) => sum + vote, 0)
  return Math.abs(lead) > MAJORITY * votes.filter((vote) => vote !== 0).length ? Math.sign(lead) : 0
}

function compare(first: number, second: number): number {
  return Number(first > LOUDER_RATIO * second) - Number(second > LOUDER_RATIO * first)
}

/** 1 if more follows the peak than comes before it, going round. */
function decayOf(response: Float64Array, peakAt: number): number {
  const taps = response.length
  const floor = 1e-9 * response[peakAt] ** 2
  let [before, after] = [floor, floor]
  // The peak's own flanks depend on where it falls between two samples.
  for (let away = 3; away < taps / 2; away++) {
    before += response[(peakAt - away + taps) % taps] ** 2
    after += response[(peakAt + away) % taps] ** 2
  }
  return compare(after, before)
}

/** `responses` are `[direction][ear]`, as the standard sign gives them, and may wrap round. */
export function phaseSignOf(
  responses: readonly Float64Array[],
  positions: readonly Position[],
  sampleRateHz: number,
  { phaseSign }: Reading,
): Assumption {
  const assume = (value: keyof typeof SIGNS, why: string): Assumption => ({
    key: 'phaseSign',
    value,
    choices: ['standard', 'opposite'],
    text: `The spectra are read with ${SIGNS[value]}, ${why}.`,
  })
  if (phaseSign) return assume(phaseSign, 'as chosen')

  const taps = responses[0].length
  const peaks = responses.map((response) => largestOf(response).at)
  const leftLeads = positions.map((_, at) => {
    const lag = (((peaks[2 * at + 1] - peaks[2 * at] + 1.5 * taps) % taps) - taps / 2) / sampleRateHz
    return Math.abs(lag) > LAG_SECONDS.least && Math.abs(lag) < LAG_SECONDS.most ? Math.sign(lag) : 0
  })
  // The positions come last, because a mirrored set would mislead by them.
  const clues: [why: string, votes: () => number[]][] = [
    [
      'since the louder ear then leads',
      () =>
        leftLeads.map(
          (lead, at) => lead * compare(energyOf(responses[2 * at]), energyOf(responses[2 * at + 1])),
        ),
    ],
    ['since the responses then decay', () => responses.map((response, at) => decayOf(response, peaks[at]))],
    [
      'since the near ear then leads',
      () => leftLeads.map((lead, at) => lead * Math.round(toVector(positions[at])[1])),
    ],
  ]
  for (const [why, votes] of clues) {
    const verdict = verdictOf(votes())
    if (verdict !== 0) return assume(verdict > 0 ? 'standard' : 'opposite', why)
  }
  return assume('standard', 'though their content does not tell')
}
