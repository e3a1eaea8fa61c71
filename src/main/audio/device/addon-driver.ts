import type { Side } from '../../../shared/ipc/transport-views'
import {
  type Device,
  type Driver,
  FLOAT_32,
  INPUT_QUEUE_BLOCKS,
  type Latency,
  type Stream,
  type StreamRequest,
} from './driver'

interface AddonStream {
  start(): void
  /** Each gives the device's complaint, if it has made one since the last. A read then has no samples. */
  write(samples: Buffer): Promise<string | undefined>
  read(bytes: number): Promise<{ buf?: Buffer; err?: string }>
  quit(how: 'ABORT'): Promise<void>
}

/** naudiodon's compiled part. */
export interface Addon {
  getDevices(): {
    id: number
    name: string
    maxInputChannels: number
    maxOutputChannels: number
    defaultSampleRate: number
    hostAPIName: string
  }[]
  getHostAPIs(): { HostAPIs: { defaultInput: number; defaultOutput: number }[] }
  create(options: Record<string, Record<string, number | boolean>>): AddonStream
}

const bytesOf = (samples: Float32Array): Buffer =>
  Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength)

function listDevices(addon: Addon): Device[] {
  const apis = addon.getHostAPIs().HostAPIs
  return addon.getDevices().map(({ id, name, ...device }) => ({
    id,
    name,
    hostApi: device.hostAPIName,
    channels: { input: device.maxInputChannels, output: device.maxOutputChannels },
    sampleRateHz: device.defaultSampleRate,
    isDefault: {
      input: apis.some((api) => api.defaultInput === id),
      output: apis.some((api) => api.defaultOutput === id),
    },
  }))
}

function open(addon: Addon, request: StreamRequest, latency: Latency | null): Stream {
  const options = (side: Side, key: string, maxQueue: number): Parameters<Addon['create']>[0] =>
    request[side]
      ? {
          [key]: {
            deviceId: request[side].device.id,
            channelCount: request[side].channels,
            sampleRate: request.sampleRateHz,
            sampleFormat: FLOAT_32,
            framesPerBuffer: request.blockFrames,
            maxQueue,
            // Here this closes nothing. It makes the addon report an xrun, instead of printing it.
            closeOnError: true,
          },
        }
      : {}
  const stream = addon.create({
    ...options('input', 'inOptions', INPUT_QUEUE_BLOCKS),
    ...options('output', 'outOptions', request.queueLength),
  })
  let xrun = false
  return {
    latency,
    start: async () => stream.start(),
    async read(into): Promise<void> {
      const { buf, err } = await stream.read(into.byteLength)
      if (err !== undefined) {
        xrun = true
        into.fill(0)
      } else if (buf?.copy(bytesOf(into)) !== into.byteLength) throw new Error('its stream ended')
    },
    async write(samples): Promise<void> {
      if (await stream.write(bytesOf(samples))) xrun = true
    },
    takeXrun(): boolean {
      const happened = xrun
      xrun = false
      return happened
    },
    close: () => stream.quit('ABORT'),
  }
}

/**
 * PortAudio through naudiodon's addon, whose callback takes from its queue without running any JavaScript. The addon
 * keeps a stream's latency to itself, so `latencyOf` asks PortAudio for that of a stream like it.
 */
export function addonDriver(addon: Addon, latencyOf: (request: StreamRequest) => Latency | null): Driver {
  return {
    name: 'addon',
    listDevices: () => listDevices(addon),
    open: (request) => open(addon, request, latencyOf(request)),
  }
}
