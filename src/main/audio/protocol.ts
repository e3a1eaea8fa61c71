import type { DeviceView, MeterView } from '../../shared/ipc/transport-views'
import type { LiveFormat } from '../../shared/render/sources/live/live-input'
import type { Routes } from '../../shared/render/sources/live/routes'
import type { ProjectProgramme } from '../../shared/project/project'
import type { MonitorFilters } from '../../shared/render/renderers/loudspeakers/filters'
import type { ChannelSwitches, ProgrammeSection } from '../../shared/render/programme-voice'
import type { HeadPose } from '../../shared/render/tracking/head-pose'
import type { TurnedSet } from '../../shared/render/tracking/head-turner'
import type { TurnGrid } from '../../shared/render/tracking/turn-grid'
import type { VoiceMessage } from '../../shared/render/transport-voice'
import type { EqKernels } from '../../shared/stages/design/eq-kernels'
import type { RoomFilters } from '../../shared/render/room/room-filters'
import type { VoiceKind } from './host/voice-kinds'

/** A host serves one stream for all its life. Another device, sample rate or buffer gets another host. */
export interface StreamSettings {
  /** Null is the system's default output. */
  readonly deviceName: string | null
  readonly sampleRateHz: number
  readonly bufferFrames: number
  /** Pair 1 is outputs 1 and 2. */
  readonly outputPair: number
  /** The input device to open too. */
  readonly live: (LiveFormat & { readonly deviceName: string | null }) | null
}

/**
 * `epoch` counts the commands that move or start the transport. The host's reports carry the last one that it saw,
 * so a report that crossed a newer command in the post can be told apart.
 */
export type HostCommand =
  | ({ type: 'open' } & StreamSettings)
  | { type: 'programme'; programme: ProjectProgramme; channels: number }
  | { type: 'filters'; filters: MonitorFilters }
  | { type: 'room'; filters: RoomFilters | null }
  | { type: 'voice'; kind: VoiceKind; setup: unknown }
  | { type: 'update'; message: VoiceMessage }
  | { type: 'pose'; pose: HeadPose }
  | { type: 'grid'; set: TurnedSet; grid: TurnGrid | null }
  | { type: 'routes'; routes: Routes }
  | { type: 'headphones'; kernels: EqKernels | null }
  | { type: 'controls'; volumeDb: number; loop: boolean; switches: ChannelSwitches[] }
  | { type: 'section'; sumEars: boolean; limiter: boolean; programme: ProgrammeSection | null }
  | { type: 'resetLoudness' }
  | { type: 'transport'; epoch: number; playing: boolean; seekSeconds?: number }
  /** Fades out, lets the queue drain, and answers `closed`. */
  | { type: 'close' }

export interface LiveLevels {
  readonly inputPeaks: number[]
  readonly latencyMs: number
  readonly driftPpm: number
  readonly dropouts: number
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
}

export type HostEvent =
  | { type: 'devices'; devices: Record<'input' | 'output', DeviceView[]> }
  /** Sent for as long as the device takes audio, playing or not, so it is also the host's heartbeat. */
  | ({ type: 'levels' } & Levels)
  /** The transport stopped by itself and rewound. `reason` is null at the programme's end. */
  | { type: 'stopped'; epoch: number; reason: string | null }
  | { type: 'failed'; reason: string }
  | { type: 'closed' }

export interface HostProcess {
  send(command: HostCommand): void
  kill(): void
}

export type ForkHost = (onEvent: (event: HostEvent) => void, onExit: () => void) => HostProcess
