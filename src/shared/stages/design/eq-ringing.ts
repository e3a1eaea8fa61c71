/** How long the filters of the `eq` stage must ring on to be exact. A longer tail slows every edit. */
import { type Biquad, biquadsGainDb } from '../../dsp/biquad'
import { applyBiquads, framesToDecay } from '../../dsp/biquad-cascade'
import { dbToGain } from '../../dsp/decibels'
import { filterBiquad, isCut, type StageFilter } from './eq-filters'

export const LONGEST_TAIL_SECONDS = 1.5
/** The cut-off tail may change a response by this share, which is 0.026 dB. */
const TOLERANCE = 0.003
/** That holds from this frequency up, and down to this level, since the floor of a cut has none. */
const LOWEST_HZ = 20
const DEEPEST_DB = -40
/** A cut that is scaled in dB dies away more slowly than the cut itself. */
const SHORTEST_SCALED_CUT_SECONDS = 0.01

/**
 * The sum of a tail's magnitudes bounds its error at every frequency. It is judged against the cascade's lowest gain at
 * `frequenciesHz`. Infinity if the longest tail is too short.
 */
function ringingOf(
  biquads: readonly Biquad[],
  frequenciesHz: readonly number[],
  sampleRateHz: number,
): number {
  const lowestDb = Math.min(...frequenciesHz.map((hz) => biquadsGainDb(biquads, hz, sampleRateHz)))
  const allowed = TOLERANCE * dbToGain(Math.max(DEEPEST_DB, lowestDb))
  const slowest = Math.max(...biquads.map((biquad) => framesToDecay(biquad, allowed)))
  // The last third is only there to show that the response has died away.
  const longest = Math.ceil(1.5 * LONGEST_TAIL_SECONDS * sampleRateHz)
  for (
    let frames = Math.min(longest, Math.ceil(16 + 2 * slowest));
    ;
    frames = Math.min(longest, 2 * frames)
  ) {
    const response = applyBiquads(biquads, [1], frames)
    let end = frames - 1
    for (let tail = Math.abs(response[end]); end > 0 && tail <= allowed;) tail += Math.abs(response[--end])
    if (1.5 * end < frames) return end
    if (frames === longest) return Infinity
  }
}

/** A drag changes one filter of many. */
const known = new Map<string, number>()
const MOST_KNOWN = 256

function remembered(filters: readonly StageFilter[], sampleRateHz: number, find: () => number): number {
  const key = [
    sampleRateHz,
    ...filters.map(({ shape, frequencyHz, gainDb, q, region }) => [
      shape,
      frequencyHz,
      gainDb,
      q,
      Boolean(region),
    ]),
  ].join()
  const tail = known.get(key) ?? find()
  if (known.size >= MOST_KNOWN) known.clear()
  known.set(key, tail)
  return tail
}

/** In frames, wherever the filter acts. In a region's fade, the weaker cut of a bell rings longer than the full one. */
export function filterTail(filter: StageFilter, sampleRateHz: number): number {
  const { frequencyHz, region } = filter
  const frequenciesHz = [LOWEST_HZ, frequencyHz, 0.49 * sampleRateHz]
  const tailAt = (weight: number): number =>
    ringingOf([filterBiquad(filter, sampleRateHz, weight)], frequenciesHz, sampleRateHz)
  const inFade = (): number[] =>
    isCut(filter) ? [Math.ceil(SHORTEST_SCALED_CUT_SECONDS * sampleRateHz)] : [1 / 2, 1 / 4].map(tailAt)
  return remembered([filter], sampleRateHz, () => Math.max(tailAt(1), ...(region ? inFade() : [])))
}

/**
 * Filters at one frequency ring longer together than alone. Those that have died away much sooner than the slowest
 * add nothing to the tail, and its error lies near the others' frequencies.
 */
export function cascadeTail(filters: readonly StageFilter[], sampleRateHz: number): number {
  const longest = Math.max(0, ...filters.map((filter) => filterTail(filter, sampleRateHz)))
  const slow = filters.filter((filter) => filterTail(filter, sampleRateHz) >= longest / 8)
  if (slow.length < 2) return longest
  const frequenciesHz = slow.flatMap(({ frequencyHz }) =>
    [1 / 4, 1, 4].map((ratio) => Math.min(0.49 * sampleRateHz, Math.max(LOWEST_HZ, ratio * frequencyHz))),
  )
  const biquads = slow.map((filter) => filterBiquad(filter, sampleRateHz))
  return Math.max(
    longest,
    remembered(slow, sampleRateHz, () => ringingOf(biquads, frequenciesHz, sampleRateHz)),
  )
}
