/** A device's clock is never this much slower than the computer's, so drift cannot pass for lateness. */
const CLOCK_ALLOWANCE = 0.99

/** Counts the times that the queue ran dry, whether in one stall or little by little. PortAudio misses most. */
export class LateBlocks {
  count = 0
  private queuedMs: number

  /** Starts with a full queue. */
  constructor(
    private readonly blockMs: number,
    private readonly capacityMs: number,
    private lastMs: number,
  ) {
    this.queuedMs = capacityMs
  }

  blockQueuedAt(nowMs: number): void {
    const leftMs = this.queuedMs - CLOCK_ALLOWANCE * (nowMs - this.lastMs)
    if (leftMs < 0) this.count++
    this.queuedMs = leftMs < 0 ? this.capacityMs : Math.min(this.capacityMs, leftMs + this.blockMs)
    this.lastMs = nowMs
  }
}
