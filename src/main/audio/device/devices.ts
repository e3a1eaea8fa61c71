import type { DeviceView, Side } from '../../../shared/ipc/transport-views'
import { Refusal } from '../../../shared/refusal'
import { type Device, HOST_APIS } from './driver'
import { mayBePulseAudio, pulseAudioHasOneClock } from './sound-server'

const FEWEST_CHANNELS = { input: 1, output: 2 }

export interface ListedDevice {
  readonly device: Device
  readonly view: DeviceView
}

/**
 * One side's devices, each with a name of its own. WASAPI's come first: PortAudio's own default on Windows is MME,
 * which is three times as late.
 */
export function listSide(devices: readonly Device[], side: Side): ListedDevice[] {
  const rank = ({ hostApi }: Device): number => (hostApi === HOST_APIS.wasapi ? 0 : 1)
  const usable = devices
    .filter(({ channels }) => channels[side] >= FEWEST_CHANNELS[side])
    .sort((first, second) => rank(first) - rank(second))
  const defaultDevice = usable.find(({ isDefault }) => isDefault[side])
  return usable.map((device) => {
    const { hostApi } = device
    const namesakes = usable.filter(({ name }) => name === device.name)
    const place = namesakes.filter((other) => other.hostApi === hostApi).indexOf(device)
    const label = place === 0 ? device.name : `${device.name} #${place + 1}`
    const name = namesakes.every((other) => other.hostApi === hostApi) ? label : `${label} (${hostApi})`
    const view = {
      name,
      label,
      hostApi,
      channels: device.channels[side],
      isDefault: device === defaultDevice,
    }
    return { device, view }
  })
}

/**
 * The devices to try for a stored name. A name gains and loses its host API as other devices come and go. For null,
 * each host API's default, with that of `preferredHostApi` first.
 */
export function candidatesFor(
  listed: readonly ListedDevice[],
  side: Side,
  name: string | null,
  preferredHostApi?: string,
): ListedDevice[] {
  if (listed.length === 0) throw new Refusal(`No audio ${side} was found: connect one.`)
  if (name === null) {
    const rank = ({ view }: ListedDevice): number => (view.hostApi === preferredHostApi ? 0 : 1)
    const defaults = listed.filter(({ device }) => device.isDefault[side]).sort((a, b) => rank(a) - rank(b))
    if (defaults.length > 0) return defaults
    throw new Refusal(`The system has no default audio ${side} that Auricle can use: choose one.`)
  }
  const found =
    listed.find(({ view }) => view.name === name) ??
    listed.find(({ view }) => [view.label, `${view.label} (${view.hostApi})`].includes(name))
  if (!found) throw new Refusal(`The audio ${side} "${name}" is not connected: connect it or choose another.`)
  return [found]
}

/** WASAPI lists an interface's inputs and outputs apart, as "Line In (Interface)" and "Speakers (Interface)". */
export function isOneDevice(input: Device, output: Device): boolean {
  if (input.id === output.id) return !mayBePulseAudio(input) || pulseAudioHasOneClock()
  const adapterOf = ({ name, hostApi }: Device): string | undefined =>
    hostApi === HOST_APIS.wasapi ? /\((?:[^()]|\([^()]*\))+\)$/.exec(name)?.[0] : undefined
  const adapter = adapterOf(input)
  return adapter !== undefined && adapter === adapterOf(output) && input.sampleRateHz === output.sampleRateHz
}
