import { defineProtocol } from '../protocol'
import { BAND_SCALES, NOISE_BURST } from './choices'

export const elevation = defineProtocol({
  id: 'elevation',
  title: 'Elevation',
  summary: 'Judge 13 heights, made from the response at ear height with ERB bands and with F-ratio bands.',
  credit: 'Yao, Li and others',
  question: 'How high was the sound?',
  conditions: BAND_SCALES,
  stimuli: [NOISE_BURST],
  positions: Array.from({ length: 13 }, (_, step) => ({ azimuthDeg: 0, elevationDeg: -45 + 11.25 * step })),
  repeats: 3,
  order: 'shuffled',
  mostReplays: 3,
  roveDb: 2,
  answer: { kind: 'elevation' },
  scoring: 'elevation',
})
