import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { DeviceView } from '../../../shared/ipc/transport-views'
import { messageOf, Refusal } from '../../../shared/refusal'
import { packageRoot } from '../../files/resources'

/** If the device is lost, neither `write` nor `read` ever settles. */
export interface Stream {
  start(): void
  /** Resolves once the queue has room. The device's callback waits for as many writes as fill its block. */
  write(samples: Buffer): Promise<unknown>
  read(bytes: number): Promise<{ buf: Buffer }>
}

interface Addon {
  getDevices(): {
    id: number
    name: string
    maxInputChannels: number
    maxOutputChannels: number
    hostAPIName: string
  }[]
  create(options: Record<string, Record<string, number | boolean>>): Stream
}

type Side = 'input' | 'output'

export interface Device extends DeviceView {
  readonly id: number
}

export interface StreamRequest {
  /** Null is the system's default. */
  readonly deviceName: string | null
  readonly channels: number
  readonly sampleRateHz: number
  readonly blockFrames: number
  /** In writes for an output, and in blocks for an input. */
  readonly queueLength: number
}

/** What the DSP thread needs of a sound system. */
export interface Driver {
  listDevices(): Record<Side, Device[]>
  /** A stream of 32-bit floats, not yet started. */
  openStream(side: Side, devices: Device[], request: StreamRequest): Stream
}

const FLOAT_32 = 1
const DEFAULT_DEVICE_ID = -1

/** The package's own entry loads a crash handler that does not work in Electron, so take the addon directly. */
function loadAddon(): Addon {
  try {
    return createRequire(join(packageRoot(), 'package.json'))(
      'naudiodon/build/Release/naudiodon.node',
    ) as Addon
  } catch {
    throw new Refusal(
      'Playback is off because the PortAudio addon is missing or will not load: install a C++ compiler and install Auricle again.',
    )
  }
}

/** An output needs two channels or more. A device that several host APIs offer is named with each API. */
function listDevices(): Record<Side, Device[]> {
  const all = loadAddon().getDevices()
  const list = (key: 'maxInputChannels' | 'maxOutputChannels', fewest: number): Device[] =>
    all
      .filter((device) => device[key] >= fewest)
      .map(({ id, name, hostAPIName, [key]: channels }, _, devices) => ({
        id,
        channels,
        name: devices.some((other) => other.name === name && other.id !== id)
          ? `${name} (${hostAPIName})`
          : name,
      }))
  return { input: list('maxInputChannels', 1), output: list('maxOutputChannels', 2) }
}

function openStream(side: Side, devices: Device[], request: StreamRequest): Stream {
  const { deviceName, channels, sampleRateHz } = request
  if (devices.length === 0) throw new Refusal(`No audio ${side} was found: connect one.`)
  const subject = deviceName === null ? `The default audio ${side}` : `The audio ${side} "${deviceName}"`
  const device = devices.find(({ name }) => name === deviceName)
  if (deviceName !== null && !device)
    throw new Refusal(`${subject} is not connected: connect it or choose another.`)
  if (device && device.channels < channels)
    throw new Refusal(
      `${subject} has ${device.channels} channels, not ${channels}: choose ${side === 'input' ? 'fewer inputs' : 'a lower pair'} in Monitor.`,
    )
  try {
    return loadAddon().create({
      [side === 'input' ? 'inOptions' : 'outOptions']: {
        deviceId: device?.id ?? DEFAULT_DEVICE_ID,
        sampleRate: sampleRateHz,
        channelCount: channels,
        sampleFormat: FLOAT_32,
        framesPerBuffer: request.blockFrames,
        maxQueue: request.queueLength,
        closeOnError: false,
      },
    })
  } catch (error) {
    throw new Refusal(
      `${subject} would not open with ${channels} channels at ${sampleRateHz} Hz (${messageOf(error)}): choose another.`,
    )
  }
}

export const portAudio: Driver = { listDevices, openStream }
