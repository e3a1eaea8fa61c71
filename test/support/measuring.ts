import { existsSync } from 'node:fs'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { readSofa } from '../../src/main/files/sofa/reader'
import { resampleResponse } from '../../src/shared/dsp/resampling/resample'
import { createConvolver } from '../../src/shared/dsp/convolution/convolver'
import { seededRandom } from '../../src/shared/dsp/random'
import type { Direction } from '../../src/shared/hrtf/direction'
import { type HrirPair, type HrtfView, mapEars, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { referencePath } from './needs'
import type { RoomListener } from './room-listener'

export const BLOCK_FRAMES = 2048
const NOISE = 3e-5
const AHEAD = { azimuthDeg: 0, elevationDeg: 0 }

/** The bundled mannequin at 48 kHz, or with `person` someone from the reference data, where that is there. */
export async function earsToMeasure(person = false): Promise<HrtfView> {
  const path = referencePath('sofa', 'ari', 'ari_nh102.sofa')
  const view = viewOf((await (person && existsSync(path) ? readSofa(path) : readBundledSet())).set)
  const pair = (index: number) =>
    mapEars((ear) => resampleResponse(view.pair(index)[ear], view.sampleRateHz, 48_000))
  return { ...view, sampleRateHz: 48_000, taps: pair(0).left.length, pair }
}

/**
 * A `RoomListener` between a device's outputs and its two inputs, a block at a time. `outputs` count from 0: the
 * loudspeaker, then the left and the right driver.
 */
export class LiveListener {
  private readonly convolver
  private readonly random = seededRandom(1)
  private rubs: [number, number] = [0, 0]
  private pose = ''

  constructor(
    private readonly person: RoomListener,
    private readonly outputs: readonly number[],
  ) {
    const filters = this.filters(AHEAD, 1)
    this.convolver = createConvolver(filters, { partitionFrames: BLOCK_FRAMES, fadeFrames: BLOCK_FRAMES })
  }

  /** Does as a session's view asks. */
  follow({
    takes,
    current,
  }: {
    takes: { file: string; direction: Direction | null }[]
    current: string | null
  }) {
    const at = takes.findIndex(({ file }) => file === current)
    if (at < 0 || this.pose === current) return
    this.pose = current
    this.convolver.setFilters(this.filters(takes[at].direction ?? AHEAD, at + 1))
  }

  rub(ear: 'left' | 'right' | null): void {
    this.rubs = [ear === 'left' ? 0.2 : 0, ear === 'right' ? 0.2 : 0]
  }

  /** From `[frame][output]` to `[frame][ear]`. */
  hear(played: Float32Array): Float32Array {
    const channels = played.length / BLOCK_FRAMES
    const inputs = this.outputs.map((output) => {
      const samples = new Float32Array(BLOCK_FRAMES)
      if (output < channels)
        for (let at = 0; at < BLOCK_FRAMES; at++) samples[at] = played[at * channels + output]
      return samples
    })
    const ears = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)] as const
    this.convolver.process(inputs, ears, BLOCK_FRAMES)
    const heard = new Float32Array(2 * BLOCK_FRAMES)
    for (let at = 0; at < heard.length; at++)
      heard[at] = ears[at & 1][at >> 1] + (NOISE + this.rubs[at & 1]) * (this.random() - 0.5)
    return heard
  }

  /** With the gain of a preamplifier. */
  private filters(direction: Direction, seating: number): HrirPair[] {
    return [this.person.response(direction), ...this.person.headphones(seating)].map(({ left, right }) => ({
      left: left.map((x) => 30 * x),
      right: right.map((x) => 30 * x),
    }))
  }
}
