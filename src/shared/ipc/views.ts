import type { Direction } from '../hrtf/direction'
import type { Ear, HrirPair } from '../hrtf/hrtf-set'
import type { Project } from '../project/project'
import type { Readout } from '../quality/readout'
import type { MeterView, TransportView } from './transport-views'

/** Everything that the window shows. Main replaces one view at a time, and the window only reads. */
export interface Views {
  document: DocumentView
  source: SourceView
  /** The chosen direction. It follows every edit at once. */
  focus: FocusView | null
  /** Whole planes. They follow when the hand rests. */
  maps: MapsView | null
  quality: QualityView
  transport: TransportView
  meters: MeterView
  jobs: JobView[]
  notices: Notice[]
  preferences: Preferences
}

export type ViewName = keyof Views

export interface DocumentView {
  project: Project
  /** The file's name, or "Untitled". */
  name: string
  unsaved: boolean
  canUndo: boolean
  canRedo: boolean
}

export type SourceView =
  | { status: 'loading'; name: string }
  /** The project's source is missing, changed or unreadable. The `locateSource` intent mends it. */
  | { status: 'unavailable'; name: string; reason: string }
  | {
      status: 'ready'
      name: string
      convention: string
      sampleRateHz: number
      taps: number
      directions: Direction[]
      license: string
      warnings: string[]
    }

export interface EarResponses {
  responses: HrirPair
  /** At `FocusView.frequenciesHz`. */
  magnitudeDb: Record<Ear, Float32Array>
  /** Positive when the left ear leads. */
  itdSeconds: number
  /** Positive when the left ear is louder. */
  ildDb: number
}

export interface FocusView {
  direction: Direction
  /** False where the responses are interpolated. */
  measured: boolean
  sampleRateHz: number
  /** Evenly spaced on a logarithmic axis. */
  frequenciesHz: Float32Array
  original: EarResponses
  personal: EarResponses
  /** For each stage of the stack, in order, what it has to say about this set. */
  stageNotices: string[][]
}

export interface PlaneMap {
  /** Median plane: the polar angle, 0° ahead, 90° above, 180° behind. Horizontal: azimuth, −180° to 180°. */
  anglesDeg: number[]
  /** `[angle][frequency]`. NaN where the set has no measurement nearby. */
  magnitudeDb: Record<Ear, Float32Array[]>
}

export interface SetMaps {
  median: PlaneMap
  horizontal: PlaneMap
  /** At `horizontal.anglesDeg`. NaN where the set has no measurement nearby. */
  itdSeconds: number[]
  ildDb: number[]
}

export interface MapsView {
  frequenciesHz: Float32Array
  original: SetMaps
  personal: SetMaps
}

export interface QualityView {
  /** While `grading`, `readout` holds the cells finished so far, or is null. */
  status: 'waiting' | 'grading' | 'done' | 'failed'
  readout: Readout | null
  /** Why there is no grade, when `failed`. */
  reason: string | null
}

export interface JobView {
  id: number
  title: string
  fraction: number
}

export interface Notice {
  id: number
  kind: 'error' | 'warning' | 'success'
  text: string
}

export interface Preferences {
  theme: 'dark' | 'light'
}
