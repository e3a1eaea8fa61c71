import { z } from 'zod'
import type { Direction } from '../hrtf/direction'
import type { Ear } from '../hrtf/hrtf-set'
import { MOST_DEVICE_CHANNELS } from '../project/live-input'

const nothing = z.undefined()
const channel = z.int().min(1).max(MOST_DEVICE_CHANNELS)

export const COUNTDOWN_RANGE_SECONDS = { min: 1, max: 20 } as const
/** Where the microphones' peaks should lie: well above the noise, with room for the ear that faces the loudspeaker. */
export const GOOD_PEAK_DBFS = { min: -30, max: -12 } as const

/** How this machine is wired for measuring. Channels count from 1, and a null device is the system's default. */
export const wiringSchema = z.object({
  loudspeakerDevice: z.string().nullable(),
  loudspeakerOutput: channel,
  inputDevice: z.string().nullable(),
  leftInput: channel,
  rightInput: channel,
  countdownSeconds: z.int().min(COUNTDOWN_RANGE_SECONDS.min).max(COUNTDOWN_RANGE_SECONDS.max),
})
export type Wiring = z.output<typeof wiringSchema>

export const FIRST_WIRING: Wiring = {
  loudspeakerDevice: null,
  loudspeakerOutput: 1,
  inputDevice: null,
  leftInput: 1,
  rightInput: 2,
  countdownSeconds: 8,
}

export const measureChoiceSchema = z.object({
  directions: z.literal([3, 7, 11, 14]),
  /** The least that a sweep lasts. */
  sweepSeconds: z.number().min(1).max(20),
})

export const MEASURED_RESULTS = ['room', 'headphones', 'ears'] as const
export type MeasuredResult = (typeof MEASURED_RESULTS)[number]

export const MEASURE_STEPS = ['wiring', 'sides', 'level', 'takes', 'headphone-level', 'seatings'] as const
export type MeasureStep = (typeof MEASURE_STEPS)[number]

export type EarCurves = Record<Ear, Float32Array> & { x: Float32Array }

export interface TakeReport {
  /** A refused recording cannot be used. */
  faults: { refuses: boolean; text: string }[]
  /** Null where no response could be had. `spectrum` is dB over Hz, and `decay` dB over ms. */
  plots: { spectrum: EarCurves; decay: EarCurves } | null
  figures: { peakToNoiseDb: number; harmonicsDb: number; itdUs: number | null } | null
}

export interface TakeView {
  file: string
  /** Of the loudspeaker, as the listener has it. Null for a seating of the headphones. */
  direction: Direction | null
  title: string
  instruction: string
  /** A `stale` take was made at another level than the present one. */
  status: 'waiting' | 'good' | 'warned' | 'refused' | 'stale'
  report: TakeReport | null
}

export interface LevelView {
  levelDbfs: number
  /** What the microphones took of the last test sweep at this level. */
  peakDbfs: Record<Ear, number> | null
  advice: string | null
  canRaise: boolean
  canLower: boolean
  /** That of the takes so far, if it is another and can be gone to. */
  earlierDbfs: number | null
}

export interface MeasureSessionView {
  step: MeasureStep
  folder: string
  message: string | null
  canContinue: boolean
  /** Any key stops it. */
  running: { phase: 'level' | 'countdown' | 'sweep' | 'checking' | 'tones'; secondsLeft: number } | null
  /** The microphone to rub next, and whether the other one answered. Null once both have. */
  sides: { ear: Ear; isCrossed: boolean } | null
  level: LevelView
  /** Of this step: the poses, or the seatings. */
  takes: TakeView[]
  /** The take under way, or else the one to take next. */
  current: string | null
  /** The one that was checked last. */
  checked: string | null
}

export interface ResultView {
  /** Why this folder cannot give it. */
  problem: string | null
  isInUse: boolean
  notes: string[]
  /** In dB over Hz. */
  plot: (EarCurves & { title: string }) | null
}

export interface MeasurementView {
  folder: string
  status: 'working' | 'done' | 'failed'
  swapsEars: boolean
  /** Why it failed, or else its warnings. */
  faults: TakeReport['faults']
  results: Record<MeasuredResult, ResultView> | null
}

export interface MeasureView {
  wiring: Wiring
  session: MeasureSessionView | null
  waiting: { folder: string; done: number; total: number } | null
  measurement: MeasurementView | null
}

export const measureSessionIntentSchemas = {
  setWiring: wiringSchema.partial(),
  continueMeasuring: nothing,
  backInMeasuring: nothing,
  /** Changes the level by one step, and plays one short sweep. */
  tryLevel: z.object({ change: z.enum(['none', 'louder', 'quieter', 'earlier']) }),
  /** Records that take, and then each that is still wanted. */
  recordTakes: z.object({ file: z.string().max(100) }),
  /** For when a microphone or a gain has moved. The files stay until new takes replace them. */
  forgetTakes: nothing,
  stopMeasuring: nothing,
  /** No way of ending removes a recording. */
  endMeasuring: z.object({ how: z.enum(['finish', 'later', 'abandon']) }),
} as const

const result = z.object({ result: z.enum(MEASURED_RESULTS) })

export const measureIntentSchemas = {
  /** Asks where to make the recordings' folder. */
  startMeasuring: measureChoiceSchema,
  resumeMeasuring: nothing,
  ...measureSessionIntentSchemas,
  /** Asks for a folder of recordings. */
  openMeasurement: nothing,
  closeMeasurement: nothing,
  swapMeasuredEars: z.object({ swapped: z.boolean() }),
  applyMeasured: result,
  /** Sets up a blind test of a result against the project without it. */
  testMeasured: result,
} as const
