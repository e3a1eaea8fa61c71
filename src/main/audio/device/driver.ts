// The one interface to a sound system. Samples are 32-bit floats, as `[frame][channel]`.
import type { Side } from '../../../shared/ipc/transport-views'

/** PortAudio's names for the host APIs that need a rule of their own. */
export const HOST_APIS = {
  alsa: 'ALSA',
  coreAudio: 'Core Audio',
  jack: 'JACK Audio Connection Kit',
  wasapi: 'Windows WASAPI',
} as const

export interface Device {
  readonly id: number
  /** As the system gives it, so two may share one. */
  readonly name: string
  readonly hostApi: string
  readonly channels: Readonly<Record<Side, number>>
  /** The rate that it is set to, or PortAudio's guess where the host API does not say. */
  readonly sampleRateHz: number
  /** Within its host API. */
  readonly isDefault: Readonly<Record<Side, boolean>>
}

/** With both sides the stream is duplex: one clock, and a block in for every block out. */
export interface StreamRequest extends Partial<Record<Side, { device: Device; channels: number }>> {
  readonly sampleRateHz: number
  /** What the device gives and takes at a time. */
  readonly blockFrames: number
  /** How many writes may wait for the device. */
  readonly queueLength: number
}

/** In seconds, from the converter to the stream and from the stream to the converter. */
export type Latency = Readonly<Record<Side, number>>

/** Once the device is lost, no promise of a stream ever settles. */
export interface Stream {
  /** Null if the driver cannot tell. */
  readonly latency: Latency | null
  start(): Promise<void>
  /** Waits for the next block. */
  read(into: Float32Array): Promise<void>
  /** Takes a block, or an equal part of one. Resolves once that is in the queue. */
  write(samples: Float32Array): Promise<void>
  /** Whether the device has reported an underflow or an overflow since the last call. */
  takeXrun(): boolean
  /** Drops what is queued. */
  close(): Promise<void>
}

export interface Driver {
  readonly name: 'addon' | 'koffi'
  listDevices(): Device[]
  /** Throws if the device will not take the request. */
  open(request: StreamRequest): Stream
}

export const FLOAT_32 = 1
/** Input is taken as fast as it comes, so this adds no delay. */
export const INPUT_QUEUE_BLOCKS = 64
