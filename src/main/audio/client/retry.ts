const FIRST_WAIT_MS = 500
const LONGEST_WAIT_MS = 4000
/** A failure that comes this long after the one before is a new one. */
const SETTLED_MS = 30_000
/** For a device that has never worked, as on a computer with no sound at all. */
const IDLE_WAIT_MS = 20_000

/** Paces the attempts to get a lost device back. Each costs a process, so they slow down while they fail. */
export class Retry {
  private timer: NodeJS.Timeout | undefined
  private waitMs = FIRST_WAIT_MS
  private failedAtMs = -Infinity

  /** Set once any device has worked. */
  hopeful = false

  schedule(attempt: () => void): void {
    const nowMs = performance.now()
    this.waitMs =
      nowMs - this.failedAtMs > SETTLED_MS ? FIRST_WAIT_MS : Math.min(LONGEST_WAIT_MS, 2 * this.waitMs)
    this.failedAtMs = nowMs
    this.cancel()
    this.timer = setTimeout(attempt, this.hopeful ? this.waitMs : IDLE_WAIT_MS)
  }

  cancel(): void {
    clearTimeout(this.timer)
  }
}
