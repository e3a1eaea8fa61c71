import { ConvolverTail, type TailBank } from './convolver-tail'
import type { Convolver, ConvolverOptions, FilterTaps, StereoBlock } from './convolver-types'
import { type ConvolverKernel, type PartitionedFilters, PartitionLine, tapsOf } from './partition-line'
import { smoothStep } from '../ramp'

interface Bank {
  readonly filters: PartitionedFilters
  readonly earlierSum: number
  /** What earlier partitions of input add to the present one. It holds while `earlierFor` is that partition. */
  earlier: number
  earlierFor: number
  /** Kept when the bank is reused for short filters, which leave `hasTail` false. */
  tail: TailBank | null
  hasTail: boolean
}

const SHORTEST_PARTITION_FRAMES = 16
/** Up to here, partitions of one size cost less than the transforms of a second size. */
const MOST_UNIFORM_PARTITIONS = 32
/** Bounds the time that one of the tail's transforms takes. */
const LONGEST_TAIL_PARTITION_FRAMES = 16_384
/** From here up, copying through a passing view is quicker than a loop. Only offline work has such blocks. */
const BULK_COPY_FRAMES = 512

/**
 * Partitioned overlap-save on WebAssembly SIMD, in single precision. The head of each response is convolved in
 * equal partitions, and the rest of a long one by a `ConvolverTail`. Banks of filters are reused, so memory stays flat.
 */
export class SimdConvolver implements Convolver {
  private readonly partitionFrames: number
  private readonly usualFadeFrames: number
  private fadeFrames = 0
  private waitingFadeFrames = 0
  private readonly head: PartitionLine
  private readonly sum: number
  /** `[ear]`: one partition of one bank's output. */
  private readonly results: number[]
  /** `[input]`: the samples of the last partition and of the present one. */
  private previous: number[]
  private present: number[]
  /** Views of `results`, which an allocation empties. */
  private resultViews: Float32Array[] = []
  private tail: ConvolverTail | null = null
  private current: Bank
  private incoming: Bank | null = null
  private waiting: Bank | null = null
  private readonly spare: Bank[] = []
  private fadedFrames = 0
  private filledFrames = 0
  private partition = 0
  /** Filters longer than any before need input that was not kept. They wait until this partition. */
  private historyCompleteAt = 0
  /** They also wait until the tail has taken this many more frames. */
  private tailMissingFrames = 0
  /** The transforms that the newest filters still need. */
  private loading: Iterator<number, void> | null = null
  private readonly loadTapsPerFrame: number

  constructor(
    private readonly kernel: ConvolverKernel,
    filters: readonly FilterTaps[],
    { partitionFrames, fadeFrames, loadTapsPerFrame = Infinity }: ConvolverOptions,
  ) {
    if (!Number.isInteger(Math.log2(partitionFrames)))
      throw new RangeError(`A partition's length must be a power of two, not ${partitionFrames}.`)
    this.partitionFrames = Math.max(SHORTEST_PARTITION_FRAMES, partitionFrames)
    this.usualFadeFrames = fadeFrames
    this.head = new PartitionLine(kernel, this.partitionFrames, filters.length)
    this.sum = this.head.newSum()
    this.results = [this.head.newSamples(), this.head.newSamples()]
    this.previous = filters.map(() => this.head.newSamples())
    this.present = filters.map(() => this.head.newSamples())
    this.loadTapsPerFrame = loadTapsPerFrame
    this.current = this.prepare(filters)
    this.load(Infinity)
  }

  get hasWaitingFilters(): boolean {
    return this.waiting !== null
  }

  setFilters(filters: readonly FilterTaps[], fadeFrames = this.usualFadeFrames): void {
    if (filters.length !== this.present.length)
      throw new RangeError(
        `The convolver has ${this.present.length} inputs but got ${filters.length} filters.`,
      )
    if (this.waiting) this.spare.push(this.waiting)
    this.waiting = this.prepare(filters)
    this.waitingFadeFrames = fadeFrames
    if (this.loadTapsPerFrame === Infinity) this.load(Infinity)
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    this.load(frames * this.loadTapsPerFrame)
    for (let done = 0; done < frames;) {
      const complete = this.partition >= this.historyCompleteAt && this.tailMissingFrames === 0
      if (this.waiting && !this.incoming && complete && !this.loading) {
        this.incoming = this.waiting
        this.waiting = null
        this.fadedFrames = 0
        this.fadeFrames = this.waitingFadeFrames
      }
      let count = Math.min(frames - done, this.partitionFrames - this.filledFrames)
      if (this.incoming && this.waiting) count = Math.min(count, this.fadeFrames - this.fadedFrames)
      if (this.tailMissingFrames > 0) {
        count = Math.min(count, this.tailMissingFrames)
        this.tailMissingFrames -= count
      }
      this.takeInput(inputs, done, count)
      this.writeCurrent(outputs, done, count)
      if (this.incoming) this.blendIn(this.incoming, outputs, done, count)
      this.tail?.advance(count)
      this.filledFrames += count
      if (this.filledFrames === this.partitionFrames) this.startNextPartition()
      done += count
    }
  }

  reset(): void {
    this.load(Infinity)
    if (this.incoming) this.replaceCurrent(this.incoming)
    if (this.waiting) this.replaceCurrent(this.waiting)
    this.current.earlierFor = -1
    this.incoming = this.waiting = null
    this.filledFrames = this.partition = this.historyCompleteAt = this.tailMissingFrames = 0
    for (const samples of this.previous) this.clear(samples)
    this.head.forget()
    this.tail?.reset()
  }

  private prepare(filters: readonly FilterTaps[]): Bank {
    const { head, kernel, partitionFrames } = this
    const taps = filters.reduce((longest, pair) => Math.max(longest, tapsOf(pair)), 0)
    const tail = (this.tail ??= this.tailFor(taps))
    const bank = this.spare.pop() ?? this.newBank()
    bank.earlierFor = -1
    bank.hasTail = tail !== null && taps > tail.startTap
    const missing = head.deepen(Math.max(1, head.reserve(bank.filters, filters, 0, tail?.startTap ?? taps)))
    if (missing > 0 && this.partition > 0)
      this.historyCompleteAt = Math.max(this.partition, this.historyCompleteAt) + missing
    const started = this.partition > 0 || this.filledFrames > 0
    if (tail && bank.hasTail && tail.reserve((bank.tail ??= tail.newBank()), filters) && started)
      this.tailMissingFrames = Math.max(this.tailMissingFrames, taps - 1)
    if (this.resultViews[0]?.buffer !== kernel.f32.buffer)
      this.resultViews = this.results.map((at) => new Float32Array(kernel.f32.buffer, at, partitionFrames))
    this.loading = this.transforms(bank, filters)
    return bank
  }

  private *transforms(bank: Bank, filters: readonly FilterTaps[]): Generator<number, void> {
    yield* this.head.load(bank.filters, filters, 0)
    if (this.tail && bank.tail && bank.hasTail) yield* this.tail.load(bank.tail, filters)
  }

  private load(taps: number): void {
    while (this.loading && taps > 0) {
      const step = this.loading.next()
      if (step.done) this.loading = null
      else taps -= step.value
    }
  }

  private newBank(): Bank {
    const { head } = this
    return {
      filters: head.newFilters(),
      earlierSum: head.newSum(),
      earlier: head.zeros,
      earlierFor: -1,
      tail: null,
      hasTail: false,
    }
  }

  /** Each frame costs 2·size / partitionFrames products in the head and taps / size in the tail. This balances them. */
  private tailFor(taps: number): ConvolverTail | null {
    const { partitionFrames } = this
    if (taps <= MOST_UNIFORM_PARTITIONS * partitionFrames) return null
    const balanced = 2 ** Math.round(Math.log2((taps * partitionFrames) / 2) / 2)
    const frames = Math.max(4 * partitionFrames, Math.min(balanced, LONGEST_TAIL_PARTITION_FRAMES))
    return new ConvolverTail(this.kernel, frames, this.present.length, this.filledFrames)
  }

  private clear(samples: number): void {
    this.kernel.f32.fill(0, samples >>> 2, (samples >>> 2) + this.partitionFrames)
  }

  private takeInput(inputs: readonly Float32Array[], offset: number, count: number): void {
    const { f32 } = this.kernel
    for (let input = 0; input < this.present.length; input++) {
      const present = this.present[input]
      if (this.filledFrames === 0 && count < this.partitionFrames) this.clear(present)
      const at = (present >>> 2) + this.filledFrames
      const samples = inputs[input]
      if (count === samples.length) f32.set(samples, at)
      else if (count >= BULK_COPY_FRAMES) f32.set(samples.subarray(offset, offset + count), at)
      else for (let frame = 0; frame < count; frame++) f32[at + frame] = samples[offset + frame]
      this.head.transform(input, this.previous[input], present)
      this.tail?.take(input, 4 * at, count)
    }
  }

  private writeCurrent(outputs: StereoBlock, offset: number, count: number): void {
    this.evaluate(this.current, count)
    const start = this.filledFrames
    for (let ear = 0; ear < 2; ear++) {
      const result = this.resultViews[ear]
      const output = outputs[ear]
      if (count === result.length) output.set(result, offset)
      else for (let frame = 0; frame < count; frame++) output[offset + frame] = result[start + frame]
    }
  }

  private blendIn(bank: Bank, outputs: StereoBlock, offset: number, count: number): void {
    this.evaluate(bank, count)
    for (let ear = 0; ear < 2; ear++) {
      const result = this.resultViews[ear]
      const output = outputs[ear]
      for (let frame = 0; frame < count; frame++) {
        const share = smoothStep((this.fadedFrames + frame + 1) / this.fadeFrames)
        output[offset + frame] =
          (1 - share) * output[offset + frame] + share * result[this.filledFrames + frame]
      }
    }
    this.fadedFrames += count
    if (this.fadedFrames < this.fadeFrames) return
    this.replaceCurrent(bank)
    this.incoming = null
  }

  private replaceCurrent(bank: Bank): void {
    this.spare.push(this.current)
    this.current = bank
  }

  /** Leaves the bank's output for the next `count` frames in `results`, from `filledFrames` on. */
  private evaluate(bank: Bank, count: number): void {
    const { head, tail, results } = this
    const inputs = this.present.length
    if (bank.earlierFor !== this.partition) {
      bank.earlier = head.accumulate(bank.filters, 0, inputs, 1, head.depth, 0, head.zeros, bank.earlierSum)
      bank.earlierFor = this.partition
    }
    let sum = head.accumulate(bank.filters, 0, inputs, 0, 1, 0, bank.earlier, this.sum)
    if (sum === bank.earlierSum) {
      // Inverting would use up what the rest of this partition needs.
      head.copySum(sum, this.sum)
      sum = this.sum
    }
    for (let ear = 0; ear < 2; ear++) head.invert(sum, ear, results[ear])
    if (!tail || !bank.tail || !bank.hasTail) return
    tail.work(bank.tail, count)
    for (let ear = 0; ear < 2; ear++)
      this.kernel.exports.add(tail.outputOf(bank.tail, ear), count, results[ear] + 4 * this.filledFrames)
  }

  private startNextPartition(): void {
    const free = this.previous
    this.previous = this.present
    this.present = free
    this.head.advance()
    this.filledFrames = 0
    this.partition++
  }
}
