import { defineProtocol } from '../protocol'
import { ARRAY, LIMITED_MUSIC, UNENHANCED } from './choices'

export const nineAzimuths = defineProtocol({
  id: 'nine-azimuths',
  title: 'Nine azimuths',
  summary:
    'Name the direction of music, through a ring of microphones and by direct convolution with the same set.',
  credit: 'Zhang and others',
  question: 'Which direction did the music come from?',
  conditions: [{ ...UNENHANCED, name: 'Direct convolution' }, ARRAY],
  stimuli: [LIMITED_MUSIC],
  positions: [60, 45, 30, 15, 0, -15, -30, -45, -60].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
  repeats: 5,
  order: 'shuffled',
  mostReplays: 1,
  roveDb: 2,
  answer: { kind: 'choice' },
  scoring: 'azimuths',
})
