import { defineStage, numberParameter } from './stage'

export const bass = defineStage({
  type: 'bass',
  role: 'tone',
  title: 'Bass',
  purpose: 'Makes the response flat below what the measuring loudspeaker could play, when a set sounds thin.',
  parameters: {
    crossoverHz: numberParameter({
      label: 'Crossover',
      unit: 'Hz',
      min: 50,
      max: 1000,
      step: 5,
      logarithmic: true,
    }).default(200),
  },
  prepare: (_, input) => ({
    taps: input.taps,
    addedDelayFrames: 0,
    notices: ['This stage is not built yet.'],
    evaluate: input.pair,
  }),
})
