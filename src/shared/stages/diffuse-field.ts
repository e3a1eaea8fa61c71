import { defineStage, numberParameter } from './stage'

export const diffuseField = defineStage({
  type: 'diffuse-field',
  role: 'tone',
  title: 'Diffuse field',
  purpose:
    "Removes the colour that all directions share, such as an ear canal's resonance or a microphone's.",
  parameters: {
    limitDb: numberParameter({ label: 'Limit', unit: 'dB', min: 0, max: 40, step: 0.5 }).default(15),
  },
  prepare: (_, input) => ({
    taps: input.taps,
    addedDelayFrames: 0,
    notices: ['This stage is not built yet.'],
    evaluate: input.pair,
  }),
})
