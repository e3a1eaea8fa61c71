import type { StereoBlock } from '../../../dsp/convolution/convolver'
import { Ramp } from '../../../dsp/ramp'
import { fadeFramesAt } from '../renderer'

export interface LfeSettings {
  readonly sampleRateHz: number
  /** Null marks an LFE channel. */
  readonly pairs: readonly (object | null)[]
  readonly lfeGain: number
  readonly lfeLowPassHz?: number
}

/** The low-pass has rung down by 140 dB after this many periods of its corner. */
const RINGING_PERIODS = 5
const RESTING_HZ = 120

/**
 * Adds the LFE channels to both ears alike. The low-pass is a fourth-order Linkwitz-Riley, 6 dB down at its corner,
 * made of two state-variable sections, which stay quiet while the corner glides.
 */
export class LfePath {
  private readonly gains: Ramp[]
  private readonly wet: Ramp
  private readonly corner: Ramp
  /** Two integrators for each section. */
  private readonly state = new Float64Array(4)
  private readonly sounding: Int32Array

  constructor(private settings: LfeSettings) {
    const ramp = (): Ramp => new Ramp(0, fadeFramesAt(settings.sampleRateHz))
    this.gains = settings.pairs.map(ramp)
    this.sounding = new Int32Array(settings.pairs.length)
    this.wet = ramp()
    this.corner = ramp()
    this.move('jumpTo')
  }

  get tailFrames(): number {
    const { pairs, lfeLowPassHz, sampleRateHz } = this.settings
    return lfeLowPassHz && pairs.includes(null)
      ? Math.ceil((RINGING_PERIODS * sampleRateHz) / lfeLowPassHz)
      : 0
  }

  set(settings: LfeSettings): void {
    this.settings = settings
    this.move('glideTo')
  }

  addTo(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    const { gains, sounding, state } = this
    const [left, right] = [outputs[0], outputs[1]]
    let count = 0
    for (let channel = 0; channel < gains.length; channel++)
      if (!gains[channel].silent) sounding[count++] = channel
    const filtered = !this.wet.silent
    if (count === 0 && !filtered) return
    for (let frame = 0; frame < frames; frame++) {
      let sum = 0
      for (let at = 0; at < count; at++) sum += gains[sounding[at]].next() * inputs[sounding[at]][frame]
      if (filtered) sum += this.wet.next() * (this.lowPass(sum) - sum)
      const sample = Math.fround(sum)
      left[frame] += sample
      right[frame] += sample
    }
    // Denormal numbers are slow.
    for (let at = 0; at < state.length; at++) if (!filtered || Math.abs(state[at]) < 1e-30) state[at] = 0
  }

  private lowPass(input: number): number {
    const { state } = this
    const g = this.corner.next()
    const scale = 1 / (1 + g * (g + Math.SQRT2))
    let signal = input
    for (let at = 0; at < state.length; at += 2) {
      const band = scale * (state[at] + g * (signal - state[at + 1]))
      signal = state[at + 1] + g * band
      state[at] = 2 * band - state[at]
      state[at + 1] = 2 * signal - state[at + 1]
    }
    return signal
  }

  private move(how: 'glideTo' | 'jumpTo'): void {
    const { pairs, lfeGain, lfeLowPassHz, sampleRateHz } = this.settings
    pairs.forEach((pair, channel) => this.gains[channel][how](pair ? 0 : lfeGain))
    this.wet[how](lfeLowPassHz ? 1 : 0)
    this.corner[how](Math.tan((Math.PI * (lfeLowPassHz ?? RESTING_HZ)) / sampleRateHz))
  }
}
