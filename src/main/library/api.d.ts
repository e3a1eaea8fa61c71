// The package's whole public interface. library.ts is checked against it, and it imports nothing.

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

/** As `--stage` takes it, such as `'cues:gainDb=7'`, or as a project holds it: `{ type: 'cues', gainDb: 7 }`. */
export type Stage = string | { readonly type: string; readonly [parameter: string]: unknown }

export interface Options {
  /** Gets each warning as a sentence. The library prints nothing. */
  readonly onWarning?: (text: string) => void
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

export interface RenderOptions extends Options {
  /** Such as `'5.1'`, `'ambix'` or `'fuma'`. Unless given, the file decides. A smaller layout folds the mix down. */
  readonly layout?: string
  /** The file's channel order, where it is not what the file says or Auricle assumes. */
  readonly map?: 'wav' | 'alsa' | 'bs2051' | 'protools'
  /** A container's audio stream, from 0. Unless given, the one with most channels. */
  readonly stream?: number
  /** 0 unless given. */
  readonly gainDb?: number
  /** 32, the default, is float. Integer output that would clip is refused. */
  readonly bits?: 16 | 24 | 32
}

export interface Grade {
  /** The lowest loudspeaker's grade: about 0 is imperceptible, −4 very annoying. */
  readonly odg: number
  /** The grade of unmodified PEAQ. */
  readonly rawOdg: number | null
}

/** Input that Auricle will not work on. The message is one sentence for the user. */
export class Refusal extends Error {}

/** Reads a SOFA or HeSuVi file or, with no path, the bundled MIT KEMAR. */
export function readSet(path?: string, options?: ReadOptions): Promise<HrtfSet>

/** A new set, with the stages applied in order and recorded in its `History`. */
export function applyStages(set: HrtfSet, stages: readonly Stage[], options?: Options): Promise<HrtfSet>

/** Predicts what the enhance stages cost in sound quality, as `auricle quality` does. Give the set from before them. */
export function grade(set: HrtfSet, stages: readonly Stage[], options?: Options): Promise<Grade>

/** Streams a file, or its mono stems, through virtual loudspeakers into a binaural WAV file. The peak of silence is −Infinity. */
export function render(
  set: HrtfSet,
  input: string | readonly string[],
  outputPath: string,
  options?: RenderOptions,
): Promise<{ layout: string; frames: number; peakDbfs: number }>

/** Writes a SOFA file. A file that is already there is replaced whole, or not at all. */
export function writeSet(set: HrtfSet, path: string): Promise<void>
