/** From a few takes to the whole sphere: a target for the `fit` stage, and the head's size. */
import { addScaled, dot } from '../dsp/vectors'
import { nearestIndex } from '../hrtf/grid'
import type { HrtfView } from '../hrtf/hrtf-set'
import { pairAt } from '../hrtf/interpolation'
import { SPECTRUM_LENGTH } from '../models/fit/data'
import { Conditioning } from '../models/measured/conditioning'
import { interauralOf } from '../models/measured/itd'
import { meanItdUs, type MeasurePrior } from '../models/measured/prior'
import { measuredTargetOf } from '../models/measured/target'
import type { FitStage } from '../stages/fit'
import type { StageOf } from '../stages/stack/stage-list'
import { applyStack } from '../stages/stack/stack'
import { directSoundOf, levelsOverFlat, USUAL_WINDOW_MS } from './direct-sound'
import type { Take } from './take'

export const MOST_MISFIT = 1
const SHORT_WINDOW_MS = 1.5
const ITD_SCALE_RANGE = { min: 0.5, max: 2 }
/** Where a head's size shows, and correlations seldom slip a cycle. */
const SIZE_PROBES = [30, 45, 60, 75, 120, 135, 150].flatMap((azimuthDeg) =>
  [1, -1].map((side) => ({ azimuthDeg: side * azimuthDeg, elevationDeg: 0 })),
)

export interface MeasuredEars {
  readonly fit: FitStage
  /** Brings the source's delays to the listener's. */
  readonly headSize: StageOf<'head-size'>
  /**
   * `[ear][band]`: what the microphones heard beyond what the fitted set plays. It holds the ears' common resonance,
   * the microphones and the loudspeaker, and is the aim of this result's headphone EQ.
   */
  readonly commonDb: Float64Array
}

export interface Windowed {
  readonly takes: readonly Take[]
  readonly windowMs: number
  readonly misfit: number
  readonly conditioning: Conditioning
}

function levelsOf(takes: readonly Take[]): Float64Array {
  return Float64Array.from(takes.flatMap(({ levelsDb }) => [...levelsDb]))
}

/** Unless a window is given, a shorter one is tried where the usual one lets in a reflection. */
export function bestWindow(
  takes: readonly Take[],
  sampleRateHz: number,
  prior: MeasurePrior,
  givenMs?: number,
): Windowed {
  const conditioning = new Conditioning(prior, takes)
  const through = (windowMs: number): Windowed => {
    const cut = takes.map((take) => ({ ...take, ...directSoundOf(take.early, sampleRateHz, windowMs) }))
    return { takes: cut, windowMs, misfit: conditioning.misfitOf(levelsOf(cut)), conditioning }
  }
  const usual = through(givenMs ?? USUAL_WINDOW_MS)
  if (givenMs !== undefined || usual.misfit <= MOST_MISFIT) return usual
  const short = through(SHORT_WINDOW_MS)
  return short.misfit < usual.misfit ? short : usual
}

/** `itdScale` is against the population, and the stage scales the source, whose head has a size of its own. */
function headSizeFor(source: HrtfView, itdScale: number, prior: MeasurePrior): StageOf<'head-size'> {
  const indices = SIZE_PROBES.map((probe) => nearestIndex(source.positions, probe))
  const own = indices.map((index) => interauralOf(source.pair(index), source.sampleRateHz).itdUs)
  const wanted = indices.map((index) => itdScale * meanItdUs(prior, source.positions[index]))
  const scale = Math.max(
    ITD_SCALE_RANGE.min,
    Math.min(ITD_SCALE_RANGE.max, dot(own, wanted) / dot(own, own) || 1),
  )
  return { type: 'head-size', enabled: true, itdScale: Math.round(100 * scale) / 100 }
}

export function earsOf(
  { takes, misfit, conditioning }: Windowed,
  itdScale: number,
  prior: MeasurePrior,
  source: HrtfView,
): MeasuredEars {
  const fit: FitStage = {
    type: 'fit',
    enabled: true,
    trials: [],
    accepted: true,
    target: measuredTargetOf(conditioning, levelsOf(takes), prior.toneDb),
    measured: { directions: takes.length, misfit: Math.round(100 * misfit) / 100 },
  }
  // Against the set as it is played, since the stage moves the target's tone to make its diffuse field flat.
  const fitted = applyStack(source, [fit])
  const commonDb = new Float64Array(SPECTRUM_LENGTH)
  for (const take of takes) {
    addScaled(commonDb, take.levelsDb, 1 / takes.length)
    addScaled(commonDb, levelsOverFlat(pairAt(fitted, take), fitted.sampleRateHz), -1 / takes.length)
  }
  return { fit, headSize: headSizeFor(fitted, itdScale, prior), commonDb }
}
