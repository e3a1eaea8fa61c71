import type { DeviceView, MeterView, Side, StreamView } from '../../shared/ipc/transport-views'
import type { AutomaticBuffers, MonitorSettings } from '../../shared/project/monitor'
import type { RendererPlan, SetName, SourcePlan, StereoSound } from '../../shared/render/plan'
import type { PlayoutPlan } from '../../shared/render/playout'
import type { RoomFilters } from '../../shared/render/room/room-filters'
import type { LiveFormat } from '../../shared/render/sources/live/live-input'
import type { Routes } from '../../shared/render/sources/live/routes'
import type { HeadPose } from '../../shared/render/tracking/head-pose'
import type { TurnGrid } from '../../shared/render/tracking/turn-grid'

/** A host keeps these for all its life. Another device, sample rate or choice of buffer gets another host. */
export interface StreamSettings {
  /** Null is the system's default output. */
  readonly deviceName: string | null
  /** The programme's. The device may run at another. */
  readonly sampleRateHz: number
  readonly bufferFrames: MonitorSettings['bufferFrames']
  /** As they stood when the host began. It lengthens them itself. */
  readonly automaticBuffers: AutomaticBuffers
  /** Pair 1 is outputs 1 and 2. */
  readonly outputPair: number
  /** The input device to open too. */
  readonly live: (LiveFormat & { readonly deviceName: string | null }) | null
  /** With these the host measures: it has a recorder in the graph's place, and `live` only names the input device. */
  readonly microphones?: Microphones
}

/** The left and the right ear's inputs, counted from 0. */
export type Microphones = readonly [left: number, right: number]

export interface RecordingRequest {
  readonly id: number
  readonly sound: StereoSound
  /** The recording begins within a block of this frame's going to the device, and may outlast the sound. */
  readonly recordFromFrame: number
  readonly recordFrames: number
}

/** It has no `sound` if none was asked for, or after a dropout. */
export interface Recorded {
  readonly id: number
  readonly sound?: StereoSound
  /** How far into the recording the dropout was noticed. */
  readonly dropoutSeconds?: number
}

/** All that a host plays by. Both sets are there, so that a switch between them sends one word. */
export type HostState = Omit<PlayoutPlan, 'renderer' | 'room'> & {
  readonly source: SourcePlan | null
  readonly routes: Routes
  readonly heard: SetName
} & Readonly<
    Record<`${SetName}Renderer`, RendererPlan | null> &
      Record<`${SetName}Room`, RoomFilters | null> &
      Record<`${SetName}Grid`, TurnGrid | null>
  >

export const SILENT_HOST_STATE: HostState = {
  source: null,
  placements: null,
  mix: {},
  loop: { enabled: false, region: null },
  loudnessWeights: null,
  headphoneEq: null,
  output: { volumeDb: 0, limiter: false },
  routes: null,
  heard: 'personal',
  personalRenderer: null,
  originalRenderer: null,
  personalRoom: null,
  originalRoom: null,
  personalGrid: null,
  originalGrid: null,
}

/**
 * `epoch` counts the commands that move or start the transport. The host's reports carry the last one that it saw,
 * so a report that crossed a newer command in the post can be told apart.
 */
export type HostCommand =
  | ({ type: 'open' } & StreamSettings)
  /** The slots that have changed. A new host gets them all. */
  | { type: 'state'; changes: Partial<HostState> }
  | { type: 'pose'; pose: HeadPose }
  | { type: 'resetLoudness' }
  | { type: 'transport'; epoch: number; playing: boolean; seekSeconds?: number }
  /** For a host that measures. Null stops. */
  | { type: 'record'; request: RecordingRequest | null }
  /** Fades out, lets the queue drain, and answers `closed`. */
  | { type: 'close' }

export interface LiveLevels {
  readonly inputPeaks: number[]
  readonly latencyMs: number
  readonly driftPpm: number
}

export interface Levels {
  readonly epoch: number
  readonly positionSeconds: number
  /** Linear, since the last report. */
  readonly peaks: [number, number]
  readonly channelPeaks: number[]
  readonly lateBlocks: number
  readonly loudness?: MeterView['loudness']
  readonly limiterDb?: number
  readonly live?: LiveLevels
  /** From a host that measures: left and right, linear, since the last report. */
  readonly microphonePeaks?: number[]
}

export type HostEvent =
  | { type: 'devices'; devices: Record<Side, DeviceView[]> }
  /** Sent again whenever the host has opened the devices anew. */
  | { type: 'opened'; stream: StreamView }
  /** The live input runs only at this rate. The host does no more, and waits to be replaced by one for that rate. */
  | { type: 'inputRate'; sampleRateHz: number }
  /** Sent for as long as the device takes audio, playing or not, so it is also the host's heartbeat. */
  | ({ type: 'levels' } & Levels)
  /** The transport stopped by itself and rewound. `reason` is null at the programme's end. */
  | { type: 'stopped'; epoch: number; reason: string | null }
  | ({ type: 'recorded' } & Recorded)
  | { type: 'failed'; reason: string }
  | { type: 'closed' }

export interface HostProcess {
  send(command: HostCommand): void
  kill(): void
}

export type ForkHost = (onEvent: (event: HostEvent) => void, onExit: () => void) => HostProcess
