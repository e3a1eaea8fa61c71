import { dbToGain } from '../../dsp/decibels'
import { energyOf, nextPowerOfTwo } from '../../dsp/fft'
import type { Direction } from '../../hrtf/direction'
import { nearestIndex } from '../../hrtf/grid'
import type { HrirPair, HrtfView } from '../../hrtf/hrtf-set'

/** A tail is dropped if it holds less than this share of its response's energy. */
const TAIL_DB = -80
/** Ahead, behind and above, where the stages act in full, and the sides, where an ear is latest and weakest. */
const JUDGED_AT: readonly Direction[] = [
  ...[0, 90, 180, 270].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
  { azimuthDeg: 0, elevationDeg: 90 },
]

function endOf(response: Float64Array): number {
  const allowed = dbToGain(TAIL_DB) ** 2 * energyOf(response)
  let end = response.length
  for (let tail = 0; end > 0 && (tail += response[end - 1] ** 2) <= allowed;) end--
  return end
}

function latestEnd({ positions }: HrtfView, pairOf: (index: number) => HrirPair): number {
  const pairs = JUDGED_AT.map((direction) => pairOf(nearestIndex(positions, direction)))
  return Math.max(...pairs.flatMap(({ left, right }) => [endOf(left), endOf(right)]))
}

/** Up to a power of two, which convolvers prefer, or if that saves nothing, to a quarter of the way between two. */
function roundedUp(taps: number, wholeTaps: number): number {
  const power = nextPowerOfTwo(taps)
  const step = power < wholeTaps ? power : Math.ceil(power / 8)
  return Math.min(wholeTaps, step * Math.ceil(taps / step))
}

/**
 * The length at which a stage's output has died away. Only five directions are evaluated. Any other may end later than
 * they do in the source, up to its last tap, so that much more is kept.
 */
export function tapsWithoutTail(
  source: HrtfView,
  evaluate: (index: number) => HrirPair,
  wholeTaps: number,
): number {
  const slack = source.taps - latestEnd(source, (index) => source.pair(index))
  return roundedUp(Math.max(1, latestEnd(source, evaluate) + slack), wholeTaps)
}
