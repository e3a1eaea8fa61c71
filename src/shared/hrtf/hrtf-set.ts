import type { Direction } from './direction'

export const EARS = ['left', 'right'] as const
export type Ear = (typeof EARS)[number]

/** Two impulse responses of one length. They may be views of shared or cached memory: never write to them. */
export type HrirPair = Readonly<Record<Ear, Float64Array>>

export interface Position extends Direction {
  readonly radiusM: number
}

/**
 * A whole set as plain, immutable data, which can be posted between threads. Readers normalise to this:
 * spherical degrees, left ear first, every delay inside the responses.
 */
export interface HrtfSet {
  readonly sampleRateHz: number
  readonly taps: number
  readonly positions: readonly Position[]
  /** `[direction][ear][tap]` */
  readonly responses: Float64Array
  /** SOFA's global attributes, such as `Title` and `License`. */
  readonly metadata: Readonly<Record<string, string>>
}

/** What has been done to a set, as far as a later stage must know it. The stack carries marks forward. */
export interface SetMarks {
  /** Where a headphone EQ was baked in. A second one would be heard on top of it. */
  readonly headphoneEq?: 'source' | 'stack'
  /** The types of the stages that the source was exported with. */
  readonly bakedStages?: readonly string[]
  /** Which mean over its directions a fit has made flat. */
  readonly fitAverage?: 'power' | 'decibels'
  /** A fit's headphone correction, as a gain for each auditory band. It is no part of the diffuse field. */
  readonly correctionDb?: readonly number[]
}

/**
 * A set whose responses are computed on demand. Stages, plots, playback and export all read this, so moving
 * a slider costs only the directions that are asked for.
 */
export interface HrtfView {
  readonly sampleRateHz: number
  readonly taps: number
  /** Every view of one source shares this array, so what is derived from the grid can be cached by it. */
  readonly positions: readonly Position[]
  /** How much later every response starts than in the source. */
  readonly addedDelayFrames: number
  readonly marks?: SetMarks
  /** The responses measured at `positions[index]`, each `taps` long. */
  pair(index: number): HrirPair
}

export function viewOf({ sampleRateHz, taps, positions, responses, metadata }: HrtfSet): HrtfView {
  return {
    sampleRateHz,
    taps,
    positions,
    addedDelayFrames: 0,
    marks: {
      ...(hasHeadphoneEq({ metadata }) && { headphoneEq: 'source' }),
      bakedStages: bakedStagesOf({ metadata }),
    },
    pair: (index) => ({
      left: responses.subarray(2 * index * taps, (2 * index + 1) * taps),
      right: responses.subarray((2 * index + 1) * taps, (2 * index + 2) * taps),
    }),
  }
}

/** Computes these directions of a view, as a set's `responses`. */
export function responsesIn(
  view: HrtfView,
  indices: readonly number[] = [...view.positions.keys()],
): Float64Array {
  const responses = new Float64Array(indices.length * 2 * view.taps)
  indices.forEach((index, at) => {
    const { left, right } = view.pair(index)
    responses.set(left, 2 * at * view.taps)
    responses.set(right, (2 * at + 1) * view.taps)
  })
  return responses
}

export function mapEars<T>(make: (ear: Ear) => T): Record<Ear, T> {
  return { left: make('left'), right: make('right') }
}

/** The types of the stages that an export was made with, as its `History` records. None for any other set. */
export function bakedStagesOf({ metadata }: Pick<HrtfSet, 'metadata'>): string[] {
  const lines = (metadata.History ?? '').matchAll(/^Auricle: stage (?:\{"type":")?([a-z-]+)/gm)
  return [...new Set(Array.from(lines, ([, type]) => type))]
}

/** Whether this is an export with a headphone EQ baked in. A stage that had no EQ is not recorded as JSON. */
export function hasHeadphoneEq({ metadata }: Pick<HrtfSet, 'metadata'>): boolean {
  return /^Auricle: stage \{"type":"headphones"/m.test(metadata.History ?? '')
}
