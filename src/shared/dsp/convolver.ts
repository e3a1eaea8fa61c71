import type { Convolver, ConvolverOptions, FilterPair } from './convolver-types'
import { MatrixConvolver } from './matrix-convolver'

export type * from './convolver-types'

/** There is one input for each pair of filters. */
export function createConvolver(filters: readonly FilterPair[], options: ConvolverOptions): Convolver {
  return new MatrixConvolver(filters, options)
}
