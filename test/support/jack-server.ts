import { execFile, spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { readWav } from '../../src/main/files/wav/reader'
import { afterFile } from './cleanup'
import { tempFolder } from './folders'
import { endProcess } from './processes'

/** naudiodon's PortAudio has no JACK. Debian's has. */
const systemLibraries = () =>
  readdirSync('/usr/lib')
    .map((name) => join('/usr/lib', name))
    .find((folder) => existsSync(join(folder, 'libportaudio.so.2')))

/** A private JACK server on the dummy driver, whose device `system` runs at this rate alone. */
export async function startJack(sampleRateHz, periodFrames) {
  const name = `auricle-${randomUUID().slice(0, 8)}`
  const env = { JACK_DEFAULT_SERVER: name, JACK_NO_START_SERVER: '1', JACK_NO_AUDIO_RESERVATION: '1' }
  const options = { env: { ...process.env, ...env } }
  const run = async (program, ...args) =>
    (await promisify(execFile)(program, args.map(String), options)).stdout
  const keep = (program, ...args) => {
    const child = spawn(program, args.map(String), { ...options, stdio: 'ignore' })
    afterFile(() => endProcess(child))
  }
  keep('jackd', '-n', name, '-d', 'dummy', '-r', sampleRateHz, '-p', periodFrames, '--monitor')
  await run('jack_wait', '--wait', '--timeout', 20)
  return {
    env: { ...env, LD_LIBRARY_PATH: systemLibraries() },
    run,
    keep,
    /** What the device plays, then any other ports. A recorder on a client's own port would stall with it. */
    async record(seconds, ...ports) {
      const path = join(tempFolder(), 'recording.wav')
      await run('jack_rec', '-f', path, '-d', seconds, '-b', 32, '-B', 2 ** 18, 'system:monitor_1', ...ports)
      // A monitor port is silent in the period after it is connected.
      return readWav(path).channels.map((channel) => channel.subarray(2 * periodFrames))
    },
  }
}
