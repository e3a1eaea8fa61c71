import { type ChildProcess, spawn } from 'node:child_process'
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterFile } from './cleanup'
import { tempFolder } from './folders'
import { endProcess } from './processes'
import { waitUntil } from './wait'

export const SINK_RATE_HZ = 48_000
const SINK = 'headphones'
const FRAME_BYTES = 8
/** Arguments of `nice`, which goes on at the ordinary priority if this one is not allowed. */
const URGENT = ['-n', '-39']

export interface Recording {
  /** Frames captured so far, to mark where in the recording something happened. */
  frames(): number
  /** When a frame reached the recorder, on the clock of `Date.now()`. */
  arrivalMs(frame: number): number
  /** Left and right, at 48 kHz. */
  stop(): Promise<Float32Array[]>
}

export interface SoundServer {
  /** Add to a process's environment, and its default device is this server's sink. */
  env: Record<string, string>
  /** Resolves once samples are arriving. */
  record(latencyMs?: number): Promise<Recording>
  stop(): Promise<void>
  /** Comes back on the same socket, stopping first if need be. */
  restart(): Promise<void>
}

async function record(env: NodeJS.ProcessEnv, latencyMs: number): Promise<Recording> {
  const format = ['--raw', '--format=float32le', `--rate=${SINK_RATE_HZ}`, '--channels=2']
  const parec = spawn(
    'nice',
    [...URGENT, 'parec', '-d', `${SINK}.monitor`, `--latency-msec=${latencyMs}`, ...format],
    {
      env,
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  )
  afterFile(() => endProcess(parec))
  const chunks: Buffer[] = []
  const arrivals: { bytes: number; atMs: number }[] = []
  let bytes = 0
  parec.stdout.on('data', (chunk: Buffer) => {
    chunks.push(chunk)
    bytes += chunk.length
    arrivals.push({ bytes, atMs: Date.now() })
  })
  const frames = () => Math.floor(bytes / FRAME_BYTES)
  await waitUntil(() => frames() > 0)
  return {
    frames,
    arrivalMs: (frame) => arrivals.find(({ bytes }) => bytes > frame * FRAME_BYTES)?.atMs ?? NaN,
    async stop() {
      // What was played a moment ago is still on its way here.
      const wanted = frames() + SINK_RATE_HZ / 20
      await waitUntil(() => frames() >= wanted || parec.exitCode !== null)
      await endProcess(parec)
      const data = Buffer.concat(chunks)
      const length = Math.floor(data.length / FRAME_BYTES)
      return [0, 4].map((offset) =>
        Float32Array.from({ length }, (_, frame) => data.readFloatLE(frame * FRAME_BYTES + offset)),
      )
    },
  }
}

/** A private PulseAudio with one stereo float sink, which plays in real time and can be recorded. */
export async function startSoundServer(): Promise<SoundServer> {
  const folder = tempFolder()
  const socket = join(folder, 'socket')
  const env = { PULSE_SERVER: `unix:${socket}`, PULSE_SINK: SINK }
  const privateEnv = {
    ...process.env,
    ...env,
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    XDG_CONFIG_HOME: folder,
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  }
  let server: ChildProcess | undefined

  async function stop() {
    if (server) await endProcess(server)
  }

  async function restart() {
    await stop()
    rmSync(socket, { force: true })
    const args = [
      ...['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm=yes'],
      // Without norewinds, a new stream can wait two seconds for the idle sink.
      `--load=module-null-sink sink_name=${SINK} format=float32le rate=${SINK_RATE_HZ} channels=2 norewinds=1`,
      `--load=module-native-protocol-unix socket=${socket} auth-anonymous=1`,
    ]
    const child = spawn('nice', [...URGENT, 'pulseaudio', ...args], {
      env: privateEnv,
      stdio: ['ignore', 'ignore', 'pipe'],
    })
    server = child
    let log = ''
    child.stderr.on('data', (chunk) => (log += chunk))
    await waitUntil(() => existsSync(socket) || child.exitCode !== null)
    if (child.exitCode !== null) throw new Error(`PulseAudio did not start:\n${log}`)
  }

  afterFile(stop)
  await restart()
  return { env, record: (latencyMs = 20) => record(privateEnv, latencyMs), stop, restart }
}
