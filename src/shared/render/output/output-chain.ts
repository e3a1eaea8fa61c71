import type { StereoBlock } from '../../dsp/convolution/convolver-types'
import { dbToGain } from '../../dsp/decibels'
import { LoudnessMeter } from '../../dsp/meters/loudness-meter'
import { Ramp } from '../../dsp/ramp'
import { fadeFramesAt } from '../renderers/renderer'
import { Limiter } from './limiter'

/** Before the device: the volume, the limiter, meters, and a guard that lets out only numbers within full scale. */
export class OutputChain {
  readonly limiter: Limiter
  readonly loudness: LoudnessMeter
  private readonly volume: Ramp
  private readonly peaks: [number, number] = [0, 0]

  constructor(sampleRateHz: number) {
    this.volume = new Ramp(0, fadeFramesAt(sampleRateHz))
    this.limiter = new Limiter(sampleRateHz)
    this.loudness = new LoudnessMeter(2, sampleRateHz)
  }

  set({ volumeDb, limiter }: { volumeDb: number; limiter: boolean }): void {
    this.volume.glideTo(dbToGain(volumeDb))
    this.limiter.setEnabled(limiter)
  }

  /** Each ear's largest sample since the last call, before the guard: above 1, the output was clipped. */
  takePeaks(): [number, number] {
    const peaks: [number, number] = [...this.peaks]
    this.peaks.fill(0)
    return peaks
  }

  /** Works on `block` in place, and writes it into `output`, which is `[frame][ear]`, from `firstFrame` on. */
  process(block: StereoBlock, frames: number, output: Float32Array, firstFrame: number): void {
    for (let frame = 0; frame < frames; frame++) {
      const gain = this.volume.next()
      for (let ear = 0; ear < 2; ear++) {
        const scaled = gain * block[ear][frame]
        block[ear][frame] = Number.isFinite(Math.fround(scaled)) ? scaled : 0
      }
    }
    this.limiter.process(block, frames)
    for (let frame = 0; frame < frames; frame++) {
      for (let ear = 0; ear < 2; ear++) {
        const sample = block[ear][frame]
        this.peaks[ear] = Math.max(this.peaks[ear], Math.abs(sample))
        output[2 * (firstFrame + frame) + ear] = block[ear][frame] = Math.max(-1, Math.min(1, sample))
      }
    }
    this.loudness.process(block, frames)
  }
}
