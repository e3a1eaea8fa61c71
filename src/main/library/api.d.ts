// The package's whole public interface. library.ts is checked against it, and it needs neither Node's types nor the DOM's.
import type { Checked } from './stage-check.js'
import type { ExportGrid, ExportTarget, FileUrl, StageParameters } from './generated.js'

export type { ExportGrid, ExportTarget, StageParameters }

/** A path, or a `file:` URL as an object or as text. */
export type Path = string | FileUrl

/** Two ears' impulse responses for many directions. Treat it as immutable. */
export interface HrtfSet {
  readonly sampleRateHz: number
  readonly taps: number
  /** Azimuth is positive to the left, elevation upwards. */
  readonly positions: readonly {
    readonly azimuthDeg: number
    readonly elevationDeg: number
    readonly radiusM: number
  }[]
  /** `[direction][ear][tap]`, the left ear first. */
  readonly responses: Float64Array
  /** SOFA's global attributes. */
  readonly metadata: Readonly<Record<string, string>>
}

export type StageType = keyof StageParameters

/** A stage as a project holds it: `{ type: 'cues', gainDb: 7 }`. Use this type to have a stored stack checked. */
export type TypedStage<Type extends StageType = StageType> = {
  [Each in Type]: { readonly type: Each; readonly enabled?: boolean } & {
    readonly [Key in keyof StageParameters[Each]]: StageParameters[Each][Key]
  }
}[Type]

/** Any stage, which may be known only when the program runs: an object, or text as `--stage` takes it. */
export type Stage = string | { readonly type: string; readonly [parameter: string]: unknown }

/** The same as `Stage`'s object, but a literal given for its `type` does not widen. */
type OpenStage = { readonly type: StageType | (string & {}); readonly [parameter: string]: unknown }

/** `TypedStage` gives an editor its completions, and `[]` keeps the stages of a list apart. */
type Stages = readonly (string | TypedStage | OpenStage)[] | []

export interface Options {
  /** Gets each warning as a sentence. The library prints nothing. */
  readonly onWarning?: (text: string) => void
  /** Gets the share that is done. It never falls, and ends at 1. */
  readonly onProgress?: (fraction: number) => void
  /** An `AbortSignal`. The call then rejects with its reason, and leaves any file as it was. */
  readonly signal?: { readonly aborted: boolean; readonly reason?: unknown }
}

/** What a file leaves unsaid. Unless given, its content decides, and a warning says how. */
export interface ReadOptions extends Options {
  /** Of spectra. In the standard sign a delay is exp(−jωt). */
  readonly phaseSign?: 'standard' | 'opposite'
  /** Of a WAV file. `pairs` is Impulcifer's FL FR FC BL BR SL SR, and `pairs-lfe` has an LFE pair fourth. */
  readonly speakerOrder?: 'hesuvi' | 'pairs' | 'pairs-lfe'
  /** What a WAV file holds after those. */
  readonly furtherPairs?: 'wides' | 'heights' | 'none'
}

export interface MixOptions extends Options {
  /** Such as `'5.1'`, `'ambix'` or `'fuma'`. Unless given, the file decides. A smaller layout folds the mix down. */
  readonly layout?: string
  /** The file's channel order, where it is not what the file says or Auricle assumes. */
  readonly map?: 'wav' | 'alsa' | 'bs2051' | 'protools'
  /** 0 unless given. */
  readonly gainDb?: number
  /** Applies the studio's loudness match and LFE balance. Unless given, the result is the plain sum. */
  readonly asHeard?: boolean
}

export interface RenderOptions extends MixOptions {
  /** A container's audio stream, from 0. Unless given, the one with most channels. */
  readonly stream?: number
  /** 32, the default, is float. Integer output that would clip is refused. */
  readonly bits?: 16 | 24 | 32
}

export interface Samples {
  readonly sampleRateHz: number
  /** Equally long, with full scale at 1. */
  readonly channels: readonly (Float32Array | Float64Array)[]
}

export interface Ears<Values> {
  readonly sampleRateHz: number
  readonly left: Values
  readonly right: Values
}

/** Each but `target`, `layout` and `stages` overrides the target's preset, as the flags of `auricle personalize` do. */
export interface ExportOptions<Given extends Stages = readonly Stage[]> extends Options {
  /** `'sofa'` unless given. */
  readonly target?: ExportTarget
  /** Applied first. Give them here, so that a headphone EQ and a fit are exported as the command line does it. */
  readonly stages?: Checked<Given>
  readonly rate?: number | 'source'
  readonly taps?: number | 'full' | 'power-of-two'
  /** A SOFA file's directions. A number is a regular grid's step in degrees. */
  readonly grid?: ExportGrid
  readonly gainDb?: number
  /** In place of `gainDb`: the level of the largest sample. */
  readonly peakDbfs?: number
  /** The loudspeakers of `convolver`, `equalizer-apo` and `libmysofa`. 7.1 unless given. */
  readonly layout?: string
}

export interface ExportPreset {
  readonly label: string
  readonly summary: string
  readonly extension: 'sofa' | 'wav'
  readonly rate: number | 'source'
  readonly taps: number | 'full' | 'power-of-two'
  readonly grid: ExportGrid
}

export interface Exported {
  readonly directions: number
  readonly taps: number
  readonly sampleRateHz: number
  readonly gainDb: number
  /** The path of the configuration or script that was written beside the file. */
  readonly companion: string | null
  /** What to type next, where the target has a command. */
  readonly command: string | null
  /** Limits of programs and headphones that the file was not made for. */
  readonly remarks: readonly string[]
}

export interface Grade {
  /** The lowest loudspeaker's grade: about 0 is imperceptible, −4 very annoying. */
  readonly odg: number
  /** The grade of unmodified PEAQ. */
  readonly rawOdg: number | null
}

/** Input that Auricle will not work on. The message is for the user. Its `name` is `'Refusal'`, or its subclass's. */
export class Refusal extends Error {}

/** A refusal of the call itself, such as an unknown stage or a value out of range. Its `name` is `'WrongCall'`. */
export class WrongCall extends Refusal {}

/** What each target of `exportSet` sets. */
export const EXPORT_PRESETS: Readonly<Record<ExportTarget, ExportPreset>>

/** Reads a SOFA or HeSuVi file or, with no path, the bundled MIT KEMAR. */
export function readSet(path?: Path, options?: ReadOptions): Promise<HrtfSet>

/** A new set, with the stages applied in order and recorded in its `History`. */
export function applyStages<Given extends Stages>(
  set: HrtfSet,
  stages: Checked<Given>,
  options?: Options,
): Promise<HrtfSet>

/** Predicts what the enhance stages cost in sound quality, as `auricle quality` does. Give the set from before them. */
export function grade<Given extends Stages>(
  set: HrtfSet,
  stages: Checked<Given>,
  options?: Options,
): Promise<Grade>

/** Copies of the two impulse responses. A measured direction comes back bit for bit, and any other is interpolated. */
export function responseAt(
  set: HrtfSet,
  direction: { readonly azimuthDeg: number; readonly elevationDeg?: number },
): Ears<Float64Array>

/** Streams a file, or its mono stems, through virtual loudspeakers into a binaural WAV file. The peak of silence is −Infinity. */
export function render(
  set: HrtfSet,
  input: Path | readonly Path[],
  outputPath: Path,
  options?: RenderOptions,
): Promise<{ layout: string; frames: number; peakDbfs: number }>

/** `render` in memory, at the input's rate and with the tail kept. Unless `layout` is given, the channel count decides. */
export function renderSamples(
  set: HrtfSet,
  input: Samples,
  options?: MixOptions,
): Promise<Ears<Float32Array> & { layout: string; frames: number; peakDbfs: number }>

/** Writes a SOFA file. A file that is already there is replaced whole, or not at all. */
export function writeSet(set: HrtfSet, path: Path, options?: Options): Promise<void>

/** Writes the set for a program, with its configuration or script, as `auricle personalize --target` does. */
export function exportSet<Given extends Stages>(
  set: HrtfSet,
  path: Path,
  options?: ExportOptions<Given>,
): Promise<Exported>
