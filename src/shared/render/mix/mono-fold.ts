import { Ramp } from '../../dsp/ramp'
import { fadeFramesAt } from '../renderers/renderer'
import type { MonoGains } from './channel-roles'

/**
 * Sums a programme to mono before the loudspeakers. Summing the two ears afterwards would add comb filtering from
 * the delay between them, which is no fault of the mix.
 */
export class MonoFold {
  private readonly share: Ramp
  private readonly gains: { intoSum: Ramp; fromSum: Ramp }[]

  constructor(channels: number, sampleRateHz: number) {
    const ramp = (): Ramp => new Ramp(0, fadeFramesAt(sampleRateHz))
    this.share = ramp()
    this.gains = Array.from({ length: channels }, () => ({ intoSum: ramp(), fromSum: ramp() }))
  }

  /** Null is off. */
  setGains(gains: readonly MonoGains[] | null): void {
    const wasOff = this.share.silent
    this.share.glideTo(gains ? 1 : 0)
    if (!gains) return
    this.gains.forEach((ramps, channel) => {
      for (const name of ['intoSum', 'fromSum'] as const)
        ramps[name][wasOff ? 'jumpTo' : 'glideTo'](gains[channel]?.[name] ?? 0)
    })
  }

  skipFades(): void {
    this.share.finish()
  }

  /** In place, on `[channel][frame]`. */
  process(channels: readonly Float32Array[], frames: number): void {
    if (this.share.silent) return
    const { gains } = this
    for (let frame = 0; frame < frames; frame++) {
      const share = this.share.next()
      let sum = 0
      for (let at = 0; at < gains.length; at++) sum += gains[at].intoSum.next() * channels[at][frame]
      for (let at = 0; at < gains.length; at++)
        channels[at][frame] = (1 - share) * channels[at][frame] + share * gains[at].fromSum.next() * sum
    }
  }
}
