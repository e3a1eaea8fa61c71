import { instantiate } from './compiled/convolver'
import type { Convolver, ConvolverOptions, FilterTaps } from './convolver-types'
import { MatrixConvolver } from './matrix-convolver'
import { SimdConvolver } from './simd-convolver'

export type * from './convolver-types'

/** There is one input for each pair of filters. Without WebAssembly SIMD, the twin on fft.js serves. */
export function createConvolver(filters: readonly FilterTaps[], options: ConvolverOptions): Convolver {
  const kernel = instantiate()
  return kernel ? new SimdConvolver(kernel, filters, options) : new MatrixConvolver(filters, options)
}
