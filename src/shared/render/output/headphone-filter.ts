import { type Convolver, createConvolver, type StereoBlock } from '../../dsp/convolution/convolver'
import { Ramp } from '../../dsp/ramp'
import type { EqKernels } from '../../stages/design/eq-kernels'
import { newStereoBlock } from '../renderers/renderer'

const PARTITION_FRAMES = 128
/** Longer blocks are a file's, and come whole. */
const LIVE_BLOCK_FRAMES = 512

interface Path {
  /** Null passes the sound unchanged. */
  readonly convolver: Convolver | null
  readonly gain: Ramp
  /** How much of its ringing is still to play once its input is silent. */
  tailFrames: number
}

/**
 * The monitor's headphone EQ, with no latency. A change fades the input from one filter over to the next and lets
 * the old one ring out, so neither starts or stops on a step. With no EQ, samples pass untouched.
 */
export class HeadphoneFilter {
  private readonly paths: Path[]
  private readonly input: StereoBlock
  private readonly filtered: StereoBlock
  private readonly sum: StereoBlock

  constructor(
    private readonly fadeFrames: number,
    private readonly blockFrames: number,
  ) {
    this.paths = [{ convolver: null, gain: new Ramp(1, fadeFrames), tailFrames: 0 }]
    this.input = newStereoBlock(blockFrames)
    this.filtered = newStereoBlock(blockFrames)
    this.sum = newStereoBlock(blockFrames)
  }

  get tailFrames(): number {
    return Math.max(0, this.paths[this.paths.length - 1].tailFrames - 1)
  }

  skipFades(): void {
    this.paths.splice(0, this.paths.length - 1)
    this.paths[0].gain.finish()
  }

  /** Allocates, so call it between blocks. */
  setKernels(kernels: EqKernels | null): void {
    const { fadeFrames } = this
    const none = new Float64Array(1)
    const convolver =
      kernels &&
      createConvolver(
        [
          { left: kernels.left, right: none },
          { left: none, right: kernels.right },
        ],
        {
          partitionFrames: this.blockFrames > LIVE_BLOCK_FRAMES ? this.blockFrames : PARTITION_FRAMES,
          fadeFrames,
        },
      )
    for (const { gain } of this.paths) gain.glideTo(0)
    const gain = new Ramp(0, fadeFrames)
    gain.glideTo(1)
    this.paths.push({ convolver, gain, tailFrames: kernels?.left.length ?? 0 })
  }

  /** In place. */
  process(block: StereoBlock, frames: number): void {
    const { paths, input, filtered, sum } = this
    if (paths.length === 1 && !paths[0].convolver && paths[0].gain.remainingFrames === 0) return
    for (const ear of sum) ear.fill(0)
    for (let index = paths.length - 1; index >= 0; index--) {
      const path = paths[index]
      if (path.gain.silent) path.tailFrames -= frames
      for (let frame = 0; frame < frames; frame++) {
        const share = path.gain.next()
        for (let ear = 0; ear < 2; ear++)
          input[ear][frame] = Number.isFinite(block[ear][frame]) ? share * block[ear][frame] : 0
      }
      path.convolver?.process(input, filtered, frames)
      const output = path.convolver ? filtered : input
      for (let ear = 0; ear < 2; ear++)
        for (let frame = 0; frame < frames; frame++) sum[ear][frame] += output[ear][frame]
      if (path.gain.silent && path.tailFrames <= 0) paths.splice(index, 1)
    }
    for (let ear = 0; ear < 2; ear++)
      for (let frame = 0; frame < frames; frame++) block[ear][frame] = sum[ear][frame]
  }
}
