import { createRequire } from 'node:module'
import { join } from 'node:path'
import { messageOf, Refusal } from '../../shared/refusal'
import { packageRoot } from '../files/resources'
import type { StreamSettings } from './host-protocol'

export interface OutputStream {
  start(): void
  /** Resolves once the queue has room for the block. If the device is lost, it never settles. */
  write(block: Buffer): Promise<unknown>
}

interface Addon {
  getDevices(): { id: number; name: string; maxOutputChannels: number; hostAPIName: string }[]
  create(options: { outOptions: Record<string, number | boolean> }): OutputStream
}

export interface OutputDevice {
  readonly id: number
  readonly name: string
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
      'Playback is off because the PortAudio addon is missing or will not load: install a C++ compiler and run "npm ci" again.',
    )
  }
}

/** Devices with two outputs or more. One that several host APIs offer is named with each API. */
export function listOutputs(): OutputDevice[] {
  const devices = loadAddon()
    .getDevices()
    .filter((device) => device.maxOutputChannels >= 2)
  return devices.map(({ id, name, hostAPIName }) => ({
    id,
    name: devices.some((other) => other.name === name && other.id !== id) ? `${name} (${hostAPIName})` : name,
  }))
}

/** A stereo stream of 32-bit floats, not yet started. */
export function openOutput(
  devices: OutputDevice[],
  { deviceName, sampleRateHz }: StreamSettings,
  { blockFrames, queueBlocks }: { blockFrames: number; queueBlocks: number },
): OutputStream {
  if (devices.length === 0) throw new Refusal('No audio output was found: connect one, then reconnect.')
  const deviceId =
    deviceName === null ? DEFAULT_DEVICE_ID : devices.find(({ name }) => name === deviceName)?.id
  if (deviceId === undefined)
    throw new Refusal(`The audio output "${deviceName}" is not connected: connect it or choose another.`)
  try {
    return loadAddon().create({
      outOptions: {
        deviceId,
        sampleRate: sampleRateHz,
        channelCount: 2,
        sampleFormat: FLOAT_32,
        framesPerBuffer: blockFrames,
        maxQueue: queueBlocks,
        closeOnError: false,
      },
    })
  } catch (error) {
    const device = deviceName === null ? 'The default audio output' : `The audio output "${deviceName}"`
    throw new Refusal(`${device} would not open at ${sampleRateHz} Hz (${messageOf(error)}): choose another.`)
  }
}
