import type { Ear, HrtfSet, HrtfView } from '../hrtf/hrtf-set'
import type { EqKernels } from '../stages/design/eq-kernels'
import type { Master } from './adm/master'
import type { FieldMatrix } from './ambisonics/field'
import type { DownmixGains, MonoGains } from './mix/channel-roles'
import type { AmbisonicFilters } from './ambisonics/filters'
import type { ArrayFilters } from './renderers/array/filters'
import type { LoudspeakerFilters } from './renderers/loudspeakers/filters'
import type { SceneFormat } from './renderers/scene/format'
import type { Placement } from './renderers/scene/placement'
import type { SceneSource } from './renderers/scene/scene'
import type { RoomFilters } from './room/room-filters'
import type { Source } from './sources/source'

/** How a file's channels become the programme's: an ADM master's are panned, and Ambisonics is brought to AmbiX. */
export type Conversion = Master | { readonly matrix: FieldMatrix }

/** What is played, as a description that any thread can open. */
export type SourcePlan = Pick<Source, 'sampleRateHz' | 'channels'> & {
  /** Tells one opening from the next, so that a file is read again, and a trial never starts sooner for being a repeat. */
  readonly serial?: number
  readonly conversion?: Conversion
} & (
    | { readonly kind: 'built-in'; readonly id: string }
    | { readonly kind: 'file'; readonly path: string }
    /** A mono file for each channel. */
    | { readonly kind: 'stems'; readonly paths: string[] }
    | { readonly kind: 'live' }
    /** A channel for each sound of a scene, after the channels of a ring's recording if there is one. */
    | { readonly kind: 'scene'; readonly recording?: string; readonly sounds: readonly SceneSound[] }
    /** Two channels for `sound`, then two for each of the `others`, which are as long. The mix chooses among them. */
    | { readonly kind: 'trial'; readonly sound: StereoSound; readonly others?: readonly StereoSound[] }
    /** One channel, repeated without end. */
    | { readonly kind: 'probe'; readonly samples: Float32Array }
  )

export type SceneSound = Pick<SceneSource, 'file' | 'startSeconds'>
export type StereoSound = Record<Ear, Float32Array>

/** Each placed channel is convolved with the set's responses for its direction. Only a set can cross threads. */
export interface DirectPlan {
  readonly kind: 'direct'
  readonly set: HrtfSet | HrtfView
}

/** A renderer's designed filters, at the source's rate and with every gain already in them. */
export type RendererFilters =
  | LoudspeakerFilters
  | AmbisonicFilters
  | { readonly kind: 'format'; readonly format: SceneFormat }
  | { readonly kind: 'array'; readonly filters: ArrayFilters }
  /** Each pair of the source's channels is the two ears. */
  | { readonly kind: 'binaural' }

export type RendererPlan = RendererFilters | DirectPlan

/** The monitor's switches, as they act on one source. What is absent is off. */
export interface Mix {
  /** For each channel, after solo and mute. */
  readonly silenced?: readonly boolean[]
  readonly mono?: readonly MonoGains[]
  /** Mono, for a source that has no loudspeaker channels to sum. */
  readonly sumEars?: boolean
  /** A plain stereo downmix takes the place of the renderer and the room. */
  readonly downmix?: readonly DownmixGains[]
}

/**
 * Everything between a source's channels and the two ears, as plain data. The device, a WAV file and exported
 * responses can differ only where their plans do.
 */
export interface RenderPlan<Renderer extends RendererPlan = RendererPlan> {
  /** Null is silence. */
  readonly renderer: Renderer | null
  /** Where each channel's sound is, unless the channels are loudspeakers. Null for one that is not heard. */
  readonly placements?: readonly (Placement | null)[] | null
  readonly room?: RoomFilters | null
  readonly mix?: Mix
  readonly headphoneEq?: EqKernels | null
}

export type ActivityKind = 'programme' | 'probe' | 'scene' | 'array' | 'test' | 'fit' | 'measure'

/** The two sets that the monitor switches between: with the stack, and without. */
export const SET_NAMES = ['personal', 'original'] as const
export type SetName = (typeof SET_NAMES)[number]

export function mapSets<Value>(make: (set: SetName) => Value): Record<SetName, Value> {
  return { personal: make('personal'), original: make('original') }
}
