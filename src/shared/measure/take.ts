/** What is kept of a recording. All of it is plain data. */
import type { HrirPair } from '../hrtf/hrtf-set'
import type { Fault } from './faults'
import type { NamedDirection } from './plans'

export interface SweepFigures {
  /** In the file, before any correction of drift. */
  readonly onsetFrame: number
  readonly peakToNoiseDb: number
  /** Harmonics 2 to 5 together, against the response. */
  readonly harmonicsDb: number
  readonly clippedSamples: number
}

export interface DirectSound {
  /** Positive when the left ear leads. */
  readonly itdUs: number
  /** Of the ears' cross-correlation. An inverted microphone puts it above 1. */
  readonly troughOverPeak: number
  /** `[ear][band]`, where a flat response is 0 dB. */
  readonly levelsDb: Float64Array
}

/** One sweep from a loudspeaker. */
export interface Take extends NamedDirection, SweepFigures, DirectSound {
  readonly file: string
  /** T30 in the 1 kHz octave. Null where there is no decay to measure. */
  readonly decayS: number | null
  /** Null unless the file repeats its first sweep. */
  readonly driftPpm: number | null
  /** Aligned, with its noise faded out, at the level of the recording. */
  readonly response: HrirPair
  /** Untouched, from `EARLY_LEAD_MS` before the onset, for trying another window. */
  readonly early: HrirPair
}

/** The headphones, put on once. */
export interface Seating {
  readonly file: string
  readonly driftPpm: number | null
  /** Left, then right. */
  readonly drivers: readonly SweepFigures[]
  /** Each driver at its own ear. */
  readonly response: HrirPair
}

export interface Recording {
  readonly file: string
  readonly sampleRateHz: number
  /** Empty for headphones, and where a fault left nothing to measure. */
  readonly takes: readonly Take[]
  readonly seating: Seating | null
  /** Those that show in this file alone. */
  readonly faults: readonly Fault[]
}
