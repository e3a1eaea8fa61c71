import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect } from 'vitest'
import { afterFile } from './cleanup'
import { tempFolder } from './folders'

const SERVER = `
context.properties = { core.daemon = true core.name = pipewire-0 support.dbus = false
  default.clock.rate = 48000 default.clock.quantum = 8192 default.clock.min-quantum = 8192 default.clock.max-quantum = 8192 }
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert support.* = support/libspa-support }
context.modules = [
  ${['protocol-native', 'metadata', 'access', 'client-node', 'adapter', 'link-factory', 'spa-node-factory']
    .map((name) => `{ name = libpipewire-module-${name} }`)
    .join('\n')}
]
context.objects = [
  { factory = spa-node-factory
    args = { factory.name = support.node.driver node.name = driver priority.driver = 1 } }
]`
const SURROUND = ['FL', 'FR', 'FC', 'LFE', 'RL', 'RR', 'SL', 'SR']
const STEREO = ['FL', 'FR']

/** Plays a 7.1 file through an exported sink, installed as a user would, on a private server, and records its output. */
export async function playThroughPipewire(
  configuration: string,
  input: string,
  output: string,
): Promise<void> {
  const folder = tempFolder()
  const drops = join(folder, 'pipewire', 'pipewire.conf.d')
  mkdirSync(drops, { recursive: true })
  writeFileSync(join(folder, 'pipewire', 'pipewire.conf'), SERVER)
  writeFileSync(join(drops, 'auricle.conf'), configuration)
  const env = { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder, XDG_CONFIG_HOME: folder }
  const run = async (program, ...args) => (await promisify(execFile)(program, args, { env })).stdout
  const start = (program, ...args) => {
    const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'ignore'] })
    afterFile(() => child.kill('SIGKILL'))
    return { child, closed: once(child, 'close') }
  }
  const appears = (text, ...command) =>
    expect.poll(() => run(...command).catch(String), { timeout: 10_000, interval: 50 }).toContain(text)

  const server = start('pipewire')
  await appears('effect_input.auricle', 'pw-cli', 'ls', 'Node')
  const recorder = start('pw-record', '--target', '0', '--format', 'f32', '--rate', '48000', output)
  const player = start('pw-play', '--target', '0', '--channel-map', SURROUND.join(','), input)
  // With no session manager, ports and links are made by hand.
  for (const [node, direction, positions] of [
    ['effect_input.auricle', 'Input', SURROUND],
    ['effect_output.auricle', 'Output', STEREO],
    ['pw-record', 'Input', STEREO],
    ['pw-play', 'Output', SURROUND],
  ]) {
    await appears(`node.name = "${node}"`, 'pw-cli', 'ls', 'Node')
    const format = `mediaType = audio mediaSubtype = raw format = F32P rate = 48000 channels = ${positions.length} position = [ ${positions.join(' ')} ]`
    await run(
      'pw-cli',
      's',
      node,
      'PortConfig',
      `{ direction = ${direction} mode = dsp format = { ${format} } }`,
    )
  }
  await appears('pw-play:output_SR', 'pw-link', '-o')
  await Promise.all([
    ...STEREO.map((at) => run('pw-link', `effect_output.auricle:output_${at}`, `pw-record:input_${at}`)),
    ...SURROUND.map((at) => run('pw-link', `pw-play:output_${at}`, `effect_input.auricle:playback_${at}`)),
  ])
  await player.closed
  recorder.child.kill('SIGINT')
  await recorder.closed
  server.child.kill()
}
