import { energyOf, nextPowerOfTwo } from '../dsp/fft'
import { EARS, type Ear, type HrirPair } from '../hrtf/hrtf-set'
import type { CellResponses } from './cell-responses'
import { ClipConvolver } from './clip-convolver'
import { NO_GRADE } from './peaq/frame-selection'
import type { AnalysedReference, EarGrade, PeaqVersion } from './peaq/version'
import { workspace } from './peaq/workspace'

const REFERENCE_RMS = 10 ** (-26 / 20)
/** Rounding to 16 bits gives PEAQ the noise floor against which it measures bandwidth. */
const STEP = 1 / 32_768

/** Mono, at 48 kHz. */
export interface Clip {
  readonly name: string
  readonly samples: Float32Array
}

/** What is left of the memory for reference frames. Several graders can draw on one. */
export interface MemoryBudget {
  bytes: number
}

/** All that is known of one reference ear. The other ear's response belongs to it, because it shares the gain. */
interface ReferenceEar {
  readonly response: Float64Array
  readonly otherResponse: Float64Array
  gain: number | null
  analysed: AnalysedReference | null
  /** The latest two, since a symmetric set's mirrored loudspeakers share this entry. */
  results: { readonly response: Float64Array; readonly grade: EarGrade }[]
}

/**
 * Grades one clip, each ear as mono. Work is remembered by the responses' content, so a mirrored loudspeaker
 * of a symmetric set, or one that an edit did not touch, costs nothing.
 */
export class CellGrader {
  private readonly referenceBytes: number
  private readonly rendered: Float64Array
  /** The response whose plain convolution is in `rendered`, until that is scaled. */
  private convolved: Float64Array | null = null
  private convolver: ClipConvolver | null = null
  private references: ReferenceEar[] = []
  private spare: AnalysedReference | null = null

  constructor(
    private readonly clip: Clip,
    private readonly budget: MemoryBudget,
    private readonly version: PeaqVersion,
  ) {
    this.referenceBytes = version.referenceBytes(clip.samples.length)
    this.rendered = new Float64Array(clip.samples.length)
  }

  /** Forgets every reference ear that is not among these. */
  keepOnly(pairs: readonly HrirPair[]): void {
    this.references = this.references.filter((entry) => {
      const kept = pairs.some((pair) => EARS.some((ear) => matches(entry, pair, ear)))
      if (!kept && entry.analysed) this.budget.bytes += this.referenceBytes
      return kept
    })
  }

  grade({ reference, test }: CellResponses): Record<Ear, EarGrade> {
    const [left, right] = [this.entryFor(reference, 'left'), this.entryFor(reference, 'right')]
    const gain = (left.gain = right.gain = left.gain ?? this.gainFor(reference))
    return { left: this.gradeEar(left, test.left, gain), right: this.gradeEar(right, test.right, gain) }
  }

  private entryFor(pair: HrirPair, ear: Ear): ReferenceEar {
    const known = this.references.find((entry) => matches(entry, pair, ear))
    if (known) return known
    const entry = {
      response: pair[ear],
      otherResponse: otherOf(pair, ear),
      gain: null,
      analysed: null,
      results: [],
    }
    this.references.push(entry)
    return entry
  }

  private gainFor(reference: HrirPair): number {
    // The left ear is graded first, so it is convolved last.
    const right = energyOf(this.convolve(reference.right))
    const left = energyOf(this.convolve(reference.left))
    return REFERENCE_RMS / Math.sqrt((left + right) / (2 * this.rendered.length))
  }

  private gradeEar(reference: ReferenceEar, response: Float64Array, gain: number): EarGrade {
    if (!Number.isFinite(gain)) return { reason: NO_GRADE.silent }
    const known = reference.results.find((result) => sameResponse(result.response, response))
    if (known) return known.grade

    const analysed = reference.analysed ?? this.analyse(reference, gain)
    const grade = analysed.grade(
      sameResponse(reference.response, response) ? null : this.render(response, gain),
    )
    reference.results = [{ response, grade }, ...reference.results.slice(0, 1)]
    return grade
  }

  /** When memory runs out, later ears are not kept: with every ear read in turn, evicting would miss each time. */
  private analyse(reference: ReferenceEar, gain: number): AnalysedReference {
    const { version, budget, rendered } = this
    if (this.referenceBytes <= budget.bytes) {
      budget.bytes -= this.referenceBytes
      reference.analysed = version.newReference(rendered.length)
    }
    const analysed = reference.analysed ?? (this.spare ??= version.newReference(rendered.length))
    analysed.analyse(this.render(reference.response, gain))
    return analysed
  }

  /** Scaled and rounded, with no dither and no clipping. */
  private render(response: Float64Array, gain: number): Float64Array {
    const samples = this.convolve(response)
    workspace().quantise(samples, gain, STEP)
    this.convolved = null
    return samples
  }

  private convolve(response: Float64Array): Float64Array {
    if (this.convolved && sameResponse(this.convolved, response)) return this.rendered
    this.convolved = response
    const maxTaps = nextPowerOfTwo(response.length)
    if (this.convolver?.maxTaps !== maxTaps) this.convolver = new ClipConvolver(this.clip.samples, maxTaps)
    this.convolver.convolve(response, this.rendered)
    return this.rendered
  }
}

function otherOf(pair: HrirPair, ear: Ear): Float64Array {
  return ear === 'left' ? pair.right : pair.left
}

function matches(entry: ReferenceEar, pair: HrirPair, ear: Ear): boolean {
  return sameResponse(entry.response, pair[ear]) && sameResponse(entry.otherResponse, otherOf(pair, ear))
}

/** Trailing zeros make no difference. */
function sameResponse(a: Float64Array, b: Float64Array): boolean {
  if (a.length < b.length) return sameResponse(b, a)
  return a.every((value, tap) => value === (tap < b.length ? b[tap] : 0))
}
