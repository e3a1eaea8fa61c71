import { defineProtocol } from '../protocol'
import { BLAST, CONTRAST, FIVE_BANDS, SPEECH, UNENHANCED } from './choices'

/** The paper gives no angles, and its explosion was a recording. Plain is graded against itself too, as a control. */
export const fiveGrades = defineProtocol({
  id: 'five-grades',
  title: 'Five grades',
  summary: 'Grade five-band and contrast versions against the plain one, in front and behind.',
  credit: 'Koo and Cha',
  question: 'Against the first sound, how clearly does the second come from the direction shown?',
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
    labels: ['Worst', 'Worse', 'Similar', 'Better', 'Best'],
    tellsTarget: true,
    afterReference: true,
  },
  scoring: 'grades',
})
