import { Adaptation } from './adaptation'
import { BoundedSums } from './data-boundary'
import type { AdvancedMovs } from './advanced-network'
import { BANK_BANDS } from './filter-bank'
import type { BankFrame } from './filter-bank-ear'
import { FrameSelection, NO_GRADE, type NoGrade } from './frame-selection'
import { Loudness, noiseLoudness, type NoiseLoudnessRule } from './loudness'
import { modulationDifference } from './modulation'

const LOUDNESS = new Loudness(BANK_BANDS, 1.26539)
const ADDED_RULE: NoiseLoudnessRule = { alpha: 2.5, modulationFactor: 0.3, baseIndex: 1, floor: 0.1 }
const LOST_RULE: NoiseLoudnessRule = { alpha: 1.5, modulationFactor: 0.15, baseIndex: 1, floor: 0 }

const [FRAMES, WEIGHT, MODULATION, AUDIBLE_FRAMES, ADDED, MISSING, LINEAR] = [0, 1, 2, 3, 4, 5, 6]

/** The advanced version's three MOVs from the filter-bank ear model. */
export class PatternComparison {
  private readonly selection = new FrameSelection(125, 13)
  private readonly adaptations: Adaptation[]
  private readonly sums: BoundedSums[]

  constructor(channels: number) {
    this.adaptations = Array.from({ length: channels }, () => new Adaptation(BANK_BANDS, 1, 1))
    this.sums = this.adaptations.map(() => new BoundedSums(7))
  }

  /** The next frame of every channel. The frames are only read. */
  add(reference: readonly BankFrame[], test: readonly BankFrame[]): void {
    const { selection, sums } = this
    const active = reference.some((frame) => frame.active)
    selection.nextFrame(active)
    for (let c = 0; c < sums.length && selection.awaitsLoudness; c++)
      selection.noteLoudness(LOUDNESS.of(reference[c].excitation), LOUDNESS.of(test[c].excitation))
    for (let c = 0; c < sums.length; c++) {
      sums[c].nextFrame(active)
      this.addChannel(reference[c], test[c], this.adaptations[c], sums[c].running)
    }
  }

  movs(channel: number): Omit<AdvancedMovs, 'SegmentalNMRB' | 'EHSB'> | NoGrade {
    const { totals } = this.sums[channel]
    const audible = totals[AUDIBLE_FRAMES]
    if (totals[FRAMES] === 0) return { reason: NO_GRADE.silent }
    if (totals[WEIGHT] === 0) return { reason: NO_GRADE.short }
    if (audible === 0) return { reason: NO_GRADE.inaudible }
    return {
      RmsModDiffA: Math.sqrt((BANK_BANDS.count * totals[MODULATION]) / totals[WEIGHT]),
      RmsNoiseLoudAsymA: Math.sqrt(totals[ADDED] / audible) + 0.5 * Math.sqrt(totals[MISSING] / audible),
      AvgLinDistA: totals[LINEAR] / audible,
    }
  }

  /** As in GstPEAQ, each modulation pattern stays with its excitation when the signals change places. */
  private addChannel(reference: BankFrame, test: BankFrame, adapted: Adaptation, sums: Float64Array): void {
    const { selection } = this
    const { modulation, modulationWeight, excitation } = reference
    adapted.process(excitation, test.excitation)
    if (selection.started) sums[FRAMES]++
    if (!selection.settled) return
    sums[WEIGHT] += modulationWeight ** 2
    sums[MODULATION] += (modulationWeight * modulationDifference(modulation, test.modulation, 1, 1)) ** 2
    if (!selection.audible) return
    const [was, is] = [adapted.reference, adapted.test]
    sums[AUDIBLE_FRAMES]++
    sums[ADDED] += noiseLoudness(BANK_BANDS, ADDED_RULE, was, modulation, is, test.modulation) ** 2
    sums[MISSING] += noiseLoudness(BANK_BANDS, LOST_RULE, is, test.modulation, was, modulation) ** 2
    sums[LINEAR] += noiseLoudness(BANK_BANDS, LOST_RULE, was, modulation, excitation, modulation)
  }
}
