import { defineProtocol } from '../protocol'
import { FORMATS, PERSONAL, PULSING_NOISE } from './choices'

/** The paper does not list its twelve positions. These are balanced between left and right, and front and back. */
export const pointing = defineProtocol({
  id: 'pointing',
  title: 'Pointing',
  summary:
    'Point anywhere round the head. Compare the present stack with direct convolution and the multi-channel formats.',
  credit: 'Rio, Vandernoot and Warusfel',
  question: 'Where was the sound?',
  conditions: [FORMATS[0], FORMATS[4], PERSONAL],
  stimuli: [PULSING_NOISE],
  positions: [
    [0, 0],
    [180, 0],
    [30, -30],
    [-150, -30],
    [-60, 0],
    [120, 0],
    [60, 30],
    [-120, 30],
    [-30, 30],
    [150, 30],
    [-20, 60],
    [160, 60],
  ].map(([azimuthDeg, elevationDeg]) => ({ azimuthDeg, elevationDeg })),
  repeats: 2,
  order: 'shuffled',
  mostReplays: 3,
  roveDb: 2,
  answer: { kind: 'pointing' },
  scoring: 'pointing',
})
