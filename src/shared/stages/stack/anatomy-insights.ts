import { signedAzimuthDeg } from '../../hrtf/direction'
import { nearestIndex } from '../../hrtf/grid'
import { EARS, type HrirPair, type HrtfView } from '../../hrtf/hrtf-set'
import { directItdSeconds, ildDb, magnitudeDbAt } from '../../hrtf/measures'
import { type Insight, insightFrequenciesHz, type InsightAxis } from './insight'

type Evaluate = (index: number) => HrirPair

const AZIMUTHS_DEG = [-175, -150, -120, -90, -60, -30, 0, 30, 60, 90, 120, 150, 175]

function roundHead(
  input: HrtfView,
  evaluate: Evaluate,
  y: InsightAxis,
  measure: (pair: HrirPair) => number,
): Insight {
  const { positions } = input
  const azimuthOf = (index: number): number => signedAzimuthDeg(positions[index].azimuthDeg)
  const indices = [
    ...new Set(AZIMUTHS_DEG.map((azimuthDeg) => nearestIndex(positions, { azimuthDeg, elevationDeg: 0 }))),
  ].sort((a, b) => azimuthOf(a) - azimuthOf(b))
  const x = indices.map(azimuthOf)
  return {
    title: y.label,
    x: { label: 'Azimuth', unit: '°', range: [-180, 180] },
    y,
    curves: [
      { name: 'Before', role: 'reference', x, y: indices.map((index) => measure(input.pair(index))) },
      { name: 'After', x, y: indices.map((index) => measure(evaluate(index))) },
    ],
  }
}

/** Round the horizontal plane, before and after a stage. */
export function itdInsight(input: HrtfView, evaluate: Evaluate): Insight {
  return roundHead(
    input,
    evaluate,
    { label: 'ITD', unit: 'µs' },
    (pair) => 1e6 * directItdSeconds(pair, input.sampleRateHz),
  )
}

export function ildInsight(input: HrtfView, evaluate: Evaluate): Insight {
  return roundHead(input, evaluate, { label: 'ILD', unit: 'dB' }, ildDb)
}

/** Both ears at one direction from 1 kHz up, where the outer ear's peaks and notches lie. */
export function featuresInsight(input: HrtfView, before: HrirPair, after: HrirPair): Insight {
  const x = insightFrequenciesHz(input.sampleRateHz).filter((frequencyHz) => frequencyHz >= 1000)
  return {
    title: 'Features',
    x: { label: 'Frequency', unit: 'Hz', range: [1000, x[x.length - 1]], logarithmic: true },
    y: { label: 'Level', unit: 'dB' },
    curves: EARS.flatMap((ear) => {
      const name = ear === 'left' ? 'Left' : 'Right'
      return [
        {
          name: ear === 'left' ? 'Before' : '',
          ear,
          role: 'reference' as const,
          x,
          y: magnitudeDbAt(before[ear], input.sampleRateHz, x),
        },
        { name, ear, x, y: magnitudeDbAt(after[ear], input.sampleRateHz, x) },
      ]
    }),
  }
}
