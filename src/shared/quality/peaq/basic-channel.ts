import { Adaptation } from './adaptation'
import { referenceBandwidth, testBandwidth } from './bandwidth'
import { BASIC_BANDS, type BasicFrame } from './basic-ear'
import type { BasicMovs } from './basic-network'
import { type FrameSelection, NO_GRADE, type NoGrade } from './frame-selection'
import { HarmonicStructure } from './harmonic-structure'
import { noiseLoudness, type NoiseLoudnessRule } from './loudness'
import { modulationDifference } from './modulation'
import { NoiseToMask } from './noise-to-mask'

export type ChannelMovs = Omit<BasicMovs, 'ADBB' | 'MFPDB'>

const NOISE_RULE: NoiseLoudnessRule = { alpha: 1.5, modulationFactor: 0.15, baseIndex: 0.5, floor: 0 }
const DISTORTED_RATIO = 10 ** 0.15
const RUN_FRAMES = 4

class Sums {
  frames = 0
  noiseToMask = 0
  distortedFrames = 0
  wideFrames = 0
  referenceBandwidth = 0
  testBandwidth = 0
  energeticFrames = 0
  harmonicStructure = 0
  settledFrames = 0
  modulationWeight = 0
  modulation1 = 0
  modulation2 = 0
  modulationRuns = 0
  audibleFrames = 0
  squaredNoiseLoudness = 0
}

/** The nine MOVs of the basic version that each channel has on its own. */
export class BasicChannel {
  private readonly adaptation = new Adaptation(BASIC_BANDS.bands, 3, 4)
  private readonly noiseToMask = new NoiseToMask(BASIC_BANDS)
  private readonly harmonicStructure = new HarmonicStructure()
  private readonly recentRoots = new Float64Array(RUN_FRAMES)
  private readonly sums = new Sums()
  private readonly kept = new Sums()
  private inQuiet = true

  constructor(private readonly selection: FrameSelection) {}

  /** `active` and `energetic` are true if they hold for any channel. */
  add(reference: BasicFrame, test: BasicFrame, active: boolean, energetic: boolean): void {
    const { selection, sums, adaptation } = this
    if (!active && !this.inQuiet) Object.assign(this.kept, sums)
    this.inQuiet = !active
    adaptation.process(reference.excitation, test.excitation)
    if (!selection.started) return
    this.addSpectra(reference, test)
    if (energetic) {
      sums.energeticFrames++
      sums.harmonicStructure += this.harmonicStructure.of(reference.magnitudes, test.magnitudes)
    }
    if (selection.settled) this.addModulation(reference, test)
    if (selection.audible) {
      const loudness = noiseLoudness(
        BASIC_BANDS.bands,
        NOISE_RULE,
        adaptation.reference,
        reference.modulation,
        adaptation.test,
        test.modulation,
      )
      sums.audibleFrames++
      sums.squaredNoiseLoudness += loudness * loudness
    }
  }

  movs(): ChannelMovs | NoGrade {
    const sums = this.inQuiet ? this.kept : this.sums
    if (sums.frames === 0) return { reason: NO_GRADE.silent }
    if (sums.settledFrames < RUN_FRAMES) return { reason: NO_GRADE.short }
    if (sums.audibleFrames === 0) return { reason: NO_GRADE.inaudible }
    if (sums.energeticFrames === 0) return { reason: NO_GRADE.weak }
    if (sums.wideFrames === 0) return { reason: NO_GRADE.narrow }
    return {
      BandwidthRefB: sums.referenceBandwidth / sums.wideFrames,
      BandwidthTestB: sums.testBandwidth / sums.wideFrames,
      TotalNMRB: 10 * Math.log10(sums.noiseToMask / sums.frames),
      WinModDiff1B: Math.sqrt(sums.modulationRuns / (sums.settledFrames - RUN_FRAMES + 1)),
      EHSB: (1000 * sums.harmonicStructure) / sums.energeticFrames,
      AvgModDiff1B: sums.modulation1 / sums.modulationWeight,
      AvgModDiff2B: sums.modulation2 / sums.modulationWeight,
      RmsNoiseLoudB: Math.sqrt(sums.squaredNoiseLoudness / sums.audibleFrames),
      RelDistFramesB: sums.distortedFrames / sums.frames,
    }
  }

  private addSpectra(reference: BasicFrame, test: BasicFrame): void {
    const { sums, noiseToMask } = this
    noiseToMask.process(reference, test)
    sums.frames++
    sums.noiseToMask += noiseToMask.mean
    if (noiseToMask.largest > DISTORTED_RATIO) sums.distortedFrames++
    const referenceBins = referenceBandwidth(reference, test)
    if (referenceBins === 0) return
    sums.wideFrames++
    sums.referenceBandwidth += referenceBins
    sums.testBandwidth += testBandwidth(test, referenceBins)
  }

  private addModulation({ modulation, modulationWeight }: BasicFrame, test: BasicFrame): void {
    const { sums, recentRoots } = this
    const difference = modulationDifference(modulation, test.modulation, 1, 1)
    sums.modulationWeight += modulationWeight
    sums.modulation1 += modulationWeight * difference
    sums.modulation2 += modulationWeight * modulationDifference(modulation, test.modulation, 0.1, 0.01)
    recentRoots[sums.settledFrames++ % RUN_FRAMES] = Math.sqrt(difference)
    if (sums.settledFrames >= RUN_FRAMES)
      sums.modulationRuns += ((recentRoots[0] + recentRoots[1] + recentRoots[2] + recentRoots[3]) / 4) ** 4
  }
}
