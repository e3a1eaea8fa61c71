import { setTimeout as sleep } from 'node:timers/promises'
import { HostControl } from '../src/main/audio/host/control'
import { streamSettingsOf } from '../src/main/audio/stream-settings'
import { Tracker } from '../src/main/features/monitor/tracker'
import { bundledSetPath } from '../src/main/files/resources'
import { readSofa } from '../src/main/files/sofa/reader'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { DEFAULT_MONITOR } from '../src/shared/project/monitor'
import { newProject } from '../src/shared/project/project'
import { directionsOf, parseLayout } from '../src/shared/render/layouts'
import { Playout } from '../src/shared/render/playout'
import { designFilters } from '../src/shared/render/renderers/loudspeakers/filters'
import { prepareRoomFilters } from '../src/shared/render/room/room-filters'
import { roomSchema } from '../src/shared/render/room/settings'
import { AHEAD, type HeadPose } from '../src/shared/render/tracking/head-pose'
import { Steering } from '../src/shared/render/tracking/steering'
import { designTurnGrid, type TurnGrid } from '../src/shared/render/tracking/turn-grid'
import { applyStack } from '../src/shared/stages/stack/stack'
import { boundSocket, freePort, osc } from '../test/features/packets'
import { noise } from '../test/support/signals'
import { figure, type Row } from './support/rows'
import { interleave, timeCall } from './support/timing'

const RATE_HZ = 48_000
const BLOCK_FRAMES = 256
const BLOCK_MS = (1000 * BLOCK_FRAMES) / RATE_HZ
const TURNS = 60

/** Renders a block and returns its last sample. */
type Render = () => number

/** `setPose` turns at once, and `send` as the audio host does, with its throttle. */
interface Head {
  setPose(pose: HeadPose): void
  send(pose: HeadPose): void
}

/** From sending a packet until a rendered block ends wholly turned, while a block is rendered every 5.3 ms. */
async function delaysMs(head: Head, render: Render): Promise<number[]> {
  const yawsDeg = [30, -30]
  const settled = yawsDeg.map((yawDeg) => {
    head.setPose({ ...AHEAD, yawDeg })
    return Array.from({ length: 8 }, render)[7]
  })
  const tracker = new Tracker({ onPose: (pose) => head.send(pose), onStatus: () => undefined })
  const [sender, oscPort] = [await boundSocket(), await freePort()]
  tracker.configure({ ...tracker.settings, source: 'osc', oscPort })
  while (!tracker.address) {
    if (tracker.problem) throw new Error(tracker.problem)
    await sleep(1)
  }
  const send = (yawDeg: number): void => sender.send(osc('/ypr', [yawDeg, 0, 0]), oscPort, '127.0.0.1')
  const delays: number[] = []
  let dueMs = performance.now()
  for (let turn = 0; turn < TURNS; turn++) {
    // A pose 10 ms earlier, as from a 100 Hz tracker, keeps the host in the middle of a turn.
    let sentMs = Infinity
    setTimeout(() => send(10), turn % 6)
    setTimeout(
      () => {
        sentMs = performance.now()
        send(yawsDeg[turn % 2])
      },
      10 + (turn % 6),
    )
    do {
      await sleep((dueMs += BLOCK_MS) - performance.now())
      if (performance.now() - sentMs > 1000) throw new Error('A turn never reached the output.')
    } while (Math.abs(render() - settled[turn % 2]) > 1e-6 || sentMs === Infinity)
    delays.push(performance.now() - sentMs)
  }
  tracker.configure({ ...tracker.settings, source: 'off' })
  sender.close()
  return delays.sort((a, b) => a - b)
}

/** In one process, so without the hop to the audio host, the device, and the job worker that redesigns the room. */
export default async function (): Promise<Row[]> {
  const view = applyStack(viewOf((await readSofa(bundledSetPath())).set), newProject().stack)
  const directions = directionsOf(parseLayout('7.1.4'))
  const filters = designFilters(view, { directions, sampleRateHz: RATE_HZ })
  let grid: TurnGrid | null = null
  const preparing = await timeCall(() => {
    const steps = designTurnGrid(view, RATE_HZ)
    let step = steps.next()
    while (!step.done) step = steps.next()
    grid = step.value
  })

  // The same noise in every block, so that a settled pose always ends a block on the same sample.
  const samples = Float32Array.from(noise(BLOCK_FRAMES * directions.length, 1), (sample) => 0.02 * sample)
  const read = (into: Float32Array, frames: number): number => {
    into.set(samples.subarray(0, frames * directions.length))
    return frames
  }
  const ignore = (): void => undefined
  const source = {
    channels: directions.length,
    sampleRateHz: RATE_HZ,
    frames: Infinity,
    read,
    seek: ignore,
    close: ignore,
  }
  const room = prepareRoomFilters(
    view,
    { directions, sampleRateHz: RATE_HZ },
    { settings: roomSchema.parse({}), measured: null },
  )()
  const monitor = new Playout(RATE_HZ, ignore)
  const steering = new Steering(RATE_HZ)
  const renderer = steering.start({ renderer: filters, grid }, AHEAD, 0)
  monitor.set({
    source,
    renderer,
    room,
    loudnessWeights: directions.map(() => 1),
    output: { volumeDb: 0, limiter: false },
  })
  if (monitor.transport) monitor.transport.playing = true
  const control = new HostControl(
    (command) => command.type === 'pose' && monitor.setPose(command.head, command.responses),
    ignore,
  )
  control.command({ type: 'open', ...streamSettingsOf(DEFAULT_MONITOR, RATE_HZ, null) })
  control.command({ type: 'state', changes: { personalRenderer: filters, personalGrid: grid } })
  const head: Head = {
    setPose: (pose) => monitor.setPose(pose, steering.steer(pose, 0)),
    send: (pose) => control.command({ type: 'pose', pose }),
  }
  const output = new Float32Array(2 * BLOCK_FRAMES)
  const render: Render = () => {
    monitor.process(output)
    return output[output.length - 1]
  }

  const loadOf = (moving: boolean) => async (): Promise<{ percent: number }> => {
    const { cpuSeconds } = await timeCall(() => {
      for (let block = 0; block < 300; block++) {
        // As from a 100 Hz tracker.
        if (moving && block % 2 === 0) head.setPose({ yawDeg: 0.9 * block, pitchDeg: 7, rollDeg: 3 })
        render()
      }
    })
    return { percent: (100_000 * cpuSeconds) / (300 * BLOCK_MS) }
  }
  await loadOf(true)()
  const { moving, still } = await interleave(5, { moving: loadOf(true), still: loadOf(false) })
  const delays = await delaysMs(head, render)
  return [
    {
      work: `Preparing the turned filters, ${filters.pairs[0]?.left.length} taps`,
      value: preparing.cpuSeconds,
      unit: 's',
    },
    {
      work: '7.1.4 with the room and a turning head, 256 frames',
      value: moving.percent,
      unit: '% of a core',
      must: 25,
      detail: `${figure(still.percent)} % with the head still`,
    },
    {
      work: 'OSC packet to a wholly turned block, 95th percentile',
      value: delays[Math.floor(0.95 * TURNS) - 1],
      unit: 'ms',
      must: 20,
      detail: `median ${figure(delays[TURNS / 2])} ms`,
    },
  ]
}
