import { defineProtocol } from '../protocol'
import { BLAST, CONTRAST, FIVE_BANDS, SPEECH, UNENHANCED } from './choices'

/** The paper gives no angles, and its explosion was a recording. */
export const fiveGrades = defineProtocol({
  id: 'five-grades',
  title: 'Five grades',
  summary: 'Grade plain, five-band and contrast versions, in front and behind.',
  credit: 'Koo and Cha',
  question: 'How clearly does the sound come from the direction shown?',
  conditions: [UNENHANCED, FIVE_BANDS, CONTRAST],
  stimuli: [SPEECH, BLAST],
  positions: [0, 180].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
  repeats: 3,
  order: 'shuffled',
  mostReplays: null,
  roveDb: 0,
  answer: {
    kind: 'rating',
    lowest: 1,
    labels: ['Bad', 'Poor', 'Fair', 'Good', 'Excellent'],
    tellsTarget: true,
  },
  scoring: 'grades',
})
