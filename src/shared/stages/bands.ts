import type { z } from 'zod'
import { NEPERS_PER_DB } from '../dsp/decibels'
import { designLoops } from '../dsp/design-loops'
import { nextPowerOfTwo } from '../dsp/fft'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { raisedCosine } from '../dsp/windows'
import { type Direction, toVector } from '../hrtf/direction'
import { mapEars } from '../hrtf/hrtf-set'
import { CommonFilter, fadedOut } from './design/common-filter'
import { type Insight, insightFrequenciesHz } from './stack/insight'
import { defineStage, numberParameter, timesStrength } from './stack/stage'

export const BAND_NUMBERS = [1, 2, 3, 4, 5] as const
export const BAND_SIDES = ['front', 'back'] as const
/** The last band runs to Nyquist. Below the first, nothing changes. */
export const BAND_LOWER_EDGES_HZ = [225, 680, 2000, 6300, 10_900]
/** Each edge is a raised cosine this wide. */
const EDGE_OCTAVES = 0.5
/** Long enough to resolve the lowest edge. */
const KERNEL_SECONDS = 0.012

export type BandSide = (typeof BAND_SIDES)[number]
export type BandName = `${BandSide}${(typeof BAND_NUMBERS)[number]}`

function forEveryBand<T>(
  make: (side: BandSide, number: (typeof BAND_NUMBERS)[number]) => T,
): Record<BandName, T> {
  const entries = BAND_SIDES.flatMap((side) =>
    BAND_NUMBERS.map((number) => [`${side}${number}`, make(side, number)]),
  )
  return Object.fromEntries(entries) as Record<BandName, T>
}

/** Bands 1, 3 and 5 raised and the others lowered for the front, and the reverse for the back. */
export function alternatingBandsDb(gainDb: number): Record<BandName, number> {
  return forEveryBand((side, number) => ((number % 2 === 1) === (side === 'front') ? gainDb : 0 - gainDb))
}

export function largestBandDb(settings: Record<BandName, number>): number {
  return Math.max(...Object.values(forEveryBand((side, number) => Math.abs(settings[`${side}${number}`]))))
}

/** The side, and its share: in full within 45° of ahead or behind, and nothing in the plane through the ears. */
function sideAt(direction: Direction): { side: BandSide; weight: number } {
  const [ahead] = toVector(direction)
  return {
    side: ahead >= 0 ? 'front' : 'back',
    weight: raisedCosine(Math.asin(Math.abs(ahead)) / (Math.PI / 4)),
  }
}

function curveDb(
  settings: Record<BandName, number>,
  side: BandSide,
  frequenciesHz: ArrayLike<number>,
): Float64Array {
  const gainsDb = [0, ...BAND_NUMBERS.map((number) => settings[`${side}${number}`])]
  const edges = BAND_LOWER_EDGES_HZ.map((edgeHz) => Math.log2(edgeHz))
  return Float64Array.from(frequenciesHz).map((hz) => {
    const octaves = Math.log2(hz)
    let db = 0
    for (let band = 0; band < edges.length; band++)
      db += (gainsDb[band + 1] - gainsDb[band]) * raisedCosine((octaves - edges[band]) / EDGE_OCTAVES + 0.5)
    return db
  })
}

export const bands = defineStage({
  type: 'bands',
  role: 'enhance',
  title: 'Five bands',
  purpose: 'Gives front and back a five-band equaliser each, when you would rather tell them apart by ear.',
  parameters: forEveryBand((side, number): z.ZodDefault<z.ZodNumber> => {
    const label = `${side === 'front' ? 'Front' : 'Back'} band ${number}`
    const gain = numberParameter({ label, unit: 'dB', min: -24, max: 24, step: 0.1 })
    return gain
      .default(alternatingBandsDb(3)[`${side}${number}`])
      .describe(
        `The gain in dB from ${BAND_LOWER_EDGES_HZ[number - 1]} Hz, ${side === 'front' ? 'in front' : 'behind'}`,
      )
  }),
  atStrength: (settings, strength) =>
    forEveryBand((side, number) => timesStrength(settings[`${side}${number}`], strength)),
  prepare(settings, input) {
    const { sampleRateHz } = input
    const isFlat = largestBandDb(settings) === 0
    const kernelTaps = isFlat ? 1 : Math.ceil(KERNEL_SECONDS * sampleRateHz)
    const size = nextPowerOfTwo(3 * kernelTaps)
    const binsHz = new Float64Array(size / 2 + 1).map((_, bin) => (bin * sampleRateHz) / size)
    const curvesDb = { front: curveDb(settings, 'front', binsHz), back: curveDb(settings, 'back', binsHz) }
    const design = (side: BandSide, weight: number): CommonFilter => {
      const magnitude = designLoops().exp(curvesDb[side].slice(), weight * NEPERS_PER_DB)
      return new CommonFilter(fadedOut(minimumPhaseOf(magnitude, kernelTaps), 0.25), input.taps)
    }
    const inFull: Partial<Record<BandSide, CommonFilter>> = {}
    const filterAt = (direction: Direction): CommonFilter => {
      const { side, weight } = sideAt(direction)
      return weight === 1 ? (inFull[side] ??= design(side, 1)) : design(side, weight)
    }
    return {
      taps: input.taps + kernelTaps - 1,
      addedDelayFrames: 0,
      notices: BAND_LOWER_EDGES_HZ.flatMap((edgeHz, band) =>
        edgeHz < sampleRateHz / 2
          ? []
          : `Band ${band + 1} is too high for a set sampled at ${sampleRateHz} Hz.`,
      ),
      evaluate(index) {
        const pair = input.pair(index)
        if (isFlat) return pair
        const filter = filterAt(input.positions[index])
        return mapEars((ear) => filter.apply(pair[ear]))
      },
      explain(index): Insight[] {
        const x = insightFrequenciesHz(sampleRateHz)
        const { side, weight } = sideAt(input.positions[index])
        const curves = [
          { name: 'Front', role: 'reference', x, y: curveDb(settings, 'front', x) },
          { name: 'Back', role: 'faint', x, y: curveDb(settings, 'back', x) },
          { name: 'Here', x, y: curveDb(settings, side, x).map((db) => weight * db) },
        ] as const
        return [{ title: 'Gains', y: { label: 'Gain', unit: 'dB' }, curves }]
      },
    }
  },
})
