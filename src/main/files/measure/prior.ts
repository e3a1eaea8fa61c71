import type { MeasurePrior } from '../../../shared/models/measured/prior'
import { readLearned } from '../learned-file'
import { resourcePath } from '../resources'

let bundled: MeasurePrior | undefined

/** Read from disk and never imported, so that only measuring pays for its 1.4 MB. */
export function bundledMeasurePrior(): MeasurePrior {
  bundled ??= readLearned(resourcePath('measure-prior.json')).measure
  if (!bundled) throw new Error("The measurement's prior is missing. Install Auricle again.")
  return bundled
}
