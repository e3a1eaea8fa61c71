import type { FilterTaps } from '../../../dsp/convolution/convolver-types'
import { dbToGain } from '../../../dsp/decibels'
import { newSpectrum, nextPowerOfTwo, spectrumInto } from '../../../dsp/fft'
import { kWeightingDb } from '../../../dsp/meters/k-weighting'
import { resampleResponse } from '../../../dsp/resampling/resample'
import { addScaled } from '../../../dsp/vectors'
import type { Direction } from '../../../hrtf/direction'
import { EARS, type HrirPair, type HrtfView, mapEars } from '../../../hrtf/hrtf-set'
import { pairAt } from '../../../hrtf/interpolation'
import { Refusal } from '../../../refusal'
import type { ChannelDirection } from '../../layouts'
import { type HeadPose, seenFrom } from '../../tracking/head-pose'

/** What the filters must be designed for. */
export interface LoudspeakerFormat {
  /** One for each channel of the programme, null for LFE. */
  readonly directions: readonly (ChannelDirection | null)[]
  readonly sampleRateHz: number
  /** For each channel, its trim or the LFE gain. The loudness match ignores them. */
  readonly gains?: readonly number[]
  readonly lfeLowPassHz?: number
  /** The channels are AmbiX, and `directions` only the loudspeakers that excite a room. */
  readonly ambisonicOrder?: number
}

export interface LoudspeakerFilters {
  readonly kind: 'loudspeakers'
  readonly sampleRateHz: number
  /** One for each channel, null for LFE. */
  readonly pairs: readonly (FilterTaps | null)[]
  readonly lfeGain: number
  readonly lfeLowPassHz?: number
  readonly latencyFrames?: number
  /** What turning them with the head must know. Filters without it stay as they are. */
  readonly design?: {
    readonly directions: readonly (ChannelDirection | null)[]
    readonly loudnessGain: number
    /** Each channel's whole gain: its trim and the loudness match. */
    readonly gains: readonly number[]
  }
}

export type DesignedFilters = LoudspeakerFilters & Required<Pick<LoudspeakerFilters, 'design'>>

/** `matched` has the monitor's loudness and LFE balance. `plain` keeps the set's own level, and LFE's. */
export type Level = 'matched' | 'plain'

const AUDIBLE_BAND_HZ = [20, 20_000] as const
/** Above the roll-off of a measuring rig, below the ear canal's resonance. */
const MID_BAND_HZ = [300, 1500] as const
const WIDEST_BIN_HZ = 12

/** The set's responses for one direction at any rate, with the set's own level and timing. */
export function responseAt(view: HrtfView, direction: Direction, sampleRateHz: number): HrirPair {
  const pair = pairAt(view, direction)
  return mapEars((ear) => resampleResponse(pair[ear], view.sampleRateHz, sampleRateHz))
}

/** A channel's responses from its loudspeaker's, or for one that is folded down the sum of those that carry it. */
export function channelPair(channel: ChannelDirection, pairOf: (direction: Direction) => HrirPair): HrirPair {
  if (!channel.fold) return pairOf(channel)
  const parts = channel.fold.map(({ direction, gain }) => ({ pair: pairOf(direction), gain }))
  return mapEars((ear) => {
    const sum = new Float64Array(Math.max(...parts.map(({ pair }) => pair[ear].length)))
    for (const { pair, gain } of parts) addScaled(sum.subarray(0, pair[ear].length), pair[ear], gain)
    return sum
  })
}

/** `responseAt` for each channel, null for LFE. */
export function loudspeakerPairs(
  view: HrtfView,
  directions: readonly (ChannelDirection | null)[],
  sampleRateHz: number,
): (HrirPair | null)[] {
  return directions.map(
    (direction) => direction && channelPair(direction, (each) => responseAt(view, each, sampleRateHz)),
  )
}

export function scalePair(pair: FilterTaps, gain: number): HrirPair {
  return mapEars((ear) => {
    const scaled = new Float64Array(pair[ear])
    for (let tap = 0; tap < scaled.length; tap++) scaled[tap] *= gain
    return scaled
  })
}

export function longestOf(pairs: readonly (FilterTaps | null)[]): number {
  return pairs.reduce((taps, pair) => Math.max(taps, pair?.left.length ?? 0), 1)
}

export function designFilters(
  view: HrtfView,
  format: LoudspeakerFormat,
  level: Level = 'matched',
): DesignedFilters {
  return filtersOf(loudspeakerPairs(view, format.directions, format.sampleRateHz), format, level)
}

/** The same, from the format's `loudspeakerPairs`. */
export function filtersOf(
  pairs: readonly (HrirPair | null)[],
  format: LoudspeakerFormat,
  level: Level = 'matched',
): DesignedFilters {
  const { sampleRateHz, directions, lfeLowPassHz } = format
  const { loudnessGain, lfeGain } =
    level === 'matched' ? matchOf(pairs, format) : { loudnessGain: 1, lfeGain: 1 }
  const gains = pairs.map((_, channel) => loudnessGain * (format.gains?.[channel] ?? 1))
  return {
    kind: 'loudspeakers',
    sampleRateHz,
    pairs: pairs.map((pair, channel) => pair && scalePair(pair, gains[channel])),
    lfeGain: lfeGain * (format.gains?.[pairs.indexOf(null)] ?? 1),
    lfeLowPassHz,
    design: { directions, loudnessGain, gains },
  }
}

/** For another pose of the head, straight from the set that gave `atRest` and at its gain. They turn no further. */
export function turnedFilters(
  view: HrtfView,
  { design, ...atRest }: DesignedFilters,
  head: HeadPose,
): LoudspeakerFilters {
  const pairs = design.directions.map(
    (direction, channel) =>
      direction &&
      scalePair(
        channelPair(direction, (each) => responseAt(view, seenFrom(head, each), atRest.sampleRateHz)),
        design.gains[channel],
      ),
  )
  return { ...atRest, pairs }
}

/**
 * One gain brings a set to the monitor's loudness, so that its directions keep their relative levels. Pink noise from
 * the average loudspeaker is then as loud (K-weighted, both ears summed) as that noise fed straight to one ear. LFE
 * gets the level that the loudspeakers have in the mid band. A loudspeaker counts once, however many channels feed it.
 */
export function matchOf(
  pairs: readonly (HrirPair | null)[],
  format: LoudspeakerFormat,
): { loudnessGain: number; lfeGain: number } {
  const { sampleRateHz } = format
  const sounding = oneForEachPlace(pairs, format)
  if (sounding.length === 0) return { loudnessGain: 1, lfeGain: Math.SQRT1_2 }

  const power = meanPowerSpectrum(sounding, sampleRateHz, AUDIBLE_BAND_HZ[1])
  const loudness = pinkMean(power, sampleRateHz, AUDIBLE_BAND_HZ, (hz) => dbToGain(kWeightingDb(hz)) ** 2)
  const loudnessGain = 1 / Math.sqrt(EARS.length * loudness)
  if (!Number.isFinite(loudnessGain) || loudnessGain === 0)
    throw new Refusal(
      "The set cannot be played: its responses at the loudspeakers' directions are silent or not numbers.",
    )
  return {
    loudnessGain,
    lfeGain: loudnessGain * Math.sqrt(pinkMean(power, sampleRateHz, MID_BAND_HZ, () => 1)),
  }
}

/** `matchOf`'s LFE gain over its loudness gain, which needs only the mid band. It is 1 where that is silent. */
export function lfeBalanceOf(pairs: readonly (HrirPair | null)[], format: LoudspeakerFormat): number {
  const sounding = oneForEachPlace(pairs, format)
  if (sounding.length === 0) return Math.SQRT1_2
  const power = meanPowerSpectrum(sounding, format.sampleRateHz, MID_BAND_HZ[1])
  return Math.sqrt(pinkMean(power, format.sampleRateHz, MID_BAND_HZ, () => 1)) || 1
}

function oneForEachPlace(
  pairs: readonly (HrirPair | null)[],
  { directions, gains }: LoudspeakerFormat,
): HrirPair[] {
  const byPlace = new Map<string, HrirPair>()
  // A folded channel is no loudspeaker, and counts only where there is nothing else to go by.
  const hasOwn = directions.some(
    (direction, channel) => direction && !direction.fold && gains?.[channel] !== 0,
  )
  pairs.forEach((pair, channel) => {
    const direction = directions[channel]
    if (pair && direction && gains?.[channel] !== 0 && !(hasOwn && direction.fold))
      byPlace.set(`${direction.azimuthDeg} ${direction.elevationDeg}`, pair)
  })
  return [...byPlace.values()]
}

/** The monitor's gain for a set, heard from these directions. */
export function loudnessGainOf(
  view: HrtfView,
  directions: readonly (Direction | null)[],
  sampleRateHz: number,
): number {
  return matchOf(loudspeakerPairs(view, directions, sampleRateHz), { directions, sampleRateHz }).loudnessGain
}

/** From 0 Hz to half the sample rate, over every loudspeaker and ear. It is left at zero above `highHz`. */
function meanPowerSpectrum(pairs: HrirPair[], sampleRateHz: number, highHz: number): Float64Array {
  const size = nextPowerOfTwo(Math.max(longestOf(pairs), Math.ceil(sampleRateHz / WIDEST_BIN_HZ)))
  const responses = pairs.flatMap((pair) => [pair.left, pair.right])
  const power = new Float64Array(size / 2 + 1)
  const bins = Math.min(power.length, Math.ceil((highHz * size) / sampleRateHz) + 1)
  const spectrum = newSpectrum(size)
  for (const response of responses) {
    const { re, im } = spectrumInto(response, spectrum)
    for (let bin = 0; bin < bins; bin++)
      power[bin] += (re[bin] * re[bin] + im[bin] * im[bin]) / responses.length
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
