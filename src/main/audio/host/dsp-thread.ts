import { setImmediate as nextTurn } from 'node:timers/promises'
import type { MessagePort } from 'node:worker_threads'
import { messageOf } from '../../../shared/refusal'
import { fadeFramesAt } from '../../../shared/render/renderers/renderer'
import { LiveInput } from '../../../shared/render/sources/live/live-input'
import { Capture } from '../device/capture'
import type { Driver } from '../device/portaudio'
import type { HostEvent, StreamSettings } from '../protocol'
import { pacingOf } from '../stream-settings'
import type { DspCommand, DspEvent } from './dsp-messages'
import { Engine } from './engine'
import { LateBlocks } from './late-blocks'
import { warmUp, warmUpLiveInput } from './warm-up'

const REPORTS_PER_SECOND = 30
/** Blocks that the device itself holds beyond the queue: as a rule, and at most. */
const DEVICE_BLOCKS = { usual: 3, most: 8 }

function copyToLastPair(stereo: Float32Array, into: Float32Array, channels: number): void {
  for (let from = 0, to = channels - 2; from < stereo.length; from += 2, to += channels) {
    into[to] = stereo[from]
    into[to + 1] = stereo[from + 1]
  }
}

/** Opens the stream that the first command names, and feeds it until told to close. */
export function runDspThread(port: MessagePort, driver: Driver): void {
  const emit = (event: DspEvent): void => port.postMessage(event)
  let engine: Engine | undefined
  let closing = false
  port.on('message', (command: DspCommand) => {
    if (command.type === 'open') {
      const input =
        command.live && new LiveInput(command.live, command.sampleRateHz, pacingOf(command).blockFrames)
      engine = new Engine(command.sampleRateHz, emit, input)
      feed(driver, engine, input, command, emit, () => closing).then(
        () => emit({ type: 'closed' }),
        (error: unknown) => emit({ type: 'failed', reason: messageOf(error) }),
      )
    } else if (command.type === 'close') {
      closing = true
      engine?.playout.set({ source: null })
    } else engine?.handle(command)
  })
}

async function feed(
  driver: Driver,
  engine: Engine,
  input: LiveInput | null,
  settings: StreamSettings,
  emit: (event: HostEvent) => void,
  closing: () => boolean,
): Promise<void> {
  const { deviceName, sampleRateHz, outputPair, live } = settings
  const { blockFrames, sliceFrames, aheadFrames } = pacingOf(settings)
  // The last slice ahead is the write that waits for room.
  const queueLength = aheadFrames / sliceFrames - 1
  const devices = driver.listDevices()
  emit({ type: 'devices', devices })
  const channels = 2 * outputPair
  const format = { sampleRateHz, blockFrames }
  const stream = driver.openStream('output', devices.output, {
    ...format,
    deviceName,
    channels,
    queueLength,
  })
  const capture =
    input &&
    live &&
    new Capture(driver, input, devices.input, {
      ...format,
      deviceName: live.deviceName,
      channels: live.inputs,
    })
  const samples = new Float32Array(2 * sliceFrames)
  const deviceSamples = new Float32Array(channels * sliceFrames)
  const bytes = Buffer.from(deviceSamples.buffer)
  warmUp()
  if (capture) warmUpLiveInput()
  // The commands that came with `open` load the programme: let them run before the device is waiting.
  await nextTurn()
  for (let slice = 0; slice < queueLength; slice++) await stream.write(bytes)
  capture?.start()
  stream.start()
  // Some sound servers take a few blocks and then pause while they start. Let that pass in silence.
  const deviceFrames = DEVICE_BLOCKS.most * blockFrames
  for (let frame = 0; frame < deviceFrames; frame += sliceFrames) await stream.write(bytes)

  const msOf = (frames: number): number => (1000 * frames) / sampleRateHz
  const heldFrames = aheadFrames + DEVICE_BLOCKS.usual * blockFrames
  const late = new LateBlocks(msOf(sliceFrames), msOf(heldFrames), performance.now())
  let drainFrames = fadeFramesAt(sampleRateHz) + aheadFrames + deviceFrames
  let framesUntilReport = 0
  for (let frame = 0; drainFrames > 0; frame = (frame + sliceFrames) % blockFrames) {
    if (closing()) drainFrames -= sliceFrames
    if (frame === 0) capture?.advance()
    engine.process(samples)
    copyToLastPair(samples, deviceSamples, channels)
    await stream.write(bytes)
    late.blockQueuedAt(performance.now())
    framesUntilReport -= sliceFrames
    // The first report says that the devices work.
    if (framesUntilReport > 0 || capture?.started === false) continue
    framesUntilReport = Math.max(0, framesUntilReport + sampleRateHz / REPORTS_PER_SECOND)
    const liveLevels = capture?.takeLevels(aheadFrames + engine.playout.output.limiter.addedFrames)
    emit({
      type: 'levels',
      ...engine.takeLevels(),
      lateBlocks: late.count + engine.dropouts,
      live: liveLevels,
    })
  }
}
