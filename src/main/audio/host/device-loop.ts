import { setImmediate as nextTurn } from 'node:timers/promises'
import type { StreamView } from '../../../shared/ipc/transport-views'
import { fadeFramesAt } from '../../../shared/render/renderers/renderer'
import { LiveInput } from '../../../shared/render/sources/live/live-input'
import { Capture } from '../device/capture'
import { listSide } from '../device/devices'
import { type Driver, HOST_APIS } from '../device/driver'
import { openPorts, type Ports } from '../device/open-streams'
import { Output } from '../device/output'
import type { LiveLevels, StreamSettings } from '../protocol'
import { pacingOf } from '../stream-settings'
import { BufferChoice } from './buffer-choice'
import type { DspEvent } from './dsp-messages'
import { Engine } from './engine'
import { Recorder } from './recorder'
import { warmUp } from './warm-up'

const REPORTS_PER_SECOND = 30
/** Some sound servers take a few blocks and then pause while they start. That passes in silence. */
const STARTING_BLOCKS = 8
/** A duplex stream that stumbles as it starts is opened again, this many times in a row at most. */
const FALSE_STARTS = { most: 2, lateMs: 100 }
/** These lose input and output together in a dropout. Elsewhere the input piles up, and stays late from then on. */
const KEEP_DUPLEX_DELAY: readonly string[] = [HOST_APIS.jack, HOST_APIS.coreAudio]
/** For an input's latency these give the size of its buffer, which is emptied as it fills. */
const REPORT_INPUT_BUFFER: readonly string[] = [HOST_APIS.alsa, HOST_APIS.wasapi]

function pilesUpInput({ isDuplex, output }: StreamView): boolean {
  return isDuplex && !KEEP_DUPLEX_DELAY.includes(output.hostApi)
}

function deviceLatencyMs({ input, output }: Ports): number | null {
  const played = output.stream.latency
  const counts = input && !REPORT_INPUT_BUFFER.includes(input.device.hostApi)
  const inputSeconds = (counts && input.stream.latency?.input) || 0
  return played && 1000 * (played.output + inputSeconds)
}

/** Opens the devices and keeps them fed. It opens them again when a dropout calls for that. */
export class DeviceLoop {
  readonly engine: Engine
  /** A host that measures plays this alone, so nothing in the graph can colour its sound. */
  readonly recorder: Recorder | null
  private readonly live: LiveInput | null
  private readonly buffer: BufferChoice
  private isClosing = false
  private falseStarts = 0
  /** Of the streams before the present one. */
  private earlierDropouts = 0

  constructor(
    private readonly settings: StreamSettings,
    private readonly emit: (event: DspEvent) => void,
  ) {
    const { live, microphones, sampleRateHz } = settings
    this.recorder = microphones ? new Recorder(microphones, sampleRateHz, emit) : null
    this.live = live && !microphones ? new LiveInput(live, sampleRateHz) : null
    this.engine = new Engine(sampleRateHz, emit, this.live)
    this.buffer = new BufferChoice(settings)
  }

  /** Fades out, lets the queue drain, and answers `closed`. */
  close(): void {
    this.isClosing = true
    this.engine.playout.set({ source: null })
    this.recorder?.start(null)
  }

  async run(loadDriver: () => Driver): Promise<void> {
    const { settings, emit } = this
    const listener = this.recorder ?? this.live
    const driver = loadDriver()
    const all = driver.listDevices()
    const devices = { input: listSide(all, 'input'), output: listSide(all, 'output') }
    emit({
      type: 'devices',
      devices: {
        input: devices.input.map(({ view }) => view),
        output: devices.output.map(({ view }) => view),
      },
    })
    for (let isFirst = true; !this.isClosing; isFirst = false) {
      const ports = openPorts(driver, devices, settings, (name) => this.buffer.framesFor(name))
      const { input } = ports
      if (input && input.sampleRateHz !== settings.sampleRateHz)
        return emit({ type: 'inputRate', sampleRateHz: input.sampleRateHz })
      const output = new Output(ports.output, settings.outputPair, settings.sampleRateHz)
      const capture = input && listener && new Capture(input, input.stream === ports.output.stream, listener)
      const view = this.viewOf(driver, ports, output)
      emit({ type: 'opened', stream: view })
      if (isFirst) {
        if (!this.recorder) warmUp({ resamples: capture?.isDuplex === false || output.conversionSeconds > 0 })
        // The commands that came with `open` load the programme: let them run before the device is waiting.
        await nextTurn()
      }
      const wasClean = await this.start(ports, output, capture)
      const isFalseStart = !wasClean && pilesUpInput(view) && this.falseStarts < FALSE_STARTS.most
      this.falseStarts = isFalseStart ? this.falseStarts + 1 : 0
      if (!isFalseStart) await this.feed(view, output, capture)
      if (!this.isClosing) await Promise.all([capture?.close(), ports.output.stream.close()])
    }
    emit({ type: 'closed' })
  }

  /** Says whether the stream got going on time and with no xrun. */
  private async start({ output: port }: Ports, output: Output, capture: Capture | null): Promise<boolean> {
    await output.writeSilence(port.pacing.queueFrames)
    await capture?.start()
    await port.stream.start()
    const dueMs = performance.now() + (1000 * STARTING_BLOCKS * port.pacing.blockFrames) / port.sampleRateHz
    for (let block = 0; block < STARTING_BLOCKS; block++) {
      if (capture?.isDuplex) await capture.advance()
      await output.writeSilence(port.pacing.blockFrames)
    }
    return !port.stream.takeXrun() && performance.now() < dueMs + FALSE_STARTS.lateMs
  }

  /** Returns once the sound has faded out and drained, or when the devices must be opened again. */
  private async feed(view: StreamView, output: Output, capture: Capture | null): Promise<void> {
    const { engine, live, recorder } = this
    const player = recorder ?? engine
    const { sampleRateHz } = this.settings
    const { dropouts } = output
    const { blockFrames, sliceFrames } = pacingOf(view.bufferFrames, sampleRateHz)
    const ears = new Float32Array(2 * sliceFrames)
    let drainFrames = fadeFramesAt(sampleRateHz) + 2 * output.bufferedSeconds * sampleRateHz
    let [framesUntilReport, counted, bridgeDropouts] = [0, 0, 0]
    while (drainFrames > 0) {
      if (this.isClosing) drainFrames -= blockFrames
      await capture?.advance()
      if (live?.bridge && live.bridge.dropouts > bridgeDropouts) dropouts.note()
      bridgeDropouts = live?.bridge?.dropouts ?? 0
      for (let frame = 0; frame < blockFrames; frame += sliceFrames) {
        player.process(ears)
        await output.write(ears)
      }
      if (recorder && (capture?.takeXrun() || dropouts.count > counted)) recorder.noteDropout()
      if (dropouts.count > counted && this.reopensAfterDropout(view)) {
        this.earlierDropouts += dropouts.count
        return
      }
      counted = dropouts.count
      framesUntilReport -= blockFrames
      // The first report says that the devices work.
      if (framesUntilReport > 0 || capture?.started === false) continue
      framesUntilReport = Math.max(0, framesUntilReport + sampleRateHz / REPORTS_PER_SECOND)
      this.emit({
        type: 'levels',
        ...engine.takeLevels(),
        lateBlocks: this.earlierDropouts + counted + engine.dropouts,
        microphonePeaks: recorder?.takePeaks(),
        live: live ? this.takeLiveLevels(live, view) : undefined,
      })
    }
  }

  private reopensAfterDropout(view: StreamView): boolean {
    if (this.isClosing) return false
    const wasHeard = this.engine.playout.transport?.playing
    if (wasHeard && this.buffer.lengthensAfterDropout(view.output.name, performance.now() / 1000)) return true
    return pilesUpInput(view)
  }

  private viewOf(driver: Driver, ports: Ports, { conversionSeconds }: Output): StreamView {
    const { view, sampleRateHz, bufferFrames, pacing, stream } = ports.output
    const isDuplex = ports.input?.stream === stream
    // Unless the input sets the pace, one more slice waits for room in the queue.
    const waitingFrames = pacing.queueFrames + (isDuplex ? 0 : pacing.sliceFrames)
    return {
      driver: driver.name,
      output: view,
      input: ports.input?.view ?? null,
      isDuplex,
      programmeRateHz: this.settings.sampleRateHz,
      sampleRateHz,
      bufferFrames,
      queueMs: 1000 * (waitingFrames / sampleRateHz + conversionSeconds),
      deviceMs: deviceLatencyMs(ports),
    }
  }

  private takeLiveLevels({ router, bridge }: LiveInput, { queueMs, deviceMs }: StreamView): LiveLevels {
    const heldFrames = (bridge?.latencyFrames ?? 0) + this.engine.playout.output.limiter.addedFrames
    return {
      inputPeaks: router.takePeaks(),
      latencyMs: (1000 * heldFrames) / this.settings.sampleRateHz + queueMs + (deviceMs ?? 0),
      driftPpm: bridge?.driftPpm ?? 0,
    }
  }
}
