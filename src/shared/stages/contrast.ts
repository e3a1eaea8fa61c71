import { z } from 'zod'
import { powerToDb } from '../dsp/decibels'
import { type Ear, EARS, type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { Refusal } from '../refusal'
import { BarkBands } from './design/bark-excitation'
import type { Insight, InsightCurve } from './stack/insight'
import { MIRROR_AXES, MIRROR_REACH_DEG, mirrorPartners, NO_MIRROR } from './design/mirror-partners'
import { RealGain } from './design/real-gain'
import { defineStage, numberParameter, timesStrength } from './stack/stage'

/** An energy ratio is its square root in amplitude. The paper applies it as it stands. */
export const CONTRAST_EXPONENTS = { gentle: 0.5, paper: 1 } as const

/** A band without energy, in either direction, says nothing and gets 0 dB. */
export function contrastGainsDb(
  own: readonly number[],
  mirror: readonly number[],
  { exponent, limitDb }: { exponent: number; limitDb: number },
): number[] {
  return own.map((excitation, band) => {
    const gainDb = 2 * exponent * powerToDb(excitation / mirror[band])
    return Number.isFinite(gainDb) ? Math.max(-limitDb, Math.min(limitDb, gainDb)) : 0
  })
}

/** No setting changes the input's excitations, and the stage before keeps its pairs. */
const excitations = new WeakMap<HrirPair, Record<Ear, number[]>>()

export const contrast = defineStage({
  type: 'contrast',
  role: 'enhance',
  title: 'Contrast',
  purpose: "Widens this set's own differences between front and back, or up and down, when you confuse them.",
  parameters: {
    axis: z.enum(MIRROR_AXES).default('front-back').describe('Which mirror image a direction is set against'),
    exponent: numberParameter({ label: 'Exponent', unit: '', min: 0, max: 2, step: 0.01 })
      .default(CONTRAST_EXPONENTS.gentle)
      .describe("The strength; 1 is the paper's"),
    limitDb: numberParameter({ label: 'Limit', unit: 'dB', min: 0, max: 100, step: 0.5 })
      .default(12)
      .describe('The largest boost or cut'),
    ears: z.enum(['each', 'both']).default('each').describe('A curve for each ear, or one for both'),
  },
  atStrength: ({ exponent }, strength) => ({ exponent: timesStrength(exponent, strength) }),
  prepare(settings, input) {
    const partners = mirrorPartners[settings.axis](input.positions)
    const hasMirror = (index: number): boolean => partners[index] !== NO_MIRROR && partners[index] !== index
    const wanted = `${settings.axis.replace('-', '/')} mirror within ${MIRROR_REACH_DEG}°`
    if (!partners.some((_, index) => hasMirror(index)))
      throw new Refusal(
        `The contrast stage has nothing to compare: no direction of this set has another as its ${wanted}.`,
      )
    const alone = partners.filter((partner) => partner === NO_MIRROR).length
    const bands = new BarkBands(input.sampleRateHz, input.taps)
    const filter = new RealGain(input)
    const x = bands.middlesHz

    function excitationsAt(index: number): Record<Ear, number[]> {
      const pair = input.pair(index)
      const each = excitations.get(pair) ?? mapEars((ear) => bands.excitationOf(pair[ear]))
      excitations.set(pair, each)
      return settings.ears === 'each'
        ? each
        : mapEars(() => each.left.map((left, band) => left + each.right[band]))
    }

    function gainsAt(index: number): Record<Ear, number[]> {
      if (!hasMirror(index)) return mapEars(() => x.map(() => 0))
      const [own, mirror] = [excitationsAt(index), excitationsAt(partners[index])]
      return mapEars((ear) => contrastGainsDb(own[ear], mirror[ear], settings))
    }

    function curvesOf(levelsDb: Record<Ear, number[]>, role: 'result' | 'reference'): InsightCurve[] {
      const isMirror = role === 'reference'
      if (settings.ears === 'both')
        return [{ name: isMirror ? 'Mirror' : 'Both ears', role, x, y: levelsDb.left }]
      const names = isMirror ? { left: 'Mirror', right: '' } : { left: 'L', right: 'R' }
      return EARS.map((ear) => ({ name: names[ear], ear, role, x, y: levelsDb[ear] }))
    }

    function excitationDbAt(index: number): Record<Ear, number[]> {
      const powers = excitationsAt(index)
      return mapEars((ear) => powers[ear].map((power) => (power > 0 ? powerToDb(power) : NaN)))
    }

    return {
      taps: filter.taps,
      addedDelayFrames: filter.addedDelayFrames,
      notices:
        alone === 0
          ? []
          : [
              `${alone} of ${partners.length} directions ${alone === 1 ? 'has' : 'have'} no ${wanted}, and so no added contrast.`,
            ],
      evaluate(index) {
        const [pair, gainsDb] = [input.pair(index), gainsAt(index)]
        return mapEars((ear) => filter.apply(pair[ear], { frequenciesHz: x, gainsDb: gainsDb[ear] }))
      },
      explain: (index): Insight[] => [
        {
          title: 'Excitation',
          y: { label: 'Excitation', unit: 'dB' },
          curves: [
            ...(hasMirror(index) ? curvesOf(excitationDbAt(partners[index]), 'reference') : []),
            ...curvesOf(excitationDbAt(index), 'result'),
          ],
        },
        { title: 'Gains', y: { label: 'Gain', unit: 'dB' }, curves: curvesOf(gainsAt(index), 'result') },
      ],
    }
  },
})
