import { Cancelled } from '../workers/ticket'

/** Files that are on their way to the disk, for whatever must not happen before they arrive. */
export class PendingWrites {
  /** Each resolves to false if its write failed. A cancelled write is no failure. */
  private readonly outcomes = new Set<Promise<boolean>>()

  /** Starts `write` after the earlier ones, so that an older version never lands on top of a newer one. */
  add(write: () => Promise<void>): Promise<void> {
    return this.watch(Promise.all(this.outcomes).then(write))
  }

  /** For a write that has already begun. */
  watch<Result>(writing: Promise<Result>): Promise<Result> {
    const outcome = writing
      .then(
        () => true,
        (error: unknown) => error instanceof Cancelled,
      )
      .finally(() => this.outcomes.delete(outcome))
    this.outcomes.add(outcome)
    return writing
  }

  /** Waits until nothing is being written. False if a write failed meanwhile. */
  async succeeded(): Promise<boolean> {
    const results: boolean[] = []
    while (this.outcomes.size > 0) results.push(...(await Promise.all(this.outcomes)))
    return !results.includes(false)
  }
}
