import bundled from '../../../../resources/fit-prior.json'
import type { FitPrior } from './prior'

export const BUNDLED_PRIOR = bundled.fit as unknown as Required<FitPrior>

/** People's tones are alike within a decibel, so the bundled one serves a prior that was learned without. */
export function toneOf(prior: FitPrior = BUNDLED_PRIOR): readonly number[] {
  return prior.toneDb ?? BUNDLED_PRIOR.toneDb
}
