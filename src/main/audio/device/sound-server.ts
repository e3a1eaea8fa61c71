// To PortAudio a Linux sound server is one ALSA device, though its source and its sink may have clocks of their own.
// A duplex stream across two clocks drops input, and reports nothing.
import { execFileSync } from 'node:child_process'
import { type Device, HOST_APIS } from './driver'

const PULSE_NAMES = ['default', 'pulse']

export function mayBePulseAudio({ name, hostApi }: Device): boolean {
  return hostApi === HOST_APIS.alsa && PULSE_NAMES.includes(name)
}

/** From what `pactl info` prints. PipeWire runs all its devices from one clock. */
export function hasOneClock(info: string, env: NodeJS.ProcessEnv): boolean {
  const field = (name: string): string => new RegExp(`^${name}: (.*)$`, 'm').exec(info)?.[1] ?? ''
  if (field('Server Name').includes('PipeWire')) return true
  const [source, sink] = [
    env.PULSE_SOURCE || field('Default Source'),
    env.PULSE_SINK || field('Default Sink'),
  ]
  const cardOf = (name: string): string | undefined => /^alsa_(?:in|out)put\.(.+)\.[^.]+$/.exec(name)?.[1]
  return source === `${sink}.monitor` || (cardOf(source) !== undefined && cardOf(source) === cardOf(sink))
}

/** False if the server cannot be asked, since two streams always work. */
export function pulseAudioHasOneClock(): boolean {
  try {
    const env = { ...process.env, LC_ALL: 'C' }
    return hasOneClock(execFileSync('pactl', ['info'], { env, encoding: 'utf8', timeout: 1000 }), env)
  } catch {
    return false
  }
}
