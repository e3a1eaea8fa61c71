/** Rises from 0 to 1 over that range with no slope at either end, so a fade has no corners to hear. */
export function smoothStep(fraction: number): number {
  return fraction >= 1 ? 1 : fraction * fraction * (3 - 2 * fraction)
}

/** A gain that glides to each new target, and lands on it exactly. */
export class Ramp {
  private from: number
  private current: number
  private target: number
  private left = 0

  constructor(
    gain: number,
    private readonly lengthFrames: number,
  ) {
    this.from = this.current = this.target = gain
  }

  get remainingFrames(): number {
    return this.left
  }

  get silent(): boolean {
    return this.current === 0 && this.target === 0
  }

  get unity(): boolean {
    return this.current === 1 && this.target === 1
  }

  /** Ends the glide at once. */
  finish(): void {
    this.jumpTo(this.target)
  }

  /** Applies the next `frames` of gain in place. */
  scale(samples: Float32Array, frames: number): void {
    if (!this.unity) for (let frame = 0; frame < frames; frame++) samples[frame] *= this.next()
  }

  glideTo(gain: number): void {
    if (gain === this.target) return
    if (this.lengthFrames === 0 || gain === this.current) return this.jumpTo(gain)
    this.from = this.current
    this.target = gain
    this.left = this.lengthFrames
  }

  jumpTo(gain: number): void {
    this.from = this.current = this.target = gain
    this.left = 0
  }

  /** The gain for the next frame. */
  next(): number {
    if (this.left > 0) {
      this.left--
      this.current = this.target + (this.from - this.target) * smoothStep(this.left / this.lengthFrames)
    }
    return this.current
  }
}
