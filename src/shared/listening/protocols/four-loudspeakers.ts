import { defineProtocol } from '../protocol'
import { CUE_GAINS, WHITE_NOISE } from './choices'

/** The paper puts the rear pair at the mirror images of the front pair, which is read here as ±150°. */
export const fourLoudspeakers = defineProtocol({
  id: 'four-loudspeakers',
  title: 'Four loudspeakers',
  summary: 'Tell front from back at four cue gains. It ends in advice on the gain for each side.',
  credit: 'Yao and Chen',
  question: 'Which loudspeaker played?',
  conditions: CUE_GAINS,
  stimuli: [WHITE_NOISE],
  positions: [30, -30, 150, -150].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
  repeats: 6,
  order: 'blocks',
  mostReplays: 0,
  roveDb: 2,
  answer: { kind: 'choice' },
  scoring: 'loudspeakers',
})
