import type { FilterTaps } from './convolver-types'
import { type ConvolverKernel, type PartitionedFilters, PartitionLine } from './partition-line'

/** The late part of one bank of filters, and how far its output has been worked out. */
export interface TailBank {
  readonly filters: PartitionedFilters
  readonly sum: number
  /** `sum`, or the line's zeros while nothing has been added. */
  gathered: number
  /** `[ear]`: the output of this period, and that of the next, in the making. */
  playing: number[]
  coming: number[]
  period: number
  steps: number
}

const NEVER = -2

/**
 * Convolves the late part of long responses in long partitions. It starts two of
 * them into the response: input gathers for one period, is worked on during the next, a share in every block, and
 * sounds in the third. So no block costs much more than another, and no thread is needed.
 */
export class ConvolverTail {
  readonly startTap: number
  private readonly line: PartitionLine
  /** `[input]`: the samples of the period before last, of the last and of this one. */
  private older: number[]
  private old: number[]
  private gathering: number[]
  private period = 0
  private transformedInputs = 0

  /** `filledFrames` is how far into its first period it starts. */
  constructor(
    private readonly kernel: ConvolverKernel,
    private readonly frames: number,
    private readonly inputs: number,
    private filledFrames: number,
  ) {
    this.startTap = 2 * frames
    this.line = new PartitionLine(kernel, frames, inputs)
    this.older = this.newSamples(inputs)
    this.old = this.newSamples(inputs)
    this.gathering = this.newSamples(inputs)
  }

  newBank(): TailBank {
    return {
      filters: this.line.newFilters(),
      sum: this.line.newSum(),
      gathered: this.line.zeros,
      playing: this.newSamples(2),
      coming: this.newSamples(2),
      period: NEVER,
      steps: 0,
    }
  }

  /** Returns whether these filters reach further back than the input that has been kept. */
  reserve(bank: TailBank, filters: readonly FilterTaps[]): boolean {
    bank.period = NEVER
    // One partition more, so that a bank which joins late can work out the period that is playing.
    return this.line.deepen(this.line.reserve(bank.filters, filters, this.startTap, Infinity) + 1) > 0
  }

  load(bank: TailBank, filters: readonly FilterTaps[]): Generator<number, void> {
    return this.line.load(bank.filters, filters, this.startTap)
  }

  /** Takes `count` frames of one input from the kernel's memory. They must not run past the period's end. */
  take(input: number, samples: number, count: number): void {
    const from = samples >>> 2
    this.kernel.f32.copyWithin((this.gathering[input] >>> 2) + this.filledFrames, from, from + count)
  }

  /** Does the share of the bank's work that falls to the next `count` frames. */
  work(bank: TailBank, count: number): void {
    const { line, inputs } = this
    this.transformDue(count)
    if (bank.period !== this.period) this.startPeriod(bank)
    for (const due = this.stepsDue(count); bank.steps < due; bank.steps++) {
      const step = bank.steps
      if (step >= inputs) line.invert(bank.gathered, step - inputs, bank.coming[step - inputs])
      else
        bank.gathered = line.accumulate(
          bank.filters,
          step,
          step + 1,
          0,
          line.depth,
          0,
          bank.gathered,
          bank.sum,
        )
    }
  }

  /** Where one ear's output for the next frames is, after `work`. */
  outputOf(bank: TailBank, ear: number): number {
    return bank.playing[ear] + 4 * this.filledFrames
  }

  advance(count: number): void {
    this.transformDue(count)
    this.filledFrames += count
    if (this.filledFrames < this.frames) return
    const free = this.older
    this.older = this.old
    this.old = this.gathering
    this.gathering = free
    this.line.advance()
    this.filledFrames = this.transformedInputs = 0
    this.period++
  }

  reset(): void {
    for (let input = 0; input < this.inputs; input++) {
      this.clear(this.older[input])
      this.clear(this.old[input])
    }
    this.line.forget()
    this.filledFrames = this.transformedInputs = 0
    // No bank's work carries over a gap.
    this.period += 2
  }

  private clear(samples: number): void {
    this.kernel.f32.fill(0, samples >>> 2, (samples >>> 2) + this.frames)
  }

  private newSamples(count: number): number[] {
    return Array.from({ length: count }, () => this.line.newSamples())
  }

  /** A period has one step for each input, then one for each ear. */
  private stepsDue(count: number): number {
    return Math.ceil(((this.inputs + 2) * (this.filledFrames + count)) / this.frames)
  }

  private transformDue(count: number): void {
    const due = Math.min(this.inputs, this.stepsDue(count))
    for (let input = this.transformedInputs; input < due; input++)
      this.line.transform(input, this.older[input], this.old[input])
    this.transformedInputs = due
  }

  private startPeriod(bank: TailBank): void {
    const { line } = this
    if (bank.period !== this.period - 1) {
      const sum = line.accumulate(bank.filters, 0, this.inputs, 0, line.depth, 1, line.zeros, bank.sum)
      for (let ear = 0; ear < 2; ear++) line.invert(sum, ear, bank.coming[ear])
    }
    const played = bank.playing
    bank.playing = bank.coming
    bank.coming = played
    bank.gathered = line.zeros
    bank.period = this.period
    bank.steps = 0
  }
}
