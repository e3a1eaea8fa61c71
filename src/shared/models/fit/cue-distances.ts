/** How far sounds lie from the rows of a listener's cone under both theories, and the gradients of that. */
import { type Exports, instantiate } from '../../dsp/compiled/fit'
import type { Kernel } from '../../dsp/kernel'
import { CONE_LENGTH, FIT_BANDS, FIT_POLARS_DEG, MAX_FIT_TRIALS, SPECTRUM_LENGTH } from './data'
import { type ConePrior, MAX_COMPONENTS } from './prior'

const ROWS = FIT_POLARS_DEG.length
/** The rising slopes of both ears, then their levels less each ear's mean. Bands out of hearing hold 0. */
const CUES = 2 * SPECTRUM_LENGTH
const ALL_CUES = (ROWS + MAX_FIT_TRIALS) * CUES
/** For each sound and row: the left ear's slopes, the right ear's, and the levels. */
export const DISTANCES = 3
const ALL_DISTANCES = MAX_FIT_TRIALS * ROWS * DISTANCES

/** Places in the kernel's memory, counted in floats. */
class Memory {
  readonly kernel: Kernel<Exports> = instantiate()
  /** The rows', then the sounds', then the gradients by both. */
  readonly cues = this.floats(2 * ALL_CUES)
  readonly distances = this.floats(2 * ALL_DISTANCES)
  readonly byDistance = this.floats(ALL_DISTANCES)
  readonly cone = this.floats(CONE_LENGTH)
  readonly components = this.floats(MAX_COMPONENTS * CONE_LENGTH)
  prior: ConePrior | null = null

  private floats(count: number): number {
    return this.kernel.allocate(4 * count) / 4
  }
}

let shared: Memory | undefined

function memoryWith(prior?: ConePrior): Memory {
  const memory = (shared ??= new Memory())
  if (!prior || memory.prior === prior) return memory
  for (const [k, component] of prior.components.entries())
    memory.kernel.f32.set(component, memory.components + k * CONE_LENGTH)
  memory.prior = prior
  return memory
}

/** `listenerOf`, quickly and in single precision. */
export function coneAt(prior: ConePrior, weights: ArrayLike<number>): Float64Array {
  const { kernel, cone, components } = memoryWith(prior)
  kernel.f32.set(prior.mean, cone)
  for (let k = 0; k < prior.components.length; k++)
    kernel.exports.addScaled(4 * cone, 4 * (components + k * CONE_LENGTH), CONE_LENGTH, weights[k])
  return new Float64Array(kernel.f32.subarray(cone, cone + CONE_LENGTH))
}

/** A gradient by a cone's levels, as one by the components' weights. */
export function byComponents(prior: ConePrior, byLevel: Float64Array): number[] {
  const { kernel, cone, components } = memoryWith(prior)
  kernel.f32.set(byLevel, cone)
  return prior.components.map((_, k) =>
    kernel.exports.dot(4 * cone, 4 * (components + k * CONE_LENGTH), CONE_LENGTH),
  )
}

const NO_OFFSET = new Float64Array(FIT_BANDS)

/** Each use overwrites the last: call `gradients` straight after `between`. */
export class CueDistances {
  private sounds = 0

  constructor(readonly bands: number) {}

  /** `[sound][row][distance]`. `offsetDb` is added to both ears of every sound. */
  between(rowsDb: Float64Array, soundsDb: Float64Array, offsetDb: Float64Array = NO_OFFSET): Float64Array {
    const { kernel, cues, distances } = memoryWith()
    this.sounds = soundsDb.length / SPECTRUM_LENGTH
    this.storeCues(rowsDb, NO_OFFSET, cues)
    this.storeCues(soundsDb, offsetDb, cues + ROWS * CUES)
    kernel.exports.distances(4 * cues, ROWS, 4 * (cues + ROWS * CUES), this.sounds, 4 * distances)
    return kernel.f64.subarray(distances / 2, distances / 2 + this.sounds * ROWS * DISTANCES)
  }

  /** To be filled before `gradients`, laid out as the distances are. */
  get byDistance(): Float32Array {
    const { kernel, byDistance } = memoryWith()
    return kernel.f32.subarray(byDistance, byDistance + this.sounds * ROWS * DISTANCES)
  }

  gradients(): { byRows: Float64Array; bySounds: Float64Array } {
    const { kernel, cues, byDistance } = memoryWith()
    const sounds = cues + ROWS * CUES
    kernel.f32.fill(0, cues + ALL_CUES, sounds + ALL_CUES)
    kernel.exports.distanceGradients(4 * cues, ROWS, 4 * sounds, this.sounds, 4 * byDistance, 4 * ALL_CUES)
    return { byRows: this.byLevels(cues, ROWS), bySounds: this.byLevels(sounds, this.sounds) }
  }

  private storeCues(levelsDb: Float64Array, offsetDb: Float64Array, start: number): void {
    const [{ f32 }, { bands }] = [memoryWith().kernel, this]
    f32.fill(0, start, start + 2 * levelsDb.length)
    for (let ear = 0, from = 0; from < levelsDb.length; ear++, from += FIT_BANDS) {
      const slopes = start + (ear >> 1) * CUES + (ear & 1) * FIT_BANDS
      let sumDb = levelsDb[from] + offsetDb[0]
      for (let band = 1, belowDb = sumDb; band < bands; band++) {
        const db = levelsDb[from + band] + offsetDb[band]
        f32[slopes + band] = (db - belowDb + Math.abs(db - belowDb)) / 2
        sumDb += db
        belowDb = db
      }
      const meanDb = sumDb / bands
      for (let band = 0; band < bands; band++)
        f32[slopes + SPECTRUM_LENGTH + band] = levelsDb[from + band] + offsetDb[band] - meanDb
    }
  }

  /** Differences of cues have no mean, so neither has their gradient, and removing the mean changes nothing in it. */
  private byLevels(start: number, spectra: number): Float64Array {
    const [{ f32 }, { bands }] = [memoryWith().kernel, this]
    const byLevel = new Float64Array(spectra * SPECTRUM_LENGTH)
    for (let ear = 0, to = 0; to < byLevel.length; ear++, to += FIT_BANDS) {
      const slopes = start + (ear >> 1) * CUES + (ear & 1) * FIT_BANDS
      for (let band = bands - 1, above = 0; band >= 0; band--) {
        // A comparison used as a number: a branch here is mispredicted half of the time.
        const bySlope = f32[slopes + ALL_CUES + band] * +(f32[slopes + band] > 0)
        byLevel[to + band] = f32[slopes + ALL_CUES + SPECTRUM_LENGTH + band] + bySlope - above
        above = bySlope
      }
    }
    return byLevel
  }
}
