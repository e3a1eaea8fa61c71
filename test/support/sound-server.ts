import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterFile } from './cleanup'
import { tempFolder } from './folders'
import { endProcess } from './processes'
import { waitUntil } from './wait'

export const SINK_RATE_HZ = 48_000
const SINK = 'headphones'
const CARD = { output: 'alsa_output.card.out', input: 'alsa_input.card' }
const WORKSTATION = 'workstation'
/** In WAV order. */
const CHANNEL_MAPS: Record<number, string> = {
  2: 'front-left,front-right',
  4: 'front-left,front-right,rear-left,rear-right',
  8: 'front-left,front-right,front-center,lfe,rear-left,rear-right,side-left,side-right',
}
const rawFormat = (channels: number) => [
  '--raw',
  '--format=float32le',
  `--rate=${SINK_RATE_HZ}`,
  `--channels=${channels}`,
  `--channel-map=${CHANNEL_MAPS[channels]}`,
]
// Without norewinds, a new stream can wait two seconds for the idle sink.
const nullSink = (name: string, channels: number) =>
  `--load=module-null-sink sink_name=${name} format=float32le rate=${SINK_RATE_HZ} channels=${channels} channel_map=${CHANNEL_MAPS[channels]} norewinds=1`
/** As on a workstation, the sound server and its clients run in real time, where this user may ask for that. */
const [URGENTLY, ...URGENT] =
  spawnSync('chrt', ['--rr', '5', 'true']).status === 0 ? ['chrt', '--rr', '5'] : ['nice', '-n', '-15']

export interface Recording {
  /** Frames captured so far, to mark where in the recording something happened. */
  frames(): number
  /** When a frame reached the recorder, on the clock of `Date.now()`. */
  arrivalMs(frame: number): number
  /** Each of the sink's channels, at 48 kHz. */
  stop(): Promise<Float32Array[]>
}

export interface SoundServerOptions {
  outputs?: 2 | 4 | 8
  /**
   * The default input: a 7.1 sink of its own, or the recorded sink, so that one recording holds both ends.
   * `microphones` is a stereo sink that is named as if it shared a sound card with the output.
   */
  input?: 'workstation' | 'headphones' | 'microphones'
}

export interface SoundServer {
  /** Add to a process's environment, and its default device is this server's sink. */
  env: Record<string, string>
  /** Resolves once samples are arriving. */
  record(latencyMs?: number): Promise<Recording>
  /** Plays into the input, as a workstation would. The channels are in WAV order. */
  feed(channels: Float32Array[]): { stop(): Promise<void> }
  /** Passes the output to a stereo input through `hear`, which is given blocks of `[frame][channel]`. */
  loopBack(blockFrames: number, hear: (played: Float32Array) => Float32Array): void
  stop(): Promise<void>
  /** Comes back on the same socket, stopping first if need be. */
  restart(): Promise<void>
}

function feed(env: NodeJS.ProcessEnv, sink: string, channels: Float32Array[]) {
  const samples = new Float32Array(channels.length * channels[0].length)
  channels.forEach((channel, index) =>
    channel.forEach((x, frame) => (samples[frame * channels.length + index] = x)),
  )
  const path = join(tempFolder(), 'feed.raw')
  writeFileSync(path, samples)
  const args = [...URGENT, 'paplay', '-d', sink, ...rawFormat(channels.length), path]
  const paplay = spawn(URGENTLY, args, { env, stdio: 'ignore' })
  afterFile(() => endProcess(paplay))
  return { stop: () => endProcess(paplay) }
}

async function record(
  env: Record<string, string | undefined>,
  latencyMs: number,
  channels: number,
): Promise<Recording> {
  const format = rawFormat(channels)
  const frameBytes = 4 * channels
  const parec = spawn(
    URGENTLY,
    [...URGENT, 'parec', '-d', `${env.PULSE_SINK}.monitor`, `--latency-msec=${latencyMs}`, ...format],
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
  const frames = () => Math.floor(bytes / frameBytes)
  await waitUntil(() => frames() > 0)
  return {
    frames,
    arrivalMs: (frame) => arrivals.find(({ bytes }) => bytes > frame * frameBytes)?.atMs ?? NaN,
    async stop() {
      // What was played a moment ago is still on its way here.
      const wanted = frames() + SINK_RATE_HZ / 20
      await waitUntil(() => frames() >= wanted || parec.exitCode !== null)
      await endProcess(parec)
      const data = Buffer.concat(chunks)
      const length = Math.floor(data.length / frameBytes)
      return Array.from({ length: channels }, (_, channel) =>
        Float32Array.from({ length }, (_, frame) => data.readFloatLE(frame * frameBytes + 4 * channel)),
      )
    },
  }
}

/** This much waits on the way back, so that a busy test does not break the sound. */
const LOOPBACK_MS = 250

function loopBack(env, channels: number, blockFrames: number, hear: (played: Float32Array) => Float32Array) {
  const start = (program: string, args: string[]) => {
    const child = spawn(URGENTLY, [...URGENT, program, ...args], { env, stdio: ['pipe', 'pipe', 'ignore'] })
    afterFile(() => endProcess(child))
    return child
  }
  const parec = start('parec', [
    '-d',
    `${env.PULSE_SINK}.monitor`,
    '--latency-msec=20',
    ...rawFormat(channels),
  ])
  const paplay = start('paplay', ['-d', CARD.input, `--latency-msec=${LOOPBACK_MS}`, ...rawFormat(2)])
  paplay.stdin.on('error', () => {})
  const blockBytes = 4 * channels * blockFrames
  let [readMs, startMs] = [0, Infinity]
  parec.stdout.on('readable', () => {
    for (let bytes; (bytes = parec.stdout.read(blockBytes))?.length === blockBytes;) {
      readMs += (1000 * blockFrames) / SINK_RATE_HZ
      startMs = Math.min(startMs, performance.now() - readMs)
      // After a stall the input has had silence in this block's place. Passing it on would add to the delay for good.
      if (performance.now() - startMs - readMs > LOOPBACK_MS) continue
      paplay.stdin.write(Buffer.from(hear(new Float32Array(new Uint8Array(bytes).buffer)).slice().buffer))
    }
  })
}

/** A private PulseAudio with a float sink, which plays in real time and can be recorded. */
export async function startSoundServer({
  outputs = 2,
  input,
}: SoundServerOptions = {}): Promise<SoundServer> {
  const folder = tempFolder()
  const socket = join(folder, 'socket')
  const [sink, inputSink] = input === 'microphones' ? [CARD.output, CARD.input] : [SINK, input]
  const env = {
    PULSE_SERVER: `unix:${socket}`,
    PULSE_SINK: sink,
    ...(input && { PULSE_SOURCE: `${inputSink}.monitor` }),
  }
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
      nullSink(sink, outputs),
      ...(input === 'microphones' ? [nullSink(CARD.input, 2)] : []),
      ...(input === WORKSTATION ? [nullSink(WORKSTATION, 8)] : []),
      `--load=module-native-protocol-unix socket=${socket} auth-anonymous=1`,
    ]
    const child = spawn(URGENTLY, [...URGENT, 'pulseaudio', ...args], {
      env: privateEnv,
      stdio: ['ignore', 'ignore', 'pipe'],
    })
    server = child
    let log = ''
    child.stderr.on('data', (chunk) => (log += chunk))
    await waitUntil(() => existsSync(socket) || child.exitCode !== null)
    if (child.exitCode !== null) throw new Error(`PulseAudio did not start:\n${log}`)
    // It puts its main thread, which carries every client's audio, back to ordinary scheduling.
    if (URGENTLY === 'chrt') spawnSync('chrt', ['--all-tasks', '--rr', '--pid', '5', String(child.pid)])
  }

  afterFile(stop)
  await restart()
  return {
    env,
    record: (latencyMs = 20) => record(privateEnv, latencyMs, outputs),
    feed: (channels) => feed(privateEnv, inputSink ?? sink, channels),
    loopBack: (blockFrames, hear) => loopBack(privateEnv, outputs, blockFrames, hear),
    stop,
    restart,
  }
}
