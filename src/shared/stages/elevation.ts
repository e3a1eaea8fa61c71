import { z } from 'zod'
import bundled from '../../../resources/learned.json'
import { EARS, mapEars } from '../hrtf/hrtf-set'
import { FREQUENCIES_HZ, type Scale, SCALES } from '../models/elevation-bands'
import { ElevationRule } from '../models/elevation-rule'
import { type ElevationTable, elevationTableSchema, LOWEST_DEG } from '../models/elevation-table'
import { type Insight, insightFrequenciesHz } from './stack/insight'
import { curveDbAt, type GainCurve, RealGain } from './design/real-gain'
import { defineStage, type NumberSpec, numberParameter, unchanged } from './stack/stage'

export const BUNDLED_ELEVATION: ElevationTable = bundled.elevation

const BANDS: NumberSpec = { label: 'Bands', unit: '', min: 1, max: 256, step: 1, logarithmic: true }
/** The pinna's cues reach this high. */
const CUES_TOP_HZ = 10_000

/** Each band's triangle is drawn as high as the F-ratio's peak. */
export function bandsInsight(table: ElevationTable, { centresHz }: ElevationRule): Insight {
  const cutsHz = [FREQUENCIES_HZ[0], ...centresHz, FREQUENCIES_HZ[FREQUENCIES_HZ.length - 1]]
  const peak = Math.max(...table.fRatio)
  const triangles = centresHz.map((_, band) => ({
    name: band === 0 ? 'Bands' : '',
    role: 'faint' as const,
    x: cutsHz.slice(band, band + 3),
    y: [0, peak, 0],
  }))
  return {
    title: 'F-ratio and bands',
    x: { label: 'Frequency', unit: 'Hz', range: [200, 20_000], logarithmic: true },
    y: { label: 'F-ratio', unit: '' },
    curves: [...triangles, { name: 'F-ratio', x: FREQUENCIES_HZ.slice(), y: table.fRatio }],
  }
}

let last: { key: string; rule: ElevationRule } | undefined

/** A rule works out its rows as they are needed, and neither the shift nor an earlier stage changes them. */
function ruleFor(table: ElevationTable, scale: Scale, bands: number): ElevationRule {
  const key = JSON.stringify([table === BUNDLED_ELEVATION || table, scale, bands])
  if (last?.key !== key) last = { key, rule: new ElevationRule(table, scale, bands) }
  return last.rule
}

export const elevation = defineStage({
  type: 'elevation',
  role: 'enhance',
  title: 'Elevation',
  purpose: 'Moves every source up or down, for when the loudspeakers sound too high or too low.',
  parameters: {
    shiftDeg: numberParameter({ label: 'Shift', unit: '°', min: -135, max: 135, step: 1 })
      .default(0)
      .describe('How far every source moves; positive is up'),
    bands: z
      .number()
      .int()
      .min(BANDS.min)
      .max(BANDS.max)
      .meta({ ...BANDS })
      .default(24)
      .describe('The number of bands'),
    scale: z.enum(SCALES).default('f-ratio').describe('How the bands are spaced'),
    /** The table of a file from `auricle learn`. Without it, the bundled one. */
    model: elevationTableSchema.optional(),
  },
  prepare({ shiftDeg, bands, scale, model }, input) {
    const table = model ?? BUNDLED_ELEVATION
    const rule = ruleFor(table, scale, bands)
    const curvesAt = (index: number): Record<'left' | 'right', GainCurve> =>
      mapEars((ear) => ({
        frequenciesHz: rule.centresHz,
        gainsDb: rule.gainsDb(input.positions[index], shiftDeg, ear),
      }))
    const explain = (index: number): Insight[] => {
      const [x, gains] = [insightFrequenciesHz(input.sampleRateHz), curvesAt(index)]
      const curves = EARS.map((ear) => ({
        name: ear === 'left' ? 'Left' : 'Right',
        ear,
        x,
        y: curveDbAt(gains[ear], x),
      }))
      return [{ title: 'Gains', y: { label: 'Gain', unit: 'dB' }, curves }, bandsInsight(table, rule)]
    }
    if (shiftDeg === 0) return { ...unchanged(input), explain }

    const notices: string[] = []
    if (shiftDeg < LOWEST_DEG || shiftDeg > 90)
      notices.push(
        `The elevation rules reach from ${-LOWEST_DEG}° below to 90° above, so sources at ear height stop there.`,
      )
    if (input.sampleRateHz / 2 < CUES_TOP_HZ)
      notices.push(
        `This set ends at ${input.sampleRateHz / 2000} kHz, so it cannot carry all the cues of elevation.`,
      )
    const gain = new RealGain(input)
    return {
      taps: gain.taps,
      addedDelayFrames: gain.addedDelayFrames,
      notices,
      explain,
      evaluate(index) {
        const [pair, curves] = [input.pair(index), curvesAt(index)]
        return mapEars((ear) => gain.apply(pair[ear], curves[ear]))
      },
    }
  },
})
