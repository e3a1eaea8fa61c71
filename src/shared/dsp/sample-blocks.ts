import { type Exports, instantiate } from './compiled/samples'
import type { StereoBlock } from './convolution/convolver-types'
import type { Kernel } from './kernel'

/** The buffers between a file's interleaved samples and a renderer's separate channels, and back. */
export interface SampleBlocks {
  /** `[frame][channel]` */
  readonly interleaved: Float32Array
  readonly inputs: readonly Float32Array[]
  readonly ears: StereoBlock
  /** `[frame][ear]` */
  readonly output: Float32Array
  /** From `interleaved` to `inputs`. */
  split(frames: number): void
  /** From `ears` to `output`. */
  join(frames: number): void
}

type Owner = Kernel<Pick<Exports, 'peakBits' | 'widenIntegers'>>

const SCAN_SAMPLES = 4096

let scanner: { kernel: Kernel<Exports>; scratch: number } | undefined
/** The kernels whose memory holds blocks, which can be scanned in place. */
const owners = new WeakMap<ArrayBufferLike, Owner>()
const peakBits = new Int32Array(1)
const peakValue = new Float32Array(peakBits.buffer)

/** Lets `peakOf` and `widenerOf` serve blocks in this kernel's memory. Call it after the last `allocate`. */
export function workInPlace(kernel: Owner): void {
  owners.set(kernel.f32.buffer, kernel)
}

/**
 * Turns the `count` packed integers at the start of `samples` into floats, full scale being ±1. Null unless the block
 * lies in a kernel's memory and `count` is a multiple of four.
 */
export function widenerOf(samples: Float32Array, count: number, sampleBytes: number): (() => void) | null {
  const owner = count % 4 === 0 && sampleBytes > 1 ? owners.get(samples.buffer) : undefined
  return owner ? (): void => owner.exports.widenIntegers(samples.byteOffset, count, sampleBytes) : null
}

export function newSampleBlocks(channels: number, blockFrames: number): SampleBlocks {
  const kernel = instantiate()
  // The spare frames serve the kernel's rounding, and keep the rows out of each other's cache sets.
  const rowBytes = 4 * (blockFrames + 80)
  const [interleaved, rows, left, right, output] = [channels, channels + 3, 1, 1, 2].map((count) =>
    kernel.allocate(count * rowBytes),
  )
  const view = (at: number, count = 1): Float32Array =>
    new Float32Array(kernel.f32.buffer, at, count * blockFrames)
  workInPlace(kernel)
  return {
    interleaved: view(interleaved, channels),
    inputs: Array.from({ length: channels }, (_, channel) => view(rows + channel * rowBytes)),
    ears: [view(left), view(right)],
    output: view(output, 2),
    split: (frames) => kernel.exports.deinterleave(interleaved, channels, frames, rows, rowBytes),
    join: (frames) => kernel.exports.interleave(left, right, frames, output),
  }
}

/** The largest magnitude among the first `count` samples. It is not finite if any of them is not. */
export function peakOf(samples: Float32Array, count: number): number {
  const owner = owners.get(samples.buffer)
  if (owner) return floatOf(owner.exports.peakBits(samples.byteOffset, count))
  if (!scanner) {
    const kernel = instantiate()
    scanner = { kernel, scratch: kernel.allocate(4 * SCAN_SAMPLES) }
  }
  let peak = 0
  const { kernel, scratch } = scanner
  for (let start = 0; start < count; start += SCAN_SAMPLES) {
    const part = samples.subarray(start, Math.min(count, start + SCAN_SAMPLES))
    kernel.f32.set(part, scratch / 4)
    peak = Math.max(peak, kernel.exports.peakBits(scratch, part.length))
  }
  return floatOf(peak)
}

function floatOf(bits: number): number {
  peakBits[0] = bits
  return peakValue[0]
}
