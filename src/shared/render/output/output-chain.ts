import type { StereoBlock } from '../../dsp/convolver'
import { dbToGain } from '../../dsp/decibels'
import { LoudnessMeter } from '../../dsp/loudness-meter'
import { Ramp } from '../../dsp/ramp'
import { HeadphoneFilter } from './headphone-filter'
import { fadeFramesAt, newStereoBlock } from '../renderers/renderer'
import { Limiter } from './limiter'

/** Anything that can be listened to: some input and its renderer, already at the monitor's loudness. */
export interface Voice {
  /** Overwrites the first `frames` of both outputs. `frames` is at most `MONITOR_BLOCK_FRAMES`. */
  process(outputs: StereoBlock, frames: number): void
  /** Called once the voice has faded out for good. */
  close(): void
}

export const MONITOR_BLOCK_FRAMES = 512

/**
 * The chain between a voice and the headphones: a crossfade from the voice before, mono, headphone EQ, volume, the
 * limiter, meters, and a last guard that lets nothing out but numbers within full scale. It starts silent.
 */
export class Monitor {
  readonly headphones: HeadphoneFilter
  readonly limiter: Limiter
  readonly loudness: LoudnessMeter
  private readonly crossfeed: Ramp
  private readonly voices: { voice: Voice; gain: Ramp }[] = []
  private readonly volume: Ramp
  private readonly fadeFrames: number
  private readonly block = newStereoBlock(MONITOR_BLOCK_FRAMES)
  private readonly mix = newStereoBlock(MONITOR_BLOCK_FRAMES)
  private readonly peaks: [number, number] = [0, 0]

  constructor(sampleRateHz: number) {
    this.fadeFrames = fadeFramesAt(sampleRateHz)
    this.headphones = new HeadphoneFilter(this.fadeFrames, MONITOR_BLOCK_FRAMES)
    this.volume = new Ramp(0, this.fadeFrames)
    this.crossfeed = new Ramp(0, this.fadeFrames)
    this.limiter = new Limiter(sampleRateHz)
    this.loudness = new LoudnessMeter(2, sampleRateHz)
  }

  /** Null fades to silence. */
  setVoice(voice: Voice | null): void {
    for (const { gain } of this.voices) gain.glideTo(0)
    if (!voice) return
    const gain = new Ramp(0, this.fadeFrames)
    gain.glideTo(1)
    this.voices.push({ voice, gain })
  }

  setVolumeDb(volumeDb: number): void {
    this.volume.glideTo(dbToGain(volumeDb))
  }

  /** Mono, for a voice that has no channels to sum. */
  setEarsSummed(summed: boolean): void {
    this.crossfeed.glideTo(summed ? 0.5 : 0)
  }

  /** Each ear's largest sample since the last call, before the guard: above 1, the output was clipped. */
  takePeaks(): [number, number] {
    const peaks: [number, number] = [...this.peaks]
    this.peaks.fill(0)
    return peaks
  }

  /** Fills all of `output`, which is `[frame][ear]`. */
  process(output: Float32Array): void {
    for (let done = 0; done < output.length / 2; done += MONITOR_BLOCK_FRAMES) {
      const frames = Math.min(MONITOR_BLOCK_FRAMES, output.length / 2 - done)
      this.mixVoices(frames)
      this.sumEars(frames)
      this.headphones.process(this.mix, frames)
      for (let frame = 0; frame < frames; frame++) {
        const gain = this.volume.next()
        for (let ear = 0; ear < 2; ear++) {
          const scaled = gain * this.mix[ear][frame]
          this.mix[ear][frame] = Number.isFinite(Math.fround(scaled)) ? scaled : 0
        }
      }
      this.limiter.process(this.mix, frames)
      for (let frame = 0; frame < frames; frame++) {
        for (let ear = 0; ear < 2; ear++) {
          const sample = this.mix[ear][frame]
          this.peaks[ear] = Math.max(this.peaks[ear], Math.abs(sample))
          output[2 * (done + frame) + ear] = this.mix[ear][frame] = Math.max(-1, Math.min(1, sample))
        }
      }
      this.loudness.process(this.mix, frames)
    }
  }

  private sumEars(frames: number): void {
    if (this.crossfeed.silent) return
    for (let frame = 0; frame < frames; frame++) {
      const moved = this.crossfeed.next() * (this.mix[0][frame] - this.mix[1][frame])
      this.mix[0][frame] -= moved
      this.mix[1][frame] += moved
    }
  }

  private mixVoices(frames: number): void {
    for (const ear of this.mix) ear.fill(0)
    for (let index = this.voices.length - 1; index >= 0; index--) {
      const { voice, gain } = this.voices[index]
      voice.process(this.block, frames)
      for (let frame = 0; frame < frames; frame++) {
        const share = gain.next()
        this.mix[0][frame] += share * this.block[0][frame]
        this.mix[1][frame] += share * this.block[1][frame]
      }
      if (!gain.silent) continue
      this.voices.splice(index, 1)
      voice.close()
    }
  }
}
