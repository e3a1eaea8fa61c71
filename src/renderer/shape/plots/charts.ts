import type { ComparedFocus } from '../../../shared/hrtf/compare'
import {
  describeDirection,
  RADIANS_PER_DEGREE,
  signedAzimuthDeg,
  toVector,
  wrapAzimuthDeg,
  type Direction,
} from '../../../shared/hrtf/direction'
import { EARS, type Ear } from '../../../shared/hrtf/hrtf-set'
import type { FocusView, MapsView, SetMaps } from '../../../shared/ipc/views'
import { AZIMUTH_AXIS } from '../../plots/azimuth-axis'
import type { Axis, HeatChart, LineChart, Range, Series, Tick } from '../../plots/chart'
import { EAR_STYLES } from '../../plots/ear-styles'
import { peakOf, sizeQuantile, symmetricRange } from '../../plots/scale'

export type Plane = 'median' | 'horizontal'
export type MapContent = 'personal' | 'original' | 'change' | 'other' | 'difference'

export const MAGNITUDE_SPAN_DB = 60
const MAP_SPAN_DB = 45
/** A direction this close to a plane is marked on the plane's plots. */
const IN_PLANE_DEG = 3

const POLAR_TICKS: Tick[] = [
  { value: -90, text: 'Below' },
  { value: 0, text: 'Front' },
  { value: 90, text: 'Above' },
  { value: 180, text: 'Behind' },
  { value: 270, text: 'Below' },
]

export function frequencyAxis(frequenciesHz: Float32Array, fromHz = 0): Axis {
  const range: Range = [Math.max(fromHz, frequenciesHz[0]), frequenciesHz[frequenciesHz.length - 1]]
  return { label: 'Frequency', unit: 'Hz', logarithmic: true, range }
}

type Curve = Pick<Series, 'x' | 'y'>

/** The originals come first, so that they are drawn underneath. */
function earSeries(
  curveOf: (set: 'original' | 'personal', ear: Ear) => Curve,
  tagX: (ear: Ear) => number,
): Series[] {
  const originals = EARS.map((ear): Series => {
    const { letter, colour } = EAR_STYLES[ear]
    return {
      ...curveOf('original', ear),
      name: `Original ${letter}`,
      colour,
      line: 'dashed',
      widthPx: 1,
      opacity: 0.65,
    }
  })
  const personals = EARS.map((ear): Series => {
    const { letter, ...style } = EAR_STYLES[ear]
    return { ...curveOf('personal', ear), ...style, line: 'solid', tag: { text: letter, x: tagX(ear) } }
  })
  return [...originals, ...personals]
}

/** The compared set, if it has a measurement near this direction. */
function otherSeries({ compared }: FocusView, curveOf: (other: ComparedFocus, ear: Ear) => Curve): Series[] {
  const other = compared?.here
  if (!other) return []
  return EARS.map((ear): Series => {
    const { letter, colour } = EAR_STYLES[ear]
    return { ...curveOf(other, ear), name: `Other ${letter}`, colour, line: 'dotted', widthPx: 1.8 }
  })
}

function captionOf({ direction, compared }: FocusView): string {
  return describeDirection(direction) + (compared?.here ? `, other: ${compared.name}` : '')
}

/** The peak of the original set over both planes. */
export function originalPeakDb({ original }: MapsView): number {
  return peakOf(
    EARS.flatMap((ear) => [...original.median.magnitudeDb[ear], ...original.horizontal.magnitudeDb[ear]]),
  )
}

/** The top of the level axis. It goes by the whole set's peak, so it holds still as the direction turns. */
export function magnitudeTopDb(focus: FocusView, setPeakDb: number): number {
  const curves = EARS.flatMap((ear) => [focus.original.magnitudeDb[ear], focus.personal.magnitudeDb[ear]])
  const others = Object.values(focus.compared?.here?.magnitudeDb ?? {}) as Float32Array[]
  const peakDb = Math.max(setPeakDb, peakOf([...curves, ...others]))
  return peakDb === -Infinity ? 20 : Math.ceil(peakDb / 10) * 10
}

export function magnitudeChart(focus: FocusView, topDb: number, fromHz: number): LineChart {
  const x = frequencyAxis(focus.frequenciesHz, fromHz)
  return {
    title: 'Magnitude',
    caption: captionOf(focus),
    x,
    y: { label: 'Level', unit: 'dB', range: [topDb - MAGNITUDE_SPAN_DB, topDb] },
    series: earSeries(
      (set, ear) => ({ x: focus.frequenciesHz, y: focus[set].magnitudeDb[ear] }),
      (ear) => x.range[0] * (x.range[1] / x.range[0]) ** (ear === 'left' ? 0.04 : 0.075),
    ).concat(otherSeries(focus, (other, ear) => ({ x: focus.frequenciesHz, y: other.magnitudeDb[ear] }))),
  }
}

/** Opens on the part that holds the sound: a stage may pad a response with a long, near-silent tail. */
export function impulseChart(focus: FocusView): LineChart {
  const toMs = (frame: number): number => (1000 * frame) / focus.sampleRateHz
  const series = earSeries(
    (set, ear) => {
      const y = focus[set].responses[ear]
      return { x: y.map((_, frame) => toMs(frame)), y }
    },
    (ear) => {
      const response = focus.personal.responses[ear]
      const sign = ear === 'left' ? 1 : -1
      return toMs(
        response.reduce((best, value, frame) => (sign * value > sign * response[best] ? frame : best), 0),
      )
    },
  )
    .concat(
      otherSeries(focus, ({ responses, sampleRateHz }, ear) => ({
        x: responses[ear].map((_, frame) => (1000 * frame) / sampleRateHz),
        // At twice the rate, the same filter has taps half as tall.
        y: responses[ear].map((tap) => (tap * sampleRateHz) / focus.sampleRateHz),
      })),
    )
    .map((one) => ({ ...one, widthPx: Math.max(1, one.widthPx * 0.7) }))
  const responses = series.map(({ y }) => y)
  const peak = peakOf(responses, Math.abs)
  const lastMs = Math.max(
    ...series.map(({ x, y }) => x[Array.from(y).findLastIndex((value) => Math.abs(value) > peak / 50)] ?? 0),
  )
  return {
    title: 'Impulse response',
    caption: captionOf(focus),
    x: { label: 'Time', unit: 'ms', decimals: 2, range: [0, Math.max(2, Math.ceil(lastMs + 0.5))] },
    y: {
      label: 'Amplitude',
      unit: '',
      decimals: Math.max(2, 2 - Math.floor(Math.log10(peak || 1))),
      range: symmetricRange(responses, 1e-6),
    },
    series,
  }
}

/** Where a direction lies on a plane's angle axis, or undefined if it is off the plane. */
export function angleInPlaneDeg(plane: Plane, direction: Direction): number | undefined {
  const [ahead, left, up] = toVector(direction)
  if (Math.abs(plane === 'median' ? left : up) > Math.sin(IN_PLANE_DEG * RADIANS_PER_DEGREE)) return undefined
  if (plane === 'horizontal') return signedAzimuthDeg(direction.azimuthDeg)
  return wrapAzimuthDeg(Math.atan2(up, ahead) / RADIANS_PER_DEGREE + 90) - 90
}

export function directionInPlane(plane: Plane, angleDeg: number): Direction {
  if (plane === 'horizontal') return { azimuthDeg: wrapAzimuthDeg(angleDeg), elevationDeg: 0 }
  return angleDeg <= 90
    ? { azimuthDeg: 0, elevationDeg: angleDeg }
    : { azimuthDeg: 180, elevationDeg: 180 - angleDeg }
}

export function mapChart(maps: MapsView, plane: Plane, ear: Ear, content: MapContent): HeatChart {
  const original = maps.original[plane].magnitudeDb[ear]
  const personal = maps.personal[plane].magnitudeDb[ear]
  const { anglesDeg } = maps.personal[plane]
  const showsOther = content === 'other' || content === 'difference'
  const base = showsOther && maps.compared ? maps.compared[plane].magnitudeDb[ear] : original
  const subtracts = content === 'change' || content === 'difference'
  const rows = subtracts
    ? personal.map((row, angle) => row.map((db, bin) => db - base[angle][bin]))
    : content === 'personal'
      ? personal
      : base
  const covered = anglesDeg.filter((_, angle) => rows[angle].some(Number.isFinite))
  const shownDeg = covered.length > 1 ? covered : anglesDeg
  // Both sets share one colour scale, so that flipping between them shows true differences.
  const peakDb = peakOf([...original, ...personal])
  const topDb = peakDb === -Infinity ? 0 : Math.ceil(peakDb / 5) * 5
  // A notch that has moved a little makes a huge change in a few cells, which must not wash out the rest.
  const limitDb = subtracts ? Math.ceil(Math.max(1, sizeQuantile(rows, 0.995))) : 0
  return {
    title: `${plane === 'median' ? 'Median' : 'Horizontal'} plane, ${ear} ear, ${content}`,
    caption: showsOther ? maps.compared?.name : undefined,
    x: frequencyAxis(maps.frequenciesHz),
    y: {
      ...(plane === 'median' ? { label: 'Polar angle', ticks: POLAR_TICKS } : AZIMUTH_AXIS),
      unit: '°',
      decimals: 0,
      range: [shownDeg[0], shownDeg[shownDeg.length - 1]],
    },
    z: subtracts
      ? {
          label: `Personal less ${showsOther ? 'other' : 'original'}`,
          unit: 'dB',
          range: [-limitDb, limitDb],
        }
      : { label: 'Level', unit: 'dB', range: [topDb - MAP_SPAN_DB, topDb] },
    palette: subtracts ? 'diverging' : 'sequential',
    xValues: maps.frequenciesHz,
    yValues: anglesDeg,
    rows,
  }
}

/** Positive where the left ear leads, or is louder. */
export function interauralChart(maps: MapsView, measure: 'itd' | 'ild'): LineChart {
  const curveOf = (set: SetMaps): Curve => ({
    x: set.horizontal.anglesDeg,
    y: measure === 'itd' ? set.itdSeconds.map((seconds) => seconds * 1e6) : set.ildDb,
  })
  const series: Series[] = [
    { ...curveOf(maps.original), name: 'Original', colour: '--text-dim', line: 'dashed', widthPx: 1.2 },
    { ...curveOf(maps.personal), name: 'Personal', colour: '--accent', line: 'solid', widthPx: 1.8 },
  ]
  if (maps.compared)
    series.push({ ...curveOf(maps.compared), name: 'Other', colour: '--text', line: 'dotted', widthPx: 1.8 })
  const values = series.map(({ y }) => y)
  return {
    caption: maps.compared && `other: ${maps.compared.name}`,
    title: `Interaural ${measure === 'itd' ? 'time' : 'level'} difference`,
    x: AZIMUTH_AXIS,
    y:
      measure === 'itd'
        ? { label: 'ITD', unit: 'µs', decimals: 0, range: symmetricRange(values, 100) }
        : { label: 'ILD', unit: 'dB', range: symmetricRange(values, 3) },
    series,
  }
}
