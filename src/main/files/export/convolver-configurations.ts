// The text that tells a matrix convolver about a WAV file with a left and a right response for each input.
import { basename } from 'node:path'
import { type Ear, EARS } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { inOrder } from '../../../shared/render/channel-orders'
import { parseLayout } from '../../../shared/render/layouts'
import { OTHER_SURROUND } from '../../../shared/render/loudspeaker-setup'
import type { Exported } from './channels'

/** The least that jconvolver takes at its usual JACK periods. mcfx_convolver chooses its own. */
const PARTITION_FRAMES = 256
/** The layouts that Windows offers for a device. */
const DEVICE_LAYOUTS = ['stereo', '5.1', '7.1', '7.1.4']

function fileNameOf(path: string, forbidden: RegExp, program: string): string {
  const name = basename(path)
  const [found] = forbidden.exec(name) ?? []
  if (found)
    throw new Refusal(
      `${program} cannot read a file name with ${JSON.stringify(found)} in it; choose another name.`,
    )
  return name
}

/** jconvolver needs quotes round such a name, which mcfx_convolver takes for a part of it. */
export function needsQuotes(path: string): boolean {
  return /[\s"'\\]/.test(basename(path))
}

/** Only `/impulse/read` is used, which jconvolver, fconvolver and mcfx_convolver all know. */
export function jconvolverConfiguration({ path, sampleRateHz, taps, layout }: Exported): string {
  const name = fileNameOf(path, /\p{Cc}/u, 'A convolver')
  const file = needsQuotes(path) ? `"${name.replace(/["'\\]/g, '\\$&')}"` : name
  const reads = layout.channels.flatMap(({ label, direction }, at) => [
    `# ${label}${direction ? ` at ${direction.azimuthDeg} degrees, elevation ${direction.elevationDeg}` : ''}`,
    ...EARS.map((_, ear) => `/impulse/read ${at + 1} ${ear + 1} 1 0 0 0 ${2 * at + ear + 1} ${file}`),
  ])
  return [
    `For jconvolver, fconvolver and mcfx_convolver, at ${sampleRateHz} Hz. Keep it beside the WAV file.`,
    `# Inputs: ${layout.channels.map(({ label }) => label).join(' ')}. Outputs: left ear, right ear.`,
    `/convolver/new ${layout.channels.length} 2 ${PARTITION_FRAMES} ${Math.max(PARTITION_FRAMES, taps)} 1.0`,
    ...reads,
    '',
  ].join('\n')
}

/** For each input of the layout, the device's channels that feed it, counted from 1. Null if one has none. */
function feedsFrom(device: readonly string[], labels: readonly string[]): number[][] | null {
  const inputOf = (label: string): string => (labels.includes(label) ? label : OTHER_SURROUND[label])
  const feeds = labels.map((label) => device.flatMap((each, at) => (inputOf(each) === label ? at + 1 : [])))
  return feeds.every((channels) => channels.length > 0) ? feeds : null
}

/**
 * Equalizer APO convolves the selected channels with the file's, in the order in which they were made. It passes them
 * unconvolved at another rate, and copies a channel that the device lacks as a constant of full scale. So each block
 * runs only on a device that suits it. Channels go by number, since heights have no names and LFE's has changed.
 */
export function equalizerApoConfiguration({ path, sampleRateHz, layout }: Exported): string {
  const name = fileNameOf(path, /\p{Cc}|`|^\s/u, 'Equalizer APO')
  const labels = layout.channels.map(({ label }) => label)
  const devices = new Map<number, { device: string[]; feeds: number[][] }>()
  const named = DEVICE_LAYOUTS.map((each) => parseLayout(each).channels.map(({ label }) => label))
  for (const device of [...named, inOrder(labels, 'wav')]) {
    const feeds = feedsFrom(device, labels)
    if (feeds && device.length > 1 && !devices.has(device.length))
      devices.set(device.length, { device, feeds })
  }
  const virtual = (input: number, ear: Ear): string => `AURICLE${input + 1}${ear[0].toUpperCase()}`
  const blocks = [...devices.values()].flatMap(({ device, feeds }) => [
    `# A device with ${device.join(' ')}`,
    `If: sampleRate == ${sampleRateHz} && outputChannelCount == ${device.length}`,
    `Copy: ${feeds.flatMap((from, input) => EARS.map((ear) => `${virtual(input, ear)}=${from.join('+')}`)).join(' ')}`,
    `Channel: ${feeds.flatMap((_, input) => EARS.map((ear) => virtual(input, ear))).join(' ')}`,
    `Convolution: ${name}`,
    `Copy: ${device.map((_, at) => `${at + 1}=${at < 2 ? feeds.map((_, input) => virtual(input, EARS[at])).join('+') : 0}`).join(' ')}`,
    'EndIf:',
  ])
  return [
    `For Equalizer APO. Keep it beside the WAV file, and include it from config.txt.`,
    ...blocks,
    '',
  ].join('\r\n')
}
