/** Breaks closer together than this are heard as one, unless they go on for long. */
const SAME_DROPOUT = { apartSeconds: 0.05, longestSeconds: 0.25 }
const SHORTEST_SPAN_SECONDS = 0.1
/** A stream takes this many spans to find its pace, when it starts and after a dropout. */
const SETTLING_SPANS = 3
const REMEMBERED_SPANS = 10
/** A span's best time wanders by less than the larger of these. */
const LEAST_LOSS = { seconds: 0.0025, blocks: 0.5 }

/**
 * Counts a stream's dropouts. Devices report only some, so it also holds the stream's position against the clock.
 * After a stall that the buffers cover, the stream catches up. After a dropout it stays behind by the length of the gap.
 */
export class Dropouts {
  count = 0
  private readonly spanSeconds: number
  private readonly leastLossSeconds: number
  private positionSeconds = 0
  /** Of the last dropout's first break, and of its last. */
  private firstBreakSeconds = -Infinity
  private lastBreakSeconds = -Infinity
  private spanEndSeconds: number
  /** The least by which the stream trailed the clock, in the present span and in those before. */
  private leastLagSeconds = Infinity
  private readonly earlierLags: number[] = []
  private settlingSpans = SETTLING_SPANS
  /** The loss that counts even in those. After a dropout, its own gap is still to show. */
  private settlingLossSeconds: number

  /** `bufferedSeconds` is all that waits between the renderer and the converter. */
  constructor(bufferedSeconds: number, blockSeconds: number) {
    this.leastLossSeconds = Math.max(LEAST_LOSS.seconds, LEAST_LOSS.blocks * blockSeconds)
    this.spanEndSeconds = this.spanSeconds = Math.max(SHORTEST_SPAN_SECONDS, 2 * bufferedSeconds)
    this.settlingLossSeconds = this.spanSeconds / 2
  }

  /** The stream has taken `seconds` more of sound. */
  advance(seconds: number, nowSeconds: number): void {
    this.positionSeconds += seconds
    this.leastLagSeconds = Math.min(this.leastLagSeconds, nowSeconds - this.positionSeconds)
    if (this.positionSeconds < this.spanEndSeconds) return
    const { leastLagSeconds, earlierLags } = this
    const lossSeconds = this.settlingSpans-- > 0 ? this.settlingLossSeconds : this.leastLossSeconds
    if (earlierLags.length > 0 && leastLagSeconds > Math.max(...earlierLags) + lossSeconds) this.note()
    if (earlierLags.push(leastLagSeconds) > REMEMBERED_SPANS) earlierLags.shift()
    this.leastLagSeconds = Infinity
    this.spanEndSeconds = this.positionSeconds + this.spanSeconds
  }

  /** A break that is known of in another way. */
  note(): void {
    const seconds = this.positionSeconds
    const isSame =
      seconds - this.lastBreakSeconds < SAME_DROPOUT.apartSeconds &&
      seconds - this.firstBreakSeconds < SAME_DROPOUT.longestSeconds
    if (!isSame) {
      this.count++
      this.firstBreakSeconds = seconds
    }
    this.lastBreakSeconds = seconds
    this.settlingSpans = SETTLING_SPANS
    this.settlingLossSeconds = Infinity
  }
}
