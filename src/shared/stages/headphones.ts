import { fitsRate, type HeadphoneEq, headphoneEqSchema } from '../dsp/headphone-eq'
import { Refusal } from '../refusal'
import { listOf } from '../words'
import { CommonFilter } from './design/common-filter'
import { designEqKernels, EQ_TOLERANCE_DB } from './design/eq-kernels'
import { defineStage, unchanged } from './stack/stage'

function noticesOf(eq: HeadphoneEq, sampleRateHz: number, errorDb: number): string[] {
  const notices = [...eq.notes]
  const tooHigh = eq.channels
    .flatMap(({ filters }) => filters)
    .filter((filter) => !fitsRate(filter, sampleRateHz))
  if (tooHigh.length > 0) {
    const names = [...new Set(tooHigh.map(({ frequencyHz }) => `${Math.round(frequencyHz)} Hz`))]
    notices.push(
      `A set at ${sampleRateHz} Hz cannot hold the headphone EQ's filters at ${listOf(names, 'and')}.`,
    )
  }
  const other = eq.channels
    .flatMap(({ impulses = [] }) => impulses)
    .find((one) => one.sampleRateHz !== sampleRateHz)
  if (other)
    notices.push(
      `The headphone EQ's impulse response is resampled from ${other.sampleRateHz} to ${sampleRateHz} Hz.`,
    )
  if (errorDb > EQ_TOLERANCE_DB)
    notices.push(
      `The headphone EQ rings too long to follow exactly: it is up to ${errorDb.toFixed(1)} dB off.`,
    )
  return notices
}

const SECOND_EQ_REFUSALS = {
  source: 'This set already has a headphone EQ baked in; start from the set that it was made from.',
  stack: 'A stack takes one headphones stage; to combine two EQs, put their lines in one file.',
}

export const headphones = defineStage({
  type: 'headphones',
  role: 'tone',
  title: 'Headphone EQ',
  purpose: 'Bakes a headphone correction into the export, for a player that has no equaliser of its own.',
  parameters: { eq: headphoneEqSchema.optional() },
  prepare({ eq }, input) {
    if (!eq)
      return {
        ...unchanged(input),
        notices: ['The headphones stage has no EQ file yet, so it changes nothing.'],
      }
    if (input.marks?.headphoneEq) throw new Refusal(SECOND_EQ_REFUSALS[input.marks.headphoneEq])
    const kernels = designEqKernels(eq, input.sampleRateHz)
    const left = new CommonFilter(kernels.left, input.taps)
    const right = kernels.right === kernels.left ? left : new CommonFilter(kernels.right, input.taps)
    return {
      taps: left.taps,
      addedDelayFrames: 0,
      keepsTail: true,
      marks: { headphoneEq: 'stack' },
      notices: noticesOf(eq, input.sampleRateHz, kernels.errorDb),
      evaluate(index) {
        const pair = input.pair(index)
        return { left: left.apply(pair.left), right: right.apply(pair.right) }
      },
    }
  },
})
