/**
 * Each ear moves by half of the change in ITD, through a windowed sinc of which nothing is cut off. So the
 * magnitudes stay, whatever the set's polarity and however early its responses start.
 */
import { designLoops } from '../dsp/design-loops'
import { boundedItdSeconds, LONGEST_ITD_SECONDS, headCircumferenceCm } from '../hrtf/head'
import type { HrirPair, HrtfView } from '../hrtf/hrtf-set'
import { Refusal } from '../refusal'
import { itdInsight } from './stack/anatomy-insights'
import { defineStage, numberParameter, unchanged } from './stack/stage'

/** The sinc's reach on either side. It is flat within 0.01 dB to 0.85 of Nyquist. */
const REACH_FRAMES = 20
/** Outside this range, a set's delays are not those of a head. */
const PLAUSIBLE_CM = { min: 25, max: 110 }

function delayed(response: Float64Array, delayFrames: number, taps: number): Float64Array {
  const first = Math.floor(-delayFrames - REACH_FRAMES) + 1
  const weights = new Float64Array(2 * REACH_FRAMES).map((_, tap) => {
    const x = Math.PI * (first + tap + delayFrames)
    const blackman = 0.42 + 0.5 * Math.cos(x / REACH_FRAMES) + 0.08 * Math.cos((2 * x) / REACH_FRAMES)
    return x === 0 ? 1 : (blackman * Math.sin(x)) / x
  })
  const output = new Float64Array(taps)
  designLoops().polyphase(response, [{ first, weights }], 1, output)
  return output
}

/** The slider does not change the input's delays, and the stage before keeps its pairs. */
const itdsSeconds = new WeakMap<HrirPair, number>()

function ownCircumferenceCm(input: HrtfView): number {
  const foundCm = headCircumferenceCm(input)
  if (foundCm !== undefined && foundCm >= PLAUSIBLE_CM.min && foundCm <= PLAUSIBLE_CM.max) return foundCm
  const cause =
    foundCm === undefined
      ? 'it has no measurement at the sides'
      : 'its interaural delays are not those of a head'
  throw new Refusal(
    `The head-size stage cannot tell this set's own circumference, because ${cause}; set itdScale instead.`,
  )
}

export const headSize = defineStage({
  type: 'head-size',
  role: 'base',
  title: 'Head size',
  purpose: 'Scales the delay between the ears, when sounds sit too far to the sides or not far enough.',
  parameters: {
    itdScale: numberParameter({
      label: 'ITD scale',
      unit: '×',
      min: 0.5,
      max: 2,
      step: 0.01,
      logarithmic: true,
    })
      .default(1)
      .describe('Multiplies the delay between the ears'),
    circumferenceCm: numberParameter({
      label: 'Size',
      unit: 'cm',
      min: 35,
      max: 75,
      step: 0.5,
    })
      .optional()
      .describe('Scales that delay to a head of this size; itdScale then trims it'),
  },
  prepare({ itdScale, circumferenceCm }, input) {
    const { sampleRateHz } = input
    const scale =
      circumferenceCm === undefined ? itdScale : (itdScale * circumferenceCm) / ownCircumferenceCm(input)
    if (scale === 1) return { ...unchanged(input), explain: () => [itdInsight(input, input.pair)] }
    const framesPerItdSecond = ((scale - 1) * sampleRateHz) / 2
    const leadFrames = REACH_FRAMES + Math.ceil(Math.abs(framesPerItdSecond) * LONGEST_ITD_SECONDS)
    const taps = input.taps + 2 * leadFrames
    const evaluate = (index: number): HrirPair => {
      const pair = input.pair(index)
      const itdSeconds = itdsSeconds.get(pair) ?? boundedItdSeconds(pair, sampleRateHz)
      itdsSeconds.set(pair, itdSeconds)
      const shiftFrames = framesPerItdSecond * itdSeconds
      return {
        left: delayed(pair.left, leadFrames - shiftFrames, taps),
        right: delayed(pair.right, leadFrames + shiftFrames, taps),
      }
    }
    return {
      taps,
      addedDelayFrames: leadFrames,
      notices: [],
      evaluate,
      explain: () => [itdInsight(input, evaluate)],
    }
  },
})
