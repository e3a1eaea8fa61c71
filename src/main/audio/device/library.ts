// PortAudio's C interface (portaudio.h, version 19), called through koffi.
import { promisify } from 'node:util'
import type Koffi from 'koffi'
import type { Side } from '../../../shared/ipc/transport-views'
import { type Device, FLOAT_32, type Latency, type StreamRequest } from './driver'

type Pointer = bigint
type Decoded = Record<string, number> & { name: string }

/** Runs on the thread that opened the stream, while the device's own thread waits. */
export type OnBlock = (input: Float32Array | null, xrun: boolean) => Float32Array | null

/** While a call waits for the device's thread, that may be waiting for this one. So the calls that wait run elsewhere. */
export interface NativeStream {
  readonly latency: Latency
  start(): Promise<void>
  startOnThisThread(): void
  abort(): Promise<void>
  close(): void
}

/** paInputUnderflow, paInputOverflow, paOutputUnderflow and paOutputOverflow. */
const XRUN_FLAGS = 0b1111
const CONTINUE = 0

type Call = ReturnType<ReturnType<typeof Koffi.load>['func']>
/** Each reads one of PortAudio's structures, by its index or its stream. */
type Info = (of: number | Pointer) => Decoded
type Calls = Record<'initialize' | 'errorText' | 'deviceCount' | 'open' | 'start' | 'abort' | 'close', Call> &
  Record<'hostApi' | 'device' | 'stream', Info> & { callback: ReturnType<typeof Koffi.pointer> }

function declare(koffi: typeof Koffi, path: string): Calls {
  const library = koffi.load(path)
  const parameters = koffi.struct({
    device: 'int',
    channelCount: 'int',
    sampleFormat: 'ulong',
    suggestedLatency: 'double',
    hostApiSpecificStreamInfo: 'void *',
  })
  const callback = koffi.pointer(
    koffi.proto('int', ['void *', 'void *', 'ulong', 'void *', 'ulong', 'void *']),
  )
  const info = (name: string, argument: string, fields: Record<string, string>): Info => {
    const [call, type] = [
      library.func(name, 'void *', [argument]),
      koffi.struct({ version: 'int', ...fields }),
    ]
    return (of) => koffi.decode(call(of), type) as Decoded
  }
  const onStream = (name: string): Call => library.func(name, 'int', ['void *'])
  return {
    callback,
    initialize: library.func('int Pa_Initialize()'),
    errorText: library.func('const char *Pa_GetErrorText(int)'),
    deviceCount: library.func('int Pa_GetDeviceCount()'),
    open: library.func('Pa_OpenStream', 'int', [
      koffi.out(koffi.pointer('void', 2)),
      ...[koffi.pointer(parameters), koffi.pointer(parameters)],
      ...['double', 'ulong', 'ulong', callback, 'void *'],
    ]),
    start: onStream('Pa_StartStream'),
    abort: onStream('Pa_AbortStream'),
    close: onStream('Pa_CloseStream'),
    hostApi: info('Pa_GetHostApiInfo', 'int', {
      type: 'int',
      name: 'str',
      deviceCount: 'int',
      defaultInput: 'int',
      defaultOutput: 'int',
    }),
    device: info('Pa_GetDeviceInfo', 'int', {
      name: 'str',
      hostApi: 'int',
      inputs: 'int',
      outputs: 'int',
      inputLatency: 'double',
      outputLatency: 'double',
      highInputLatency: 'double',
      highOutputLatency: 'double',
      sampleRate: 'double',
    }),
    stream: info('Pa_GetStreamInfo', 'void *', { input: 'double', output: 'double', sampleRate: 'double' }),
  }
}

/** PortAudio stays initialized from here on, so it looks for devices only once. */
export class Library {
  private readonly calls: Calls

  constructor(
    private readonly koffi: typeof Koffi,
    path: string,
  ) {
    this.calls = declare(koffi, path)
    this.check(this.calls.initialize())
  }

  listDevices(): Device[] {
    return Array.from({ length: this.calls.deviceCount() as number }, (_, id) => {
      const { name, hostApi, inputs, outputs, sampleRate } = this.calls.device(id)
      const api = this.calls.hostApi(hostApi)
      return {
        id,
        name,
        hostApi: api.name,
        channels: { input: inputs, output: outputs },
        sampleRateHz: sampleRate,
        isDefault: { input: api.defaultInput === id, output: api.defaultOutput === id },
      }
    })
  }

  /** Asks for the device's low latency, as the addon does. */
  open(request: StreamRequest, onBlock: OnBlock): NativeStream {
    const { koffi, calls } = this
    const { input, sampleRateHz, blockFrames } = request
    const parameters = (side: Side): object | null =>
      request[side]
        ? {
            device: request[side].device.id,
            channelCount: request[side].channels,
            sampleFormat: FLOAT_32,
            suggestedLatency: calls.device(request[side].device.id)[`${side}Latency`],
            hostApiSpecificStreamInfo: null,
          }
        : null
    const callback = koffi.register(
      (from: Pointer, to: Pointer, frames: number, _times: Pointer, flags: number): number => {
        const captured = input ? (koffi.decode(from, 'float', frames * input.channels) as Float32Array) : null
        const played = onBlock(captured, (flags & XRUN_FLAGS) !== 0)
        if (played) koffi.encode(to, 'float', played, played.length)
        return CONTINUE
      },
      calls.callback,
    )
    const opened: Pointer[] = [0n]
    const sides = [parameters('input'), parameters('output')]
    const code = calls.open(opened, ...sides, sampleRateHz, blockFrames, 0, callback, null) as number
    if (code < 0) koffi.unregister(callback)
    this.check(code)
    const [stream] = opened
    const latency = calls.stream(stream)
    return {
      latency: { input: latency.input, output: latency.output },
      start: async () => this.check(await promisify(calls.start.async)(stream)),
      startOnThisThread: () => this.check(calls.start(stream)),
      abort: async () => void (await promisify(calls.abort.async)(stream)),
      close(): void {
        calls.close(stream)
        koffi.unregister(callback)
      },
    }
  }

  /** Of a stream that is opened for the purpose, and never started. */
  latencyOf(request: StreamRequest): Latency {
    const stream = this.open(request, () => null)
    stream.close()
    return stream.latency
  }

  private check(code: unknown): void {
    if (typeof code === 'number' && code < 0) throw new Error(this.calls.errorText(code) as string)
  }
}
