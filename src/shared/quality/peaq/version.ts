import type { NoGrade } from './frame-selection'
import type { Grade, Network } from './network'

export type EarGrade = Grade<string> | NoGrade

/** One mono reference, analysed once and compared with many test signals. Signals are only read, never kept. */
export interface AnalysedReference {
  /** Replaces what was analysed before. */
  analyse(reference: Float64Array): void
  /** Null compares the reference with itself. */
  grade(test: Float64Array | null): EarGrade
}

/** What the readout needs of a version of PEAQ. Signals are at 48 kHz, and play at the default level. */
export interface PeaqVersion {
  /** It must have an input named EHSB. */
  readonly network: Network<string>
  /** The memory that a reference of so many samples holds. */
  referenceBytes(samples: number): number
  /** Room for a reference of so many samples. */
  newReference(samples: number): AnalysedReference
}
