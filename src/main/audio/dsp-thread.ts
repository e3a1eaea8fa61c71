import { setImmediate as nextTurn } from 'node:timers/promises'
import type { MessagePort } from 'node:worker_threads'
import { nextPowerOfTwo } from '../../shared/dsp/fft'
import { messageOf } from '../../shared/refusal'
import { fadeFramesAt } from '../../shared/rendering/renderer'
import { Engine } from './engine'
import type { HostCommand, HostEvent, StreamSettings } from './host-protocol'
import { LateBlocks } from './late-blocks'
import { listOutputs, openOutput } from './portaudio'
import { warmUp } from './warm-up'

const QUEUE_BLOCKS = 3
const REPORTS_PER_SECOND = 30
/** Blocks that the device itself may hold, beyond the queue. */
const DEVICE_BLOCKS = 8

/**
 * The addon fixes the device's own buffer at about two blocks, so on a busy machine a longer block helps where a
 * longer queue would not.
 */
function blockFramesOf({ bufferFrames, sampleRateHz }: StreamSettings): number {
  return bufferFrames * nextPowerOfTwo(Math.ceil(sampleRateHz / 48_000))
}

/** Opens the stream that the first command names, and feeds it until told to close. */
export function runDspThread(port: MessagePort): void {
  const emit = (event: HostEvent): void => port.postMessage(event)
  let engine: Engine | undefined
  let closing = false
  port.on('message', (command: HostCommand) => {
    if (command.type === 'open') {
      engine = new Engine(command.sampleRateHz, emit)
      feed(engine, command, emit, () => closing).then(
        () => emit({ type: 'closed' }),
        (error: unknown) => emit({ type: 'failed', reason: messageOf(error) }),
      )
    } else if (command.type === 'close') {
      closing = true
      engine?.monitor.setVoice(null)
    } else engine?.handle(command)
  })
}

async function feed(
  engine: Engine,
  settings: StreamSettings,
  emit: (event: HostEvent) => void,
  closing: () => boolean,
): Promise<void> {
  const { sampleRateHz } = settings
  const blockFrames = blockFramesOf(settings)
  const devices = listOutputs()
  emit({ type: 'devices', names: devices.map(({ name }) => name) })
  const stream = openOutput(devices, settings, { blockFrames, queueBlocks: QUEUE_BLOCKS })
  const samples = new Float32Array(2 * blockFrames)
  const bytes = Buffer.from(samples.buffer)
  warmUp()
  // The commands that came with `open` load the programme: let them run before the device is waiting.
  await nextTurn()
  for (let block = 0; block < QUEUE_BLOCKS; block++) await stream.write(bytes)
  stream.start()
  // Some sound servers take a few blocks and then pause while they start. Let that pass in silence.
  for (let block = 0; block < DEVICE_BLOCKS; block++) await stream.write(bytes)

  const blockMs = (1000 * blockFrames) / sampleRateHz
  const late = new LateBlocks(blockMs, (QUEUE_BLOCKS + 1) * blockMs, performance.now())
  let blocksLeft = Math.ceil(fadeFramesAt(sampleRateHz) / blockFrames) + QUEUE_BLOCKS + DEVICE_BLOCKS
  let framesUntilReport = 0
  while (!closing() || blocksLeft-- > 0) {
    engine.monitor.process(samples)
    await stream.write(bytes)
    late.blockQueuedAt(performance.now())
    framesUntilReport -= blockFrames
    if (framesUntilReport > 0) continue
    framesUntilReport = Math.max(0, framesUntilReport + sampleRateHz / REPORTS_PER_SECOND)
    emit({ type: 'levels', ...engine.takeLevels(), lateBlocks: late.count })
  }
}
