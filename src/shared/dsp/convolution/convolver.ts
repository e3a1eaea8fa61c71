import { instantiate } from '../compiled/convolver'
import type { Convolver, ConvolverOptions, FilterTaps } from './convolver-types'
import { SimdConvolver } from './simd-convolver'

export type * from './convolver-types'

/** There is one input for each pair of filters. */
export function createConvolver(filters: readonly FilterTaps[], options: ConvolverOptions): Convolver {
  return new SimdConvolver(instantiate(), filters, options)
}
