import { dbToGain } from '../../../dsp/decibels'
import { magnitudeInto, nextPowerOfTwo } from '../../../dsp/fft'
import { kWeightingDb } from '../../../dsp/k-weighting'
import type { Direction } from '../../../hrtf/direction'
import { EARS, type HrirPair, type HrtfView } from '../../../hrtf/hrtf-set'
import { Refusal } from '../../../refusal'
import { loudspeakerPairs, scalePair, type LoudspeakerFilters } from './loudspeaker-renderer'

/** What the filters must be designed for. */
export interface LoudspeakerFormat {
  /** One for each channel of the programme, null for LFE. */
  readonly directions: (Direction | null)[]
  readonly sampleRateHz: number
  /** For each channel, its trim or the LFE gain. The loudness match ignores them. */
  readonly gains?: readonly number[]
  readonly lfeLowPassHz?: number
}

/** Plain data, ready to play: the loudness gain is already in `pairs` and `lfeGain`. */
export interface MonitorFilters extends LoudspeakerFilters, LoudspeakerFormat {
  readonly loudnessGain: number
  /** The set whose grid turns these filters with the head. Without one they stay as they are. */
  readonly turnsWith?: 'original' | 'personal'
}

const AUDIBLE_BAND_HZ = [20, 20_000] as const
/** Above the roll-off of a measuring rig, below the ear canal's resonance. */
const MID_BAND_HZ = [300, 1500] as const
const WIDEST_BIN_HZ = 12

/**
 * Brings a set to the monitor's loudness with one gain, so that its directions keep their relative levels. Pink noise
 * from the average loudspeaker is then as loud (K-weighted, both ears summed) as that noise fed straight to one ear.
 * LFE gets the level that the loudspeakers have in the mid band.
 */
export function designMonitorFilters(
  view: HrtfView,
  directions: readonly (Direction | null)[],
  sampleRateHz: number,
): MonitorFilters {
  return monitorFiltersOf(loudspeakerPairs(view, directions, sampleRateHz), {
    directions: [...directions],
    sampleRateHz,
  })
}

/** The same, from the format's `loudspeakerPairs`. */
export function monitorFiltersOf(pairs: (HrirPair | null)[], format: LoudspeakerFormat): MonitorFilters {
  const { sampleRateHz, gains } = format
  const lfeTrim = gains?.[pairs.indexOf(null)] ?? 1
  const loudspeakers = pairs.filter((pair) => pair !== null)
  if (loudspeakers.length === 0) return { ...format, pairs, loudnessGain: 1, lfeGain: lfeTrim * Math.SQRT1_2 }

  const power = meanPowerSpectrum(loudspeakers, sampleRateHz)
  const loudness = pinkMean(power, sampleRateHz, AUDIBLE_BAND_HZ, (hz) => dbToGain(kWeightingDb(hz)) ** 2)
  const loudnessGain = 1 / Math.sqrt(EARS.length * loudness)
  if (!Number.isFinite(loudnessGain) || loudnessGain === 0)
    throw new Refusal(
      "The set cannot be played: its responses at the loudspeakers' directions are silent or not numbers.",
    )
  return {
    ...format,
    pairs: pairs.map((pair, channel) => pair && scalePair(pair, loudnessGain * (gains?.[channel] ?? 1))),
    loudnessGain,
    lfeGain: lfeTrim * loudnessGain * Math.sqrt(pinkMean(power, sampleRateHz, MID_BAND_HZ, () => 1)),
  }
}

/** Filters for the one can be played in place of the other's. */
export function sameShape(first: LoudspeakerFormat, second: LoudspeakerFormat): boolean {
  return first.sampleRateHz === second.sampleRateHz && first.directions.length === second.directions.length
}

export function sameFormat(first: LoudspeakerFormat, second: LoudspeakerFormat): boolean {
  return (
    sameShape(first, second) &&
    first.directions.every(
      (direction, channel) =>
        direction?.azimuthDeg === second.directions[channel]?.azimuthDeg &&
        direction?.elevationDeg === second.directions[channel]?.elevationDeg,
    )
  )
}

/** From 0 Hz to half the sample rate, over every loudspeaker and ear. */
function meanPowerSpectrum(pairs: HrirPair[], sampleRateHz: number): Float64Array {
  const size = nextPowerOfTwo(Math.max(pairs[0].left.length, Math.ceil(sampleRateHz / WIDEST_BIN_HZ)))
  const responses = pairs.flatMap((pair) => [pair.left, pair.right])
  const power = new Float64Array(size / 2 + 1)
  const magnitude = new Float64Array(power.length)
  for (const response of responses) {
    magnitudeInto(response, magnitude)
    for (let bin = 0; bin < power.length; bin++) power[bin] += magnitude[bin] ** 2 / responses.length
  }
  return power
}

/** The power gain that weighted pink noise meets within a band. */
function pinkMean(
  power: Float64Array,
  sampleRateHz: number,
  [lowHz, highHz]: readonly [number, number],
  weightAt: (frequencyHz: number) => number,
): number {
  const binHz = sampleRateHz / 2 / (power.length - 1)
  let sum = 0
  let weights = 0
  for (let bin = Math.ceil(lowHz / binHz); bin < power.length && bin * binHz <= highHz; bin++) {
    const weight = weightAt(bin * binHz) / bin
    sum += weight * power[bin]
    weights += weight
  }
  return sum / weights
}
