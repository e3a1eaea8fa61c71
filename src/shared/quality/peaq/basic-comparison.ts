import { BasicChannel, type ChannelMovs } from './basic-channel'
import { BASIC_BANDS, type BasicFrame } from './basic-ear'
import { BASIC_NETWORK, type BasicMovName } from './basic-network'
import { Detection } from './detection'
import { FrameSelection, type NoGrade } from './frame-selection'
import { FFT_LOUDNESS_SCALE, Loudness } from './loudness'
import { type Grade, gradeOf } from './network'

export interface BasicGrade extends Grade<BasicMovName> {
  /** Each channel's MOVs, before they are averaged. */
  readonly channels: readonly ChannelMovs[]
}

const LOUDNESS = new Loudness(BASIC_BANDS.bands, FFT_LOUDNESS_SCALE)

class DetectionSums {
  smoothedProbability = 0
  highestProbability = 0
  detectedFrames = 0
  steps = 0
}

/** The part of the basic version that compares two signals. Its memory does not grow with their length. */
export class BasicComparison {
  private readonly selection = new FrameSelection(24, 3)
  private readonly detection = new Detection(BASIC_BANDS.bands.count)
  private readonly channels: BasicChannel[]
  private readonly sums = new DetectionSums()
  private readonly kept = new DetectionSums()
  private inQuiet = true

  constructor(channels: number) {
    this.channels = Array.from({ length: channels }, () => new BasicChannel(this.selection))
  }

  /** The next frame of every channel. The frames are only read. */
  add(reference: readonly BasicFrame[], test: readonly BasicFrame[]): void {
    const { selection, channels } = this
    let active = false
    let energetic = false
    for (let c = 0; c < channels.length; c++) {
      active ||= reference[c].active
      energetic ||= reference[c].energetic || test[c].energetic
    }
    selection.nextFrame(active)
    for (let c = 0; c < channels.length && selection.awaitsLoudness; c++)
      selection.noteLoudness(LOUDNESS.of(reference[c].excitation), LOUDNESS.of(test[c].excitation))
    for (let c = 0; c < channels.length; c++) channels[c].add(reference[c], test[c], active, energetic)
    if (!active && !this.inQuiet) Object.assign(this.kept, this.sums)
    this.inQuiet = !active
    if (selection.started) this.addDetection(reference, test)
  }

  grade(): BasicGrade | NoGrade {
    const channels: ChannelMovs[] = []
    for (const channel of this.channels) {
      const movs = channel.movs()
      if ('reason' in movs) return movs
      channels.push(movs)
    }
    const means = { ...channels[0] }
    for (const name of Object.keys(means) as (keyof ChannelMovs)[])
      means[name] = channels.reduce((sum, movs) => sum + movs[name], 0) / channels.length
    const { highestProbability, detectedFrames, steps } = this.inQuiet ? this.kept : this.sums
    const ADBB = detectedFrames === 0 ? 0 : steps === 0 ? -0.5 : Math.log10(steps / detectedFrames)
    return { ...gradeOf(BASIC_NETWORK, { ...means, ADBB, MFPDB: highestProbability }), channels }
  }

  private addDetection(reference: readonly BasicFrame[], test: readonly BasicFrame[]): void {
    const { detection, sums } = this
    detection.startFrame()
    for (let c = 0; c < this.channels.length; c++)
      detection.addChannel(reference[c].excitation, test[c].excitation)
    const probability = detection.probability()
    sums.smoothedProbability = 0.9 * sums.smoothedProbability + 0.1 * probability
    sums.highestProbability = Math.max(sums.highestProbability, sums.smoothedProbability)
    if (probability <= 0.5) return
    sums.detectedFrames++
    sums.steps += detection.steps()
  }
}
