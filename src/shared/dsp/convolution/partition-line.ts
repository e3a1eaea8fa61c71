import type { Exports } from '../compiled/convolver'
import type { FilterTaps } from './convolver-types'
import type { Kernel } from '../kernel'

export type ConvolverKernel = Kernel<Exports>

/** The spectra of a stretch of every input's filters. */
export interface PartitionedFilters {
  /** `[input][partition][ear]`, with only as many partitions as each input has. */
  address: number
  capacity: number
  readonly firstPartition: Int32Array
  readonly partitions: Int32Array
}

interface PastSpectrum {
  readonly address: number
  silent: boolean
}

/** Products summed in one sweep over the bins. More would outrun the processor's prefetching. */
const TERMS_AT_ONCE = 8
/** Keeps spectra out of each other's cache sets. */
const GAP_BYTES = 64

/**
 * The recent past of every input as spectra of partitions of one size, and the arithmetic of overlap-save on them.
 * Numbers that stand for samples, spectra and sums are addresses in the kernel's memory.
 */
export class PartitionLine {
  /** A sum of nothing. */
  readonly zeros: number
  private readonly plan: number
  private readonly spectrumBytes: number
  private readonly terms: number
  private readonly taps: number
  /** `[age][input]`, as a ring whose youngest is at `newest`. */
  private past: PastSpectrum[][] = []
  private newest = 0

  constructor(
    private readonly kernel: ConvolverKernel,
    readonly frames: number,
    private readonly inputs: number,
  ) {
    this.spectrumBytes = 8 * frames + GAP_BYTES
    this.plan = kernel.allocate(kernel.exports.planBytes(frames))
    kernel.exports.fillPlan(this.plan, frames)
    this.terms = kernel.allocate(8 * TERMS_AT_ONCE)
    this.taps = this.newSamples()
    this.zeros = this.newSum()
  }

  get depth(): number {
    return this.past.length
  }

  /** One partition of samples. */
  newSamples(): number {
    return this.kernel.allocate(4 * this.frames + GAP_BYTES)
  }

  newSum(): number {
    return this.kernel.allocate(2 * this.spectrumBytes)
  }

  newFilters(): PartitionedFilters {
    const [firstPartition, partitions] = [new Int32Array(this.inputs), new Int32Array(this.inputs)]
    return { address: 0, capacity: 0, firstPartition, partitions }
  }

  /** Keeps at least `depth` partitions from now on, and returns how many more that is. They start silent. */
  deepen(depth: number): number {
    const missing = depth - this.past.length
    if (missing <= 0) return 0
    this.past = [...this.past.slice(this.newest), ...this.past.slice(0, this.newest)]
    this.newest = 0
    const newSpectrum = (): PastSpectrum => ({
      address: this.kernel.allocate(this.spectrumBytes),
      silent: true,
    })
    while (this.past.length < depth) this.past.push(Array.from({ length: this.inputs }, newSpectrum))
    return missing
  }

  /** Makes space for taps `from` to `to` of each pair. Returns the most partitions that any input has. */
  reserve(target: PartitionedFilters, filters: readonly FilterTaps[], from: number, to: number): number {
    let total = 0
    let most = 0
    for (let input = 0; input < this.inputs; input++) {
      const partitions = Math.ceil(Math.max(0, Math.min(to, tapsOf(filters[input])) - from) / this.frames)
      target.firstPartition[input] = total
      target.partitions[input] = partitions
      total += partitions
      most = Math.max(most, partitions)
    }
    if (total > target.capacity) {
      // Nothing is ever freed, so doubling bounds what filters that keep growing leave behind.
      target.capacity = Math.max(total, 2 * target.capacity)
      target.address = this.kernel.allocate(2 * this.spectrumBytes * target.capacity)
    }
    return most
  }

  /** Transforms the taps that `reserve` made space for. Yields the length of each partition as it is done. */
  *load(target: PartitionedFilters, filters: readonly FilterTaps[], from: number): Generator<number, void> {
    let address = target.address
    for (let input = 0; input < this.inputs; input++)
      for (let partition = 0; partition < target.partitions[input]; partition++) {
        const start = from + partition * this.frames
        this.loadPartition(filters[input].left, start, address)
        this.loadPartition(filters[input].right, start, address + this.spectrumBytes)
        address += 2 * this.spectrumBytes
        yield this.frames
      }
  }

  /** Makes the window of two partitions this input's youngest spectrum. */
  transform(input: number, earlier: number, later: number): void {
    const spectrum = this.past[this.newest][input]
    spectrum.silent = !this.kernel.exports.forward(this.plan, this.frames, earlier, later, spectrum.address)
  }

  /** Ages every spectrum. The youngest are undefined until they are transformed. */
  advance(): void {
    this.newest = (this.newest || this.past.length) - 1
  }

  forget(): void {
    for (const spectra of this.past) for (const spectrum of spectra) spectrum.silent = true
  }

  /**
   * Adds to `from` the products of some partitions of some inputs' filters with the past, as it stood `lag` partitions
   * ago. Returns `sum`, where it leaves the result, or `from` if there was nothing to add.
   */
  accumulate(
    filters: PartitionedFilters,
    fromInput: number,
    toInput: number,
    fromPartition: number,
    toPartition: number,
    lag: number,
    from: number,
    sum: number,
  ): number {
    const { past, spectrumBytes, terms, frames } = this
    const { i32, exports } = this.kernel
    let count = 0
    for (let input = fromInput; input < toInput; input++) {
      const end = Math.min(toPartition, filters.partitions[input])
      for (let partition = fromPartition; partition < end; partition++) {
        const slot = this.newest + lag + partition
        const spectrum = past[slot < past.length ? slot : slot - past.length][input]
        if (spectrum.silent) continue
        i32[(terms >>> 2) + 2 * count] = spectrum.address
        i32[(terms >>> 2) + 2 * count + 1] =
          filters.address + 2 * spectrumBytes * (filters.firstPartition[input] + partition)
        if (++count < TERMS_AT_ONCE) continue
        exports.multiplyAdd(frames, spectrumBytes, terms, count, from, sum)
        from = sum
        count = 0
      }
    }
    if (count === 0) return from
    exports.multiplyAdd(frames, spectrumBytes, terms, count, from, sum)
    return sum
  }

  copySum(from: number, to: number): void {
    this.kernel.f32.copyWithin(to >>> 2, from >>> 2, (from + 2 * this.spectrumBytes) >>> 2)
  }

  /** Turns one ear of a sum into a partition of samples, which uses that ear up. */
  invert(sum: number, ear: number, samples: number): void {
    if (sum === this.zeros) this.kernel.f32.fill(0, samples >>> 2, (samples >>> 2) + this.frames)
    else this.kernel.exports.inverse(this.plan, this.frames, sum + ear * this.spectrumBytes, samples)
  }

  private loadPartition(response: FilterTaps['left'], start: number, spectrum: number): void {
    const { f32, exports } = this.kernel
    const at = this.taps >>> 2
    const count = Math.max(0, Math.min(this.frames, response.length - start))
    for (let tap = 0; tap < count; tap++) f32[at + tap] = response[start + tap]
    if (count < this.frames) f32.fill(0, at + count, at + this.frames)
    if (!exports.forward(this.plan, this.frames, this.taps, this.zeros, spectrum))
      f32.fill(0, spectrum >>> 2, (spectrum >>> 2) + 2 * this.frames)
  }
}

export function tapsOf({ left, right }: FilterTaps): number {
  return Math.max(left.length, right.length)
}
