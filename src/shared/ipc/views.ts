import type { TargetId } from '../export/targets'
import type { ComparedFocus, SetDifference } from '../hrtf/compare'
import type { Assumption } from '../hrtf/reading'
import type { Direction } from '../hrtf/direction'
import type { Focus, SetMaps } from '../hrtf/plot-data'
import type { Run } from '../listening/run'
import type { SwitchedEq } from '../project/heard-eq'
import type { MonitorSettings } from '../project/monitor'
import type { Project } from '../project/project'
import type { CellDetails } from '../quality/details'
import type { Readout } from '../quality/readout'
import type { ObjectTracks } from '../render/adm/tracks'
import type { Alternative } from '../render/assumptions'
import type { Layout } from '../render/layouts'
import type { Insight } from '../stages/stack/insight'
import type { ArrayView } from './array-view'
import type { BudgetView } from './budget-view'
import type { FitView } from './fit-page'
import type { MeasureView } from './measure-page'
import type { PredictionView, RankingView } from './predict-page'
import type { ProbeView } from './probe-view'
import type { ScenePlotsView, SceneView } from './scene-page'
import type { SetsView } from './sets-view'
import type { PresetView } from './stack-intents'
import type { TestView } from './test-page'
import type { TrackingView } from './tracking-view'
import type { MeterView, TransportView } from './transport-views'

export type { SetMaps } from '../hrtf/plot-data'

/** Everything that the window shows. Main replaces one view at a time, and the window only reads. */
export interface Views {
  document: DocumentView
  history: HistoryView
  /** The project's finished listening tests, oldest first. They are apart, so that an edit never sends them. */
  runs: Run[]
  monitor: MonitorSettings
  headphones: HeadphonesView
  source: SourceView
  /** The chosen direction. It follows every edit at once. */
  focus: FocusView | null
  /** Whole planes. They follow once the edits pause. */
  maps: MapsView | null
  quality: QualityView
  budget: BudgetView
  array: ArrayView
  /** Null until a listener is chosen. */
  prediction: PredictionView | null
  ranking: RankingView
  sets: SetsView
  presets: PresetView[]
  probe: ProbeView
  /** Null until a cell of the quality table is chosen. */
  details: DetailsView | null
  /** The page on show, if it is one that main works for only while it is seen. */
  page: string | null
  exports: ExportsView
  scene: SceneView
  scenePlots: ScenePlotsView
  tracking: TrackingView
  test: TestView
  fit: FitView
  measure: MeasureView
  /** The in-ear microphones' peaks in dBFS, about 30 times a second while measuring. */
  microphones: Record<'left' | 'right', number>
  transport: TransportView
  meters: MeterView
  /** Null unless the plan is on show and the programme is an ADM master. */
  objects: ObjectTracks | null
  jobs: JobView[]
  notices: Notice[]
  preferences: Preferences
}

export type ViewName = keyof Views

export interface DocumentView {
  project: Omit<Project, 'listening' | 'leftTests'>
  /** The file's name, or "Untitled". */
  name: string
  unsaved: boolean
  canUndo: boolean
  canRedo: boolean
}

/** The names of the edits that Undo and Redo would act on. */
export type HistoryView = Record<'undo' | 'redo', string | null>

/** The machine's headphone EQs. */
export interface HeadphonesView {
  names: string[]
  chosen: SwitchedEq | null
  /** Their own, apart from the project's. */
  history: HistoryView
}

export interface ExportsView {
  /** That dialog opens at each new count. */
  request: { readonly count: number; readonly dialog: 'export' | 'room-export' | 'exported' | 'bounce' }
  /** The last export since the project was opened. */
  written: { readonly target: TargetId; readonly files: string; readonly command: string | null } | null
  /** Of the project's programme, whatever has the headphones. */
  programmeLayout?: Layout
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
      hasHeadphoneEq: boolean
      /** The types of the stages that it was exported with, if it is an export. */
      bakedStages: string[]
      assumptions: Assumption[]
      /** Without the assumptions' own. */
      warnings: string[]
    }

export interface FocusView extends Focus {
  /** For each stage of the stack, in order, what it has to say about this set. */
  stageNotices: string[][]
  /** Of the stage that the `explainStage` intent named. */
  insights: Insight[]
  /** The second set, raised by `gainDb` to the source's level. `here` is null where it has no measurement nearby. */
  compared?: { name: string; gainDb: number; here: ComparedFocus | null }
}

export interface MapsView {
  frequenciesHz: Float32Array
  original: SetMaps
  personal: SetMaps
  /** `difference` is null if the two sets share no direction. */
  compared?: SetMaps & { name: string; difference: SetDifference | null }
}

export interface DetailsView {
  cell: { clip: string; direction: Direction }
  /** While `busy`, `details` are the last ones shown, or null. */
  busy: boolean
  details: CellDetails | null
  reason: string | null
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
  /** Other ways to read the programme, each for the `readProgrammeAs` intent. */
  alternatives?: readonly Alternative[]
}

export interface Preferences {
  theme: 'dark' | 'light'
}
