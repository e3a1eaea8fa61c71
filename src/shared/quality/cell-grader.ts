import { energyOf, nextPowerOfTwo } from '../dsp/fft'
import { EARS, type Ear, type HrirPair } from '../hrtf/hrtf-set'
import type { CellResponses } from './cell-responses'
import { ClipConvolver } from './clip-convolver'
import { DEFAULT_LEVEL_DB_SPL } from './peaq/bands'
import { BasicComparison, type BasicGrade } from './peaq/basic-comparison'
import { BASIC_FRAME_BYTES, BasicEar, type BasicFrame, basicFrames } from './peaq/basic-ear'
import { HOP_SAMPLES } from './peaq/fft-bands'
import { fftFrameCount } from './peaq/fft-ear-model'
import { NO_GRADE, type NoGrade } from './peaq/frame-selection'

const REFERENCE_RMS = 10 ** (-26 / 20)
/** Rounding to 16 bits gives PEAQ the noise floor against which it measures bandwidth. */
const STEPS = 32_768

/** Mono, at 48 kHz. */
export interface Clip {
  readonly name: string
  readonly samples: Float32Array
}

export type EarGrade = BasicGrade | NoGrade

/** What is left of the memory for reference frames. Several graders can draw on one. */
export interface MemoryBudget {
  bytes: number
}

/** All that is known of one reference ear. The other ear's response belongs to it, because it shares the gain. */
interface ReferenceEar {
  readonly response: Float64Array
  readonly otherResponse: Float64Array
  gain: number | null
  frames: BasicFrame[] | null
  /** The latest two, since a symmetric set's mirrored loudspeakers share this entry. */
  results: { readonly response: Float64Array; readonly grade: EarGrade }[]
}

/**
 * Grades one clip, each ear as mono. Work is remembered by the responses' content, so a mirrored loudspeaker
 * of a symmetric set, or one that an edit did not touch, costs nothing.
 */
export class CellGrader {
  private readonly frameCount: number
  /** The clip's length, and zeros up to the end of the last frame. */
  private readonly padded: Float64Array
  private readonly rendered: Float64Array
  private convolver: ClipConvolver | null = null
  private references: ReferenceEar[] = []
  private spareFrames: BasicFrame[] | null = null

  constructor(
    private readonly clip: Clip,
    private readonly budget: MemoryBudget,
  ) {
    this.frameCount = fftFrameCount(clip.samples.length)
    this.padded = new Float64Array((this.frameCount + 1) * HOP_SAMPLES)
    this.rendered = this.padded.subarray(0, clip.samples.length)
  }

  /** Forgets every reference ear that is not among these. */
  keepOnly(pairs: readonly HrirPair[]): void {
    this.references = this.references.filter((entry) => {
      const kept = pairs.some((pair) => EARS.some((ear) => matches(entry, pair, ear)))
      if (!kept && entry.frames) this.budget.bytes += this.frameCount * BASIC_FRAME_BYTES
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
      frames: null,
      results: [],
    }
    this.references.push(entry)
    return entry
  }

  private gainFor(reference: HrirPair): number {
    const [left, right] = EARS.map((ear) => energyOf(this.convolve(reference[ear])))
    return REFERENCE_RMS / Math.sqrt((left + right) / (2 * this.rendered.length))
  }

  private gradeEar(reference: ReferenceEar, response: Float64Array, gain: number): EarGrade {
    if (!Number.isFinite(gain)) return { reason: NO_GRADE.silent }
    const known = reference.results.find((result) => sameResponse(result.response, response))
    if (known) return known.grade

    const frames = reference.frames ?? this.analyse(reference, gain)
    const ear = sameResponse(reference.response, response) ? null : new BasicEar(DEFAULT_LEVEL_DB_SPL)
    if (ear) this.render(response, gain)
    const comparison = new BasicComparison(1)
    const referenceFrame = [frames[0]]
    const testFrame = ear ? basicFrames(1) : referenceFrame
    for (let hop = 0; hop < frames.length; hop++) {
      referenceFrame[0] = frames[hop]
      ear?.process(this.padded, hop, testFrame[0])
      comparison.add(referenceFrame, testFrame)
    }
    const grade = comparison.grade()
    reference.results = [{ response, grade }, ...reference.results.slice(0, 1)]
    return grade
  }

  /** When memory runs out, later ears are not kept: with every ear read in turn, evicting would miss each time. */
  private analyse(reference: ReferenceEar, gain: number): BasicFrame[] {
    const bytes = this.frameCount * BASIC_FRAME_BYTES
    if (bytes <= this.budget.bytes) {
      this.budget.bytes -= bytes
      reference.frames = basicFrames(this.frameCount)
    }
    const frames = reference.frames ?? (this.spareFrames ??= basicFrames(this.frameCount))
    const ear = new BasicEar(DEFAULT_LEVEL_DB_SPL)
    this.render(reference.response, gain)
    frames.forEach((frame, hop) => ear.process(this.padded, hop, frame))
    return frames
  }

  /** Scaled and rounded, with no dither and no clipping. */
  private render(response: Float64Array, gain: number): void {
    const samples = this.convolve(response)
    for (let t = 0; t < samples.length; t++) samples[t] = Math.floor(samples[t] * gain * STEPS + 0.5) / STEPS
  }

  private convolve(response: Float64Array): Float64Array {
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
