import { type ChildProcess, fork } from 'node:child_process'
import { copyFileSync, mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { build } from 'vite'
import { afterEach, beforeAll, vi } from 'vitest'
import type { Playback } from '../../src/main/audio/client/playback'
import { packageRoot } from '../../src/main/files/resources'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { playerOn } from './player'
import { gainFilters, RATE_HZ, tone } from './tones'

export const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 20_000, interval: 10 })

/** Installations of the audio host: with every npm package, with no addon, and with no package at all. */
export const INSTALLATIONS = { addon: tempFolder(), koffi: tempFolder(), bare: tempFolder() }
const { addon: whole, koffi: withoutAddon } = INSTALLATIONS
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
  const link = (from: string, folder: string, to = from) => {
    mkdirSync(dirname(join(folder, to)), { recursive: true })
    symlinkSync(join(packageRoot(), from), join(folder, to), 'junction')
  }
  for (const folder of Object.values(INSTALLATIONS)) {
    if (folder !== whole) copyFileSync(join(whole, 'host.mjs'), join(folder, 'host.mjs'))
    link('resources', folder)
  }
  link('node_modules', whole)
  link('node_modules/koffi', withoutAddon)
  for (const folder of [whole, withoutAddon])
    link('node_modules/naudiodon/portaudio/bin', folder, 'out/portaudio')
})

export function fileOf(channels: Float32Array[], sampleRateHz = RATE_HZ) {
  const path = join(tempFolder(), 'programme.wav')
  writeWav(path, { sampleRateHz, channels })
  return { kind: 'file' as const, path }
}

export function rig(env: Record<string, string>, folder = whole) {
  const hosts: ChildProcess[] = []
  const player = playerOn((onEvent, onExit) => {
    const host = fork(join(folder, 'host.mjs'), {
      env: { ...process.env, NODE_PATH: '', ...env },
      execArgv: [],
      serialization: 'advanced',
      stdio: 'ignore',
    })
    hosts.push(host.on('message', onEvent).on('exit', onExit).on('error', onExit))
    return { send: (command) => host.send(command), kill: () => host.kill('SIGKILL') }
  })
  const { playback } = player
  players.push(playback)
  const setGain = (set: 'original' | 'personal', gain: number, rateHz?: number) =>
    player.set({ [`${set}Renderer`]: gainFilters([[gain, 1]], rateHz) })
  const reason = async () => {
    await until(() => player.status.device.status === 'unavailable')
    return player.status.device.reason
  }
  /** The right ear always has the tone as it is, so left × right shows which filter is playing. */
  const playTone = async (frames = 10 * RATE_HZ) => {
    player.load(fileOf([tone(frames)]))
    setGain('personal', 1)
    await until(player.isReady)
    playback.play()
  }
  return { player, playback, hosts, setGain, reason, playTone }
}
