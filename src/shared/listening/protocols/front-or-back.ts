import { defineProtocol } from '../protocol'
import { NOISE_BURST, ORIGINAL, PERSONAL } from './choices'

/** Each front position has its mirror image behind, so only the spectrum tells the two apart. */
export const frontOrBack = defineProtocol({
  id: 'front-or-back',
  title: 'Front or back',
  summary: 'Did your stack bring the centre forward? Name the loudspeaker, with Original and with Personal.',
  credit: 'After Yao and Chen',
  question: 'Which loudspeaker played?',
  conditions: [ORIGINAL, PERSONAL],
  stimuli: [NOISE_BURST],
  positions: [0, 30, -30, 150, -150, 180].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
  repeats: 5,
  order: 'shuffled',
  mostReplays: 1,
  roveDb: 2,
  answer: { kind: 'choice' },
  scoring: 'loudspeakers',
})
