import { type Exports, instantiate } from '../../dsp/compiled/peaq-filter-bank'
import type { Kernel } from '../../dsp/kernel'
import { bandsOf, barkToHz, hzToBark, outerEarGain } from './bands'

export const FILTER_LENGTHS = [
  1456, 1438, 1406, 1362, 1308, 1244, 1176, 1104, 1030, 956, 884, 814, 748, 686, 626, 570, 520, 472, 430, 390,
  354, 320, 290, 262, 238, 214, 194, 176, 158, 144, 130, 118, 106, 96, 86, 78, 70, 64, 58, 52,
]
export const BANK_HOP_SAMPLES = 192
/** The kernel works on so many frames at a time. */
export const BANK_BLOCK_FRAMES = 13
const BLOCK_SAMPLES = BANK_BLOCK_FRAMES * BANK_HOP_SAMPLES

/** 40 bands, evenly spaced in Bark from 50 Hz to 18 kHz. */
export const BANK_BANDS = bandsOf(
  Float64Array.from(FILTER_LENGTHS, (_, k) =>
    barkToHz(hzToBark(50) + (k * (hzToBark(18_000) - hzToBark(50))) / (FILTER_LENGTHS.length - 1)),
  ),
  BANK_HOP_SAMPLES,
)

interface Engine {
  readonly kernel: Kernel<Exports>
  readonly state: number
  readonly input: number
  readonly output: number
}

let shared: Engine | undefined

/** One for the thread, since the filters' responses take 1.3 MB. Each bank brings its own state. */
function startEngine(): Engine {
  const kernel = instantiate()
  const { exports } = kernel
  exports.prepare(kernel.allocate(exports.responseBytes()))
  BANK_BANDS.centresHz.forEach((hz, k) => exports.design(k, hz, FILTER_LENGTHS[k], outerEarGain(hz)))
  return {
    kernel,
    state: kernel.allocate(exports.stateBytes()),
    input: kernel.allocate(8 * BLOCK_SAMPLES),
    output: kernel.allocate(8 * BANK_BLOCK_FRAMES * BANK_BANDS.count),
  }
}

/** The filter-bank ear model of one channel, up to the excitation before forward masking. */
export class FilterBank {
  private readonly engine = (shared ??= startEngine())
  private readonly state = new Float64Array(this.engine.kernel.exports.stateBytes() / 8)
  private readonly block = new Float64Array(BANK_BLOCK_FRAMES * BANK_BANDS.count)
  private readonly gain: number

  constructor(levelDbSpl: number) {
    this.gain = 10 ** (levelDbSpl / 20)
  }

  /**
   * The frame that starts `hop` hops into `samples`, with zeros past their end. Call it for every frame in
   * order. A signal that comes in pieces must be cut at multiples of `BANK_BLOCK_FRAMES`.
   */
  process(samples: Float64Array, hop: number, into: Float64Array): void {
    const { count, internalNoise } = BANK_BANDS
    const frame = hop % BANK_BLOCK_FRAMES
    if (frame === 0) this.processBlock(samples.subarray(hop * BANK_HOP_SAMPLES).subarray(0, BLOCK_SAMPLES))
    for (let k = 0; k < count; k++) into[k] = internalNoise[k] + this.block[frame * count + k]
  }

  private processBlock(samples: Float64Array): void {
    const { kernel, state, input, output } = this.engine
    const { f64 } = kernel
    f64.set(this.state, state / 8)
    f64.fill(0, input / 8 + samples.length, input / 8 + BLOCK_SAMPLES).set(samples, input / 8)
    kernel.exports.process(state, input, this.gain, output)
    this.state.set(f64.subarray(state / 8, state / 8 + this.state.length))
    this.block.set(f64.subarray(output / 8, output / 8 + this.block.length))
  }
}
