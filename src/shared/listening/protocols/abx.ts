import { defineProtocol } from '../protocol'
import { ORIGINAL, PERSONAL, PROGRAMME } from './choices'

export const abx = defineProtocol({
  id: 'abx',
  title: 'ABX',
  summary: 'Can you tell Personal from Original at all, on your own programme?',
  credit: '',
  question: 'Is X the same as A or as B?',
  conditions: [ORIGINAL, PERSONAL],
  stimuli: [PROGRAMME],
  positions: [{ azimuthDeg: 0, elevationDeg: 0 }],
  repeats: 16,
  order: 'shuffled',
  mostReplays: null,
  roveDb: 0,
  practiceTrials: 1,
  answer: { kind: 'abx' },
  scoring: 'abx',
})
