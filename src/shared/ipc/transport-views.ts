import type { Loudness } from '../dsp/meters/loudness-meter'
import type { Direction } from '../hrtf/direction'
import type { BufferFrames } from '../project/buffer-sizes'
import type { Field } from '../render/ambisonics/field'
import type { Layout } from '../render/layouts'

export interface ChannelView {
  /** FL, FR, FC, LFE and so on. */
  label: string
  /** Null for LFE. */
  direction: Direction | null
  solo: boolean
  mute: boolean
}

export interface ProgrammeView {
  /** The id of a built-in piece, `file`, `live`, or `activity` while the Lab or a session has the headphones. */
  id: string
  name: string
  layout: string
  /** As the source describes itself, before the channel map. Only a programme of loudspeakers has one. */
  sourceLayout?: Layout
  /** Where the programme is Ambisonics. Its `channels` are then AmbiX's, and have no direction. */
  field?: Pick<Field, 'name' | 'order'>
  /** Before an ADM master is panned, or Ambisonics converted. */
  fileChannels?: number
  /** That layout's order is a guess. */
  isOrderAssumed?: boolean
  /** Where a container has several audio streams. */
  streams?: { titles: string[]; chosen: number }
  durationSeconds: number
  /** In the file's order. */
  channels: ChannelView[]
}

export type Side = 'input' | 'output'

export interface DeviceView {
  /** What the settings store. No other device of its side has it. */
  name: string
  /** Its name within its host API. */
  label: string
  hostApi: string
  channels: number
  isDefault: boolean
}

/** The devices as they were opened. */
export interface StreamView {
  /** How PortAudio is reached. */
  driver: 'addon' | 'koffi'
  output: DeviceView
  input: DeviceView | null
  isDuplex: boolean
  /** The sound is converted where the two differ. */
  programmeRateHz: number
  sampleRateHz: number
  bufferFrames: BufferFrames
  /** From the renderer to the stream. */
  queueMs: number
  /** What the streams report of themselves, the input's included. Null if the driver cannot tell. */
  deviceMs: number | null
}

export interface LiveView {
  /** Each of the device's inputs, before the routing matrix. */
  inputPeakDbfs: number[]
  /** From input to output, with the stream's `deviceMs`. */
  latencyMs: number
  /** Positive when the input's clock is the faster. */
  driftPpm: number
}

export interface TransportView {
  /** `unavailable` means that there is no PortAudio, or the device is missing or lost. */
  device: { status: 'starting' | 'ready' } | { status: 'unavailable'; reason: string }
  /** Absent until an audio host has looked. */
  devices?: Record<Side, DeviceView[]>
  /** Absent while no device is open. */
  stream?: StreamView
  builtInProgrammes: { id: string; name: string }[]
  programme: ProgrammeView | null
  /** The project's programme, if it cannot be had. The `locateProgramme` intent mends it. */
  missing?: { name: string; reason: string }
  /** True once the device, the programme and the filters are all there. */
  canPlay: boolean
  playing: boolean
  /** Never `downmix` or `other` unless the programme has the headphones. */
  heard: 'original' | 'personal' | 'downmix' | 'other'
  /** The name of the set in Compare, while it can be heard as `other`. */
  other: string | null
}

/** Sent about 30 times a second during playback, and once after each seek or stop. */
export interface MeterView {
  positionSeconds: number
  /** Left and right, after the volume. −Infinity in silence. */
  peakDbfs: [number, number]
  /** Stays on until the `clearClip` intent. */
  clipped: boolean
  /** Each programme channel, before solo and mute. */
  channelPeakDbfs: number[]
  /** Dropouts while playing: the output or the disk fell behind, or live input ran dry or was skipped. */
  lateBlocks: number
  loudness?: { programme?: Loudness; headphones: Loudness }
  /** How far the limiter is turning the sound down, and the most since `clearClip`. Neither is negative. */
  limiterDb?: number
  mostLimiterDb?: number
  live?: LiveView
}
