import type { Side } from '../../../shared/ipc/transport-views'
import type { BufferFrames } from '../../../shared/project/buffer-sizes'
import { messageOf, Refusal } from '../../../shared/refusal'
import type { StreamSettings } from '../protocol'
import { type Pacing, pacingOf } from '../stream-settings'
import { candidatesFor, isOneDevice, type ListedDevice } from './devices'
import { type Device, type Driver, HOST_APIS, type Stream } from './driver'

/** These run at the rate that the device is set to. Asked for another, they refuse, or convert at an unknown quality. */
const KEEP_THEIR_RATE: readonly string[] = [HOST_APIS.wasapi, HOST_APIS.coreAudio, HOST_APIS.jack]
const COMMON_RATES_HZ = [48_000, 44_100]

/** One side of an open stream. */
export interface Port extends ListedDevice {
  readonly stream: Stream
  readonly sampleRateHz: number
  /** What the stream carries, which may be more than was asked for, or for an input fewer. */
  readonly channels: number
  readonly bufferFrames: BufferFrames
  readonly pacing: Pacing
}

/** The two share their stream if they are one device. */
export interface Ports {
  readonly output: Port
  readonly input: Port | null
}

type Wish = ListedDevice & { readonly channels: number }

function ratesOf({ hostApi, sampleRateHz }: Device, wantedHz: number): number[] {
  const first = KEEP_THEIR_RATE.includes(hostApi) ? sampleRateHz : wantedHz
  return [...new Set([first, wantedHz, sampleRateHz, ...COMMON_RATES_HZ])]
}

/** Tries each rate with the wanted channels and with all of the device's. WASAPI passes only all of them untouched. */
function openAny<Sides extends Side>(
  driver: Driver,
  wishes: Record<Sides, Wish>,
  wantedHz: number,
  bufferFrames: BufferFrames,
): Record<Sides, Port> {
  const sides = Object.keys(wishes) as Sides[]
  const each = <Value>(valueOf: (side: Sides) => Value): Record<Sides, Value> =>
    Object.fromEntries(sides.map((side) => [side, valueOf(side)])) as Record<Sides, Value>
  const { device, view, channels } = wishes[sides[0]]
  const problems: string[] = []
  for (const sampleRateHz of ratesOf(device, wantedHz))
    for (const takesAll of device.hostApi === HOST_APIS.wasapi ? [true, false] : [false, true]) {
      const pacing = pacingOf(bufferFrames, sampleRateHz)
      const { blockFrames, sliceFrames, queueFrames } = pacing
      // A duplex stream is paced by its input, so its writes need never wait.
      const queueLength = (queueFrames + (sides.length - 1) * blockFrames) / sliceFrames
      const ends = each((side) => ({
        ...wishes[side],
        ...(takesAll && { channels: wishes[side].view.channels }),
      }))
      try {
        const stream = driver.open({ ...ends, sampleRateHz, blockFrames, queueLength })
        return each((side) => ({ ...ends[side], stream, sampleRateHz, bufferFrames, pacing }))
      } catch (error) {
        problems.push(messageOf(error))
      }
    }
  throw new Refusal(
    `The audio ${sides[0]} "${view.name}" would not open with ${channels} channels (${problems[0]}): close any program that holds it, or choose another.`,
  )
}

/** Throws the first attempt's error if none succeeds. */
function firstThatOpens<Opened>(attempts: (() => Opened)[]): Opened {
  const errors: unknown[] = []
  for (const attempt of attempts)
    try {
      return attempt()
    } catch (error) {
      errors.push(error)
    }
  throw errors[0]
}

/** Opens the devices that the settings name, as near to the wanted rate as they allow. The streams are not started. */
export function openPorts(
  driver: Driver,
  devices: Record<Side, ListedDevice[]>,
  { deviceName, outputPair, sampleRateHz, live }: StreamSettings,
  bufferFramesOf: (deviceName: string) => BufferFrames,
): Ports {
  const outputs = candidatesFor(devices.output, 'output', deviceName)
    .filter(({ view }, at) => at === 0 || view.channels >= 2 * outputPair)
    .map((listed) => ({ ...listed, channels: 2 * outputPair }))
  const [first] = outputs
  if (first.view.channels < first.channels)
    throw new Refusal(
      `The audio output "${first.view.name}" has ${first.view.channels} channels, not ${first.channels}: choose a lower pair in Monitor.`,
    )
  const openOutput = (): Port =>
    firstThatOpens(
      outputs.map((output) => (): Port => {
        return openAny(driver, { output }, sampleRateHz, bufferFramesOf(output.view.name)).output
      }),
    )
  if (!live) return { output: openOutput(), input: null }

  const [listed] = candidatesFor(devices.input, 'input', live.deviceName, first.view.hostApi)
  const input = { ...listed, channels: Math.min(live.inputs, listed.view.channels) }
  const bufferFrames = bufferFramesOf(first.view.name)
  const apart = (): Ports => ({
    ...openAny(driver, { input }, sampleRateHz, bufferFrames),
    output: openOutput(),
  })
  if (!isOneDevice(input.device, first.device)) return apart()
  try {
    return openAny(driver, { input, output: first }, sampleRateHz, bufferFrames)
  } catch {
    return apart()
  }
}
