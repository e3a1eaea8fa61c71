import FFT from 'fft.js'
import type {
  Convolver,
  ConvolverOptions,
  FilterTaps,
  StereoBlock,
} from '../../../src/shared/dsp/convolution/convolver-types'
import { smoothStep } from '../../../src/shared/dsp/ramp'

// Every spectrum here is fft.js's: all bins, real and imaginary parts interleaved.

/** One partition of one input's past. A silent one is neither transformed nor multiplied. */
interface InputSpectrum {
  readonly bins: Float64Array
  silent: boolean
}

interface FilterBank {
  /** `[input][partition]`: the spectrum of left + j·right, so that one inverse transform gives both outputs. */
  readonly spectra: Float64Array[][]
  /** What earlier partitions of input add to the present one. It holds while `earlierFor` is that partition. */
  readonly earlier: Float64Array
  earlierFor: number
  earlierSilent: boolean
}

/**
 * Uniformly partitioned overlap-save convolution in double precision. A partition that is only partly filled is
 * transformed as it stands, which is why there is no latency. All state is past input, none of it past output, so
 * two banks of filters can run side by side during a crossfade.
 */
export class MatrixConvolver implements Convolver {
  private readonly partitionFrames: number
  private readonly usualFadeFrames: number
  private fadeFrames = 0
  private waitingFadeFrames = 0
  private readonly fft: FFT
  /** `[input][frame]`: the last partition, then the present one. */
  private readonly windows: Float64Array[]
  /** `[age][input]`, the present partition first. */
  private readonly history: InputSpectrum[][] = []
  private readonly sum: Float64Array
  private readonly result: Float64Array
  private current: FilterBank
  private incoming: FilterBank | null = null
  private waiting: FilterBank | null = null
  private fadedFrames = 0
  private filledFrames = 0
  private partition = 0
  /** Filters longer than any before need input that was not kept. They wait until this partition. */
  private historyCompleteAt = 0

  constructor(filters: readonly FilterTaps[], { partitionFrames, fadeFrames }: ConvolverOptions) {
    this.partitionFrames = partitionFrames
    this.usualFadeFrames = fadeFrames
    this.fft = new FFT(2 * partitionFrames)
    this.windows = filters.map(() => new Float64Array(2 * partitionFrames))
    this.sum = this.newSpectrum()
    this.result = this.newSpectrum()
    this.current = this.prepare(filters)
  }

  get hasWaitingFilters(): boolean {
    return this.waiting !== null
  }

  setFilters(filters: readonly FilterTaps[], fadeFrames = this.usualFadeFrames): void {
    if (filters.length !== this.windows.length)
      throw new RangeError(
        `The convolver has ${this.windows.length} inputs but got ${filters.length} filters.`,
      )
    this.waiting = this.prepare(filters)
    this.waitingFadeFrames = fadeFrames
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    for (let done = 0; done < frames;) {
      if (this.waiting && !this.incoming && this.partition >= this.historyCompleteAt) {
        this.incoming = this.waiting
        this.waiting = null
        this.fadedFrames = 0
        this.fadeFrames = this.waitingFadeFrames
      }
      let count = Math.min(frames - done, this.partitionFrames - this.filledFrames)
      if (this.incoming && this.waiting) count = Math.min(count, this.fadeFrames - this.fadedFrames)
      this.takeInput(inputs, done, count)
      this.writeCurrent(outputs, done, count)
      if (this.incoming) this.blendIn(this.incoming, outputs, done, count)
      this.filledFrames += count
      if (this.filledFrames === this.partitionFrames) this.startNextPartition()
      done += count
    }
  }

  reset(): void {
    this.current = this.waiting ?? this.incoming ?? this.current
    this.current.earlierFor = -1
    this.incoming = this.waiting = null
    this.filledFrames = this.partition = this.historyCompleteAt = 0
    for (const window of this.windows) window.fill(0)
    for (const spectra of this.history) for (const spectrum of spectra) spectrum.silent = true
  }

  private newSpectrum(): Float64Array {
    return new Float64Array(4 * this.partitionFrames)
  }

  private prepare(filters: readonly FilterTaps[]): FilterBank {
    const spectra = filters.map(({ left, right }) => {
      const partitions: Float64Array[] = []
      for (let start = 0; start < Math.max(left.length, right.length); start += this.partitionFrames) {
        this.sum.fill(0)
        for (let tap = 0; tap < this.partitionFrames; tap++) {
          this.sum[2 * tap] = left[start + tap] ?? 0
          this.sum[2 * tap + 1] = right[start + tap] ?? 0
        }
        const spectrum = this.newSpectrum()
        this.fft.transform(spectrum, this.sum)
        partitions.push(spectrum)
      }
      return partitions
    })
    this.growHistory(Math.max(1, ...spectra.map((partitions) => partitions.length)))
    return { spectra, earlier: this.newSpectrum(), earlierFor: -1, earlierSilent: true }
  }

  private growHistory(partitions: number): void {
    const missing = partitions - this.history.length
    if (missing <= 0) return
    if (this.partition > 0)
      this.historyCompleteAt = Math.max(this.partition, this.historyCompleteAt) + missing
    while (this.history.length < partitions)
      this.history.push(this.windows.map(() => ({ bins: this.newSpectrum(), silent: true })))
  }

  private takeInput(inputs: readonly Float32Array[], offset: number, count: number): void {
    const start = this.partitionFrames + this.filledFrames
    for (let input = 0; input < this.windows.length; input++) {
      const window = this.windows[input]
      const samples = inputs[input]
      for (let frame = 0; frame < count; frame++) window[start + frame] = samples[offset + frame]
      const spectrum = this.history[0][input]
      spectrum.silent = isSilent(window)
      if (spectrum.silent) continue
      this.fft.realTransform(spectrum.bins, window)
      this.fft.completeSpectrum(spectrum.bins)
    }
  }

  private writeCurrent(outputs: StereoBlock, offset: number, count: number): void {
    const start = this.evaluate(this.current)
    for (let frame = 0; frame < count; frame++) {
      outputs[0][offset + frame] = this.result[start + 2 * frame]
      outputs[1][offset + frame] = this.result[start + 2 * frame + 1]
    }
  }

  private blendIn(bank: FilterBank, outputs: StereoBlock, offset: number, count: number): void {
    const start = this.evaluate(bank)
    for (let frame = 0; frame < count; frame++) {
      const share = smoothStep(++this.fadedFrames / this.fadeFrames)
      for (let ear = 0; ear < 2; ear++) {
        const output = outputs[ear]
        output[offset + frame] =
          (1 - share) * output[offset + frame] + share * this.result[start + 2 * frame + ear]
      }
    }
    if (this.fadedFrames < this.fadeFrames) return
    this.current = bank
    this.incoming = null
  }

  /** Leaves the bank's output in `result`, left and right interleaved. Returns where the newest frames start. */
  private evaluate(bank: FilterBank): number {
    if (bank.earlierFor !== this.partition) {
      bank.earlier.fill(0)
      bank.earlierSilent = !this.accumulate(bank.earlier, bank, 1, this.history.length)
      bank.earlierFor = this.partition
    }
    this.sum.set(bank.earlier)
    if (this.accumulate(this.sum, bank, 0, 1) || !bank.earlierSilent)
      this.fft.inverseTransform(this.result, this.sum)
    else this.result.fill(0)
    return 2 * (this.partitionFrames + this.filledFrames)
  }

  /** Returns whether anything was added. */
  private accumulate(into: Float64Array, bank: FilterBank, fromAge: number, toAge: number): boolean {
    let added = false
    for (let input = 0; input < bank.spectra.length; input++) {
      const partitions = bank.spectra[input]
      for (let age = fromAge; age < Math.min(toAge, partitions.length); age++) {
        const past = this.history[age][input]
        if (past.silent) continue
        multiplyAdd(into, past.bins, partitions[age])
        added = true
      }
    }
    return added
  }

  private startNextPartition(): void {
    for (const window of this.windows)
      window.copyWithin(0, this.partitionFrames).fill(0, this.partitionFrames)
    const oldest = this.history[this.history.length - 1]
    for (let age = this.history.length - 1; age > 0; age--) this.history[age] = this.history[age - 1]
    this.history[0] = oldest
    this.filledFrames = 0
    this.partition++
  }
}

function isSilent(samples: Float64Array): boolean {
  for (let frame = 0; frame < samples.length; frame++) if (samples[frame] !== 0) return false
  return true
}

function multiplyAdd(into: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let re = 0, im = 1; re < into.length; re += 2, im += 2) {
    into[re] += a[re] * b[re] - a[im] * b[im]
    into[im] += a[re] * b[im] + a[im] * b[re]
  }
}
