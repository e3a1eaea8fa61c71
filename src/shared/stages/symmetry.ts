import { z } from 'zod'
import { energyOf } from '../dsp/fft'
import { toVector } from '../hrtf/direction'
import { cachedByGrid, spreadSample } from '../hrtf/grid'
import type { HrirPair, HrtfView } from '../hrtf/hrtf-set'
import { meanResponse, pairAt } from '../hrtf/interpolation'
import { hasReflection, indexAt, reflected } from '../hrtf/reflection'
import { Refusal } from '../refusal'
import { ildInsight, itdInsight } from './stack/anatomy-insights'
import { defineStage } from './stack/stage'

/** 40 dB under its counterpart, a response is a dropout and stays out of the mean. */
const DROPOUT_ENERGY_RATIO = 1e-4

/** The shares of the directions off the median plane whose reflection is interpolated, and is missing. */
const surveyOf = cachedByGrid((positions) => {
  const lateral = spreadSample(positions)
    .map(({ index }) => positions[index])
    .filter((position) => Math.abs(toVector(position)[1]) > 1e-3)
  const unpaired = lateral.filter((position) => indexAt(positions, reflected(position)) === undefined)
  const missing = unpaired.filter((position) => !hasReflection(positions, position)).length
  const count = Math.max(1, lateral.length)
  return { interpolated: (unpaired.length - missing) / count, missing: missing / count }
})

function reflectedPair(input: HrtfView, index: number): HrirPair | undefined {
  const { positions } = input
  const wanted = reflected(positions[index])
  const twin = indexAt(positions, wanted)
  if (twin !== undefined) return input.pair(twin)
  return hasReflection(positions, positions[index]) ? pairAt(input, wanted) : undefined
}

function merged(left: Float64Array, right: Float64Array, sampleRateHz: number): Float64Array {
  if (left.every((sample, tap) => sample === right[tap])) return left
  const [leftEnergy, rightEnergy] = [energyOf(left), energyOf(right)]
  if (rightEnergy <= DROPOUT_ENERGY_RATIO * leftEnergy) return left
  if (leftEnergy <= DROPOUT_ENERGY_RATIO * rightEnergy) return right
  return meanResponse([left, right], sampleRateHz)
}

export const symmetry = defineStage({
  type: 'symmetry',
  role: 'base',
  title: 'Symmetry',
  purpose: 'Gives both sides the same ear, when the centre pulls to one side or one ear was measured badly.',
  parameters: {
    from: z
      .enum(['both', 'left', 'right'])
      .default('both')
      .describe('The ear that both sides get; both is their mean'),
  },
  prepare({ from }, input) {
    const { interpolated, missing } = surveyOf(input.positions)
    if (missing > 0.5)
      throw new Refusal(
        'The symmetry stage needs measurements on both sides of the head, and most of this set’s directions have none opposite them.',
      )
    const percent = (share: number): number => Math.max(1, Math.round(100 * share))
    const notices: string[] = []
    if (interpolated > 0)
      notices.push(
        `The grid is not symmetric, so the other side is interpolated for about ${percent(interpolated)}% of the directions.`,
      )
    if (missing > 0)
      notices.push(
        `About ${percent(missing)}% of the directions have no measurement near their place on the other side, and stay as they are.`,
      )
    const earOf = (left: Float64Array, right: Float64Array): Float64Array =>
      from === 'both' ? merged(left, right, input.sampleRateHz) : { left, right }[from]
    const evaluate = (index: number): HrirPair => {
      // A direction that is listed twice must get the same measurement that its reflection finds.
      const here = input.pair(indexAt(input.positions, input.positions[index]) ?? index)
      const there = reflectedPair(input, index)
      if (!there) return input.pair(index)
      return { left: earOf(here.left, there.right), right: earOf(there.left, here.right) }
    }
    return {
      taps: input.taps,
      addedDelayFrames: 0,
      notices,
      evaluate,
      explain: () => [ildInsight(input, evaluate), itdInsight(input, evaluate)],
    }
  },
})
