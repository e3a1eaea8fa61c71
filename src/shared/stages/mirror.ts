import type { HrirPair } from '../hrtf/hrtf-set'
import { ildInsight, itdInsight } from './stack/anatomy-insights'
import { defineStage } from './stack/stage'

/** Exchanging the ears mends swapped channels and azimuths counted clockwise alike, on any grid. */
export const mirror = defineStage({
  type: 'mirror',
  role: 'base',
  title: 'Mirror',
  purpose: 'Exchanges the ears, when sounds that belong on the left are heard on the right.',
  parameters: {},
  prepare(_parameters, input) {
    const evaluate = (index: number): HrirPair => {
      const { left, right } = input.pair(index)
      return { left: right, right: left }
    }
    return {
      taps: input.taps,
      addedDelayFrames: 0,
      notices: [],
      evaluate,
      explain: () => [ildInsight(input, evaluate), itdInsight(input, evaluate)],
    }
  },
})
