import { createConvolver, type Convolver, type FilterPair } from '../src/shared/dsp/convolution/convolver'
import { MatrixConvolver } from '../test/dsp/reference/matrix-convolver'
import { newStereoBlock } from '../src/shared/render/renderers/renderer'
import { noise } from '../test/support/signals'
import { figure, type Row } from './support/rows'
import { interleave, median, timeCall } from './support/timing'

const RATE_HZ = 48_000
const ROUNDS = 5

function filtersOf(inputs: number, taps: number): FilterPair[] {
  return Array.from({ length: inputs }, (_, input) => ({
    left: noise(taps, 2 * input + 1),
    right: noise(taps, 2 * input + 2),
  }))
}

/** Returns a function that plays one block of noise. */
function player(convolver: Convolver, inputs: number, frames: number): () => void {
  const blocks = Array.from({ length: inputs }, (_, input) => Float32Array.from(noise(frames, 100 + input)))
  const ears = newStereoBlock(frames)
  return () => convolver.process(blocks, ears, frames)
}

/** Warms up, and returns a contender that gives the share of a core taken by `seconds` of sound. */
function contender(play: () => void, frames: number, seconds: number): () => Promise<{ load: number }> {
  const run = (): void => {
    for (let done = 0; done < seconds * RATE_HZ; done += frames) play()
  }
  run()
  return async () => ({ load: (await timeCall(run)).cpuSeconds / seconds })
}

async function beside(): Promise<Row> {
  const filters = filtersOf(8, 512)
  const options = { partitionFrames: 128, fadeFrames: 960 }
  const { simd, twin } = await interleave(ROUNDS, {
    simd: contender(player(createConvolver(filters, options), 8, 128), 128, 40),
    twin: contender(player(new MatrixConvolver(filters, options), 8, 128), 128, 8),
  })
  return {
    work: 'Convolver at 128 frames, 8 × 2 filters of 512 taps',
    value: twin.load / simd.load,
    unit: '× the fft.js twin',
    must: 5,
    aim: 7,
    higherIsBetter: true,
    detail: `${figure(1 / simd.load)} and ${figure(1 / twin.load)} times real time`,
  }
}

async function longAndChanging(): Promise<Row[]> {
  const options = { partitionFrames: 256, fadeFrames: 256 }
  const playRoom = player(createConvolver(filtersOf(12, 3 * RATE_HZ), options), 12, 256)
  const short = filtersOf(24, 512)
  const tracker = createConvolver(short, options)
  const playTracked = player(tracker, 24, 256)
  const { room, tracked } = await interleave(ROUNDS, {
    room: contender(playRoom, 256, 4),
    tracked: contender(() => (tracker.setFilters(short), playTracked()), 256, 2),
  })
  // The work repeats every 64 blocks at most. A median for each place in that cycle leaves out other programs' turns.
  const places = Array.from({ length: 64 }, (): number[] => [])
  for (let block = 0; block < 9 * places.length; block++) {
    const startMs = performance.now()
    playRoom()
    places[block % places.length].push(performance.now() - startMs)
  }
  const dearest = `dearest block ${figure(Math.max(...places.map(median)))} ms of 5.33`
  const unit = '% of a core'
  return [
    {
      work: 'Convolver at 256 frames, 12 × 2 responses of 3 s',
      value: 100 * room.load,
      unit,
      must: 25,
      detail: dearest,
    },
    {
      work: 'Convolver at 256 frames, 24 × 2 filters of 512 taps, new at every block',
      value: 100 * tracked.load,
      unit,
    },
  ]
}

export default async function (): Promise<Row[]> {
  return [await beside(), ...(await longAndChanging())]
}
