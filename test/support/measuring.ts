import { createConvolver } from '../../src/shared/dsp/convolver'
import { seededRandom } from '../../src/shared/dsp/random'
import type { Direction } from '../../src/shared/hrtf/direction'
import type { HrirPair } from '../../src/shared/hrtf/hrtf-set'
import type { RoomListener } from './room-listener'

export const BLOCK_FRAMES = 2048
const NOISE = 3e-5

/**
 * A `RoomListener` between a device's outputs and its two inputs, a block at a time. `outputs` count from 0: the
 * loudspeaker, then the left and the right driver.
 */
export class LiveListener {
  /** What a test has done to the microphones. */
  wiring = (left: number, right: number): [number, number] => [left, right]
  private readonly convolver
  private readonly random = seededRandom(1)
  private rubs: [number, number] = [0, 0]
  private pose = ''

  constructor(
    private readonly person: RoomListener,
    private readonly outputs: readonly number[],
  ) {
    const filters = this.filters({ azimuthDeg: 0, elevationDeg: 0 }, 1)
    this.convolver = createConvolver(filters, { partitionFrames: BLOCK_FRAMES, fadeFrames: BLOCK_FRAMES })
  }

  /** Does as a session's view asks. */
  follow({ takes, current }: { takes: { file: string; direction: Direction | null }[]; current: string | null }, mirrored = false) {
    const at = takes.findIndex(({ file }) => file === current)
    if (at < 0 || this.pose === `${current} ${mirrored}`) return
    this.pose = `${current} ${mirrored}`
    const { azimuthDeg = 0, elevationDeg = 0 } = takes[at].direction ?? {}
    this.convolver.setFilters(this.filters({ azimuthDeg: mirrored ? -azimuthDeg : azimuthDeg, elevationDeg }, at + 1))
  }

  rub(ear: 'left' | 'right' | null): void {
    this.rubs = [ear === 'left' ? 0.2 : 0, ear === 'right' ? 0.2 : 0]
  }

  /** From `[frame][output]` to `[frame][ear]`. */
  hear(played: Float32Array): Float32Array {
    const channels = played.length / BLOCK_FRAMES
    const inputs = this.outputs.map((output) => {
      const samples = new Float32Array(BLOCK_FRAMES)
      if (output < channels) for (let at = 0; at < BLOCK_FRAMES; at++) samples[at] = played[at * channels + output]
      return samples
    })
    const ears = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)] as const
    this.convolver.process(inputs, ears, BLOCK_FRAMES)
    const heard = new Float32Array(2 * BLOCK_FRAMES)
    const noisy = (ear: number, at: number) => ears[ear][at] + (NOISE + this.rubs[ear]) * (this.random() - 0.5)
    for (let at = 0; at < BLOCK_FRAMES; at++) [heard[2 * at], heard[2 * at + 1]] = this.wiring(noisy(0, at), noisy(1, at))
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
