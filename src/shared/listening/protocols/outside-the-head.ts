import { defineProtocol } from '../protocol'
import { ORIGINAL, PERSONAL, SPEECH } from './choices'

export const outsideTheHead = defineProtocol({
  id: 'outside-the-head',
  title: 'Outside the head',
  summary: 'Rate how far outside the head speech seems, with Original and with Personal.',
  credit: 'An open question of Yao and Chen',
  question: 'How far outside your head was the sound?',
  conditions: [ORIGINAL, PERSONAL],
  stimuli: [SPEECH],
  positions: [0, 30, -30, 110, -110, 180].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
  repeats: 2,
  order: 'shuffled',
  mostReplays: null,
  roveDb: 0,
  answer: {
    kind: 'rating',
    lowest: 1,
    labels: [
      'In the middle of the head',
      'Inside, off centre',
      'At the skin',
      'Just outside',
      'Well outside',
    ],
    tellsTarget: false,
  },
  scoring: 'externalization',
})
