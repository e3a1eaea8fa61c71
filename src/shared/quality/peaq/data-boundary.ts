const ACTIVE_SUM = 200 / 32_768

/**
 * The standard's data boundary: five samples in a row reach the threshold. As in GstPEAQ, the frame's very first
 * run is left out. Samples past the end count as zeros.
 */
export function holdsSignal(samples: Float64Array, start: number, length: number): boolean {
  let sum = 0
  for (let at = 1, end = Math.min(length, samples.length - start); at < end; at++) {
    sum += Math.abs(samples[start + at]) - (at > 5 ? Math.abs(samples[start + at - 5]) : 0)
    if (sum >= ACTIVE_SUM) return true
  }
  return false
}

/** Sums that run on through quiet frames, but are read as they stood at the last active one. */
export class BoundedSums {
  readonly running: Float64Array
  private readonly kept: Float64Array
  private inQuiet = true

  constructor(count: number) {
    this.running = new Float64Array(count)
    this.kept = new Float64Array(count)
  }

  /** Call it before adding each frame. */
  nextFrame(active: boolean): void {
    if (!active && !this.inQuiet) this.kept.set(this.running)
    this.inQuiet = !active
  }

  get totals(): Float64Array {
    return this.inQuiet ? this.kept : this.running
  }
}
