import { z } from 'zod'
import {
  CONE_LENGTH,
  FIT_BANDS,
  FIT_LATERALS_DEG,
  FIT_POLARS_DEG,
  MEDIAN_CONE,
  SPECTRUM_LENGTH,
} from './data'
import { pack, PACKED, unpack } from './packing'

/** One ear on one cone: `[polar][band]`. */
export const TABLE_LENGTH = FIT_POLARS_DEG.length * FIT_BANDS
export const MAX_COMPONENTS = 64
const CONES = FIT_LATERALS_DEG.length

const tableSchema = z.tuple([
  z.number().min(0).max(10),
  z
    .string()
    .regex(PACKED)
    .refine(({ length }) => length === TABLE_LENGTH || length === 2 * TABLE_LENGTH),
])
/** A step in dB and the packed multiples of it. */
type Table = z.output<typeof tableSchema>

/** The left ear's table at each of `FIT_LATERALS_DEG`. The right ear's is its mirror image. */
const earSchema = z.array(tableSchema).length(CONES)

/** A listener is the mean plus each component times a standard normal weight. */
export const fitPriorSchema = z.strictObject({
  subjects: z.int().min(1),
  /** The subjects' mean `toneGapDb`. Version 1 of the fit learned none. */
  toneDb: z.array(z.number().min(-100).max(100)).length(FIT_BANDS).optional(),
  mean: earSchema,
  /** Strongest first. `sign` multiplies the right ear: −1 for a way in which a person's two ears differ. */
  components: z.array(z.strictObject({ sign: z.literal([1, -1]), ear: earSchema })).max(MAX_COMPONENTS),
})
export type FitPrior = z.output<typeof fitPriorSchema>

/** `ear` is `[lateral][polar][band]`. The median plane, which the answers are weighed against, is always fine. */
export function packEar(ear: Float64Array, fine: boolean): Table[] {
  return FIT_LATERALS_DEG.map((_, cone) => {
    const table = ear.subarray(cone * TABLE_LENGTH, (cone + 1) * TABLE_LENGTH)
    const digits = fine || cone === MEDIAN_CONE ? 2 : 1
    const peakDb = table.reduce((peak, db) => Math.max(peak, Math.abs(db)), 0)
    const stepDb = Math.ceil((1e4 * peakDb) / (64 ** digits / 2 - 1) + 1e-3) / 1e4
    return [stepDb, pack(table, stepDb, digits)]
  })
}

/** The prior on one cone. Every array is `[polar][ear][band]`. */
export interface ConePrior {
  readonly mean: Float64Array
  readonly components: readonly Float64Array[]
}

function bothEars(ear: readonly Table[], cone: number, sign: number): Float64Array {
  const levelsDb = new Float64Array(CONE_LENGTH)
  for (const [side, [stepDb, text]] of [ear[cone], ear[CONES - 1 - cone]].entries()) {
    const table = unpack(text, side === 0 ? stepDb : sign * stepDb, text.length === TABLE_LENGTH ? 1 : 2)
    for (let row = 0; row < FIT_POLARS_DEG.length; row++)
      levelsDb.set(
        table.subarray(row * FIT_BANDS, (row + 1) * FIT_BANDS),
        row * SPECTRUM_LENGTH + side * FIT_BANDS,
      )
  }
  return levelsDb
}

export function conePrior(prior: FitPrior, cone: number): ConePrior {
  return {
    mean: bothEars(prior.mean, cone, 1),
    components: prior.components.map(({ ear, sign }) => bothEars(ear, cone, sign)),
  }
}

/** The listener with these weights. Missing weights are 0. */
export function listenerOf({ mean, components }: ConePrior, weights: ArrayLike<number>): Float64Array {
  const levels = mean.slice()
  for (let k = 0; k < Math.min(components.length, weights.length); k++) {
    const [component, weight] = [components[k], weights[k]]
    for (let at = 0; at < levels.length; at++) levels[at] += weight * component[at]
  }
  return levels
}

/** The mean over a cone's polar angles: `[ear][band]`. */
export function meanAroundCone(coneDb: Float64Array): Float64Array {
  const meanDb = new Float64Array(SPECTRUM_LENGTH)
  const rows = coneDb.length / SPECTRUM_LENGTH
  for (let at = 0; at < coneDb.length; at++) meanDb[at % SPECTRUM_LENGTH] += coneDb[at] / rows
  return meanDb
}
