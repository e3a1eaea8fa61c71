import { fork, type ChildProcess } from 'node:child_process'
import { copyFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { afterEach, beforeAll, vi } from 'vitest'
import { Playback } from '../../src/main/audio/client/playback'
import { packageRoot } from '../../src/main/files/resources'
import { writeWav } from '../../src/main/files/wav/writer'
import type { MeterView, TransportView } from '../../src/shared/ipc/transport-views'
import { type LoudspeakerFormat } from '../../src/shared/render/renderers/loudspeakers/filters'
import { tempFolder } from '../support/folders'
import { gainFilters, RATE_HZ, tone } from './tones'

/** The longest buffer: on a shared machine, a stall of its own must not pass for a click. */
export const MONITOR = { volumeDb: 0, loop: true, deviceName: null, bufferFrames: 2048 }
export const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 20_000, interval: 10 })

/** Two installations of the audio host, of which only `whole` has the npm packages. */
const whole = tempFolder()
export const bare = tempFolder()
const players: Playback[] = []
afterEach(() => players.splice(0).forEach((player) => player.dispose()))

beforeAll(async () => {
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: join(packageRoot(), 'src/main/audio/host/audio-host.ts'),
      outDir: whole,
      rolldownOptions: { output: { entryFileNames: 'host.mjs' } },
    },
  })
  copyFileSync(join(whole, 'host.mjs'), join(bare, 'host.mjs'))
  for (const folder of [whole, bare]) symlinkSync(join(packageRoot(), 'resources'), join(folder, 'resources'))
  symlinkSync(join(packageRoot(), 'node_modules'), join(whole, 'node_modules'))
})

export function fileOf(channels: Float32Array[], sampleRateHz = RATE_HZ) {
  const path = join(tempFolder(), 'programme.wav')
  writeWav(path, { sampleRateHz, channels })
  return { kind: 'file' as const, path }
}

export function rig(env: Record<string, string>, folder = whole) {
  const seen = {
    transport: {} as TransportView,
    meters: {} as MeterView,
    format: {} as LoudspeakerFormat,
    notices: [] as string[],
    hosts: [] as ChildProcess[],
  }
  const player = new Playback(
    (onEvent, onExit) => {
      const host = fork(join(folder, 'host.mjs'), {
        env: { ...process.env, NODE_PATH: '', ...env },
        execArgv: [],
        serialization: 'advanced',
        stdio: 'ignore',
      })
      seen.hosts.push(host.on('message', onEvent).on('exit', onExit).on('error', onExit))
      return { send: (command) => host.send(command), kill: () => host.kill('SIGKILL') }
    },
    {
      onTransport: (view) => (seen.transport = view),
      onMeters: (view) => (seen.meters = view),
      onNotice: (text) => seen.notices.push(text),
      onFormat: (format) => (seen.format = format),
    },
  )
  players.push(player)
  player.setMonitor(MONITOR)
  const setGain = (which: 'original' | 'personal', gain: number) =>
    player.setFilters(which, gainFilters(seen.format.directions, [[gain, 1]], seen.format.sampleRateHz))
  const reason = async () => {
    await until(() => seen.transport.device.status === 'unavailable')
    return (seen.transport.device as { reason: string }).reason
  }
  /** The right ear always has the tone as it is, so left × right shows which filter is playing. */
  const playTone = async (frames = 10 * RATE_HZ) => {
    await player.setProgramme(fileOf([tone(frames)]))
    setGain('personal', 1)
    await until(() => seen.transport.canPlay)
    player.play()
  }
  return { player, seen, setGain, reason, playTone }
}
