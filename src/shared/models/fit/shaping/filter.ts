import { NEPERS_PER_DB } from '../../../dsp/decibels'
import { designLoops } from '../../../dsp/design-loops'
import { multiplyInto, signalOf, type Spectrum } from '../../../dsp/fft'
import { minimumPhaseAngles } from '../../../dsp/minimum-phase'
import { raisedCosine } from '../../../dsp/windows'
import { type Ear, type HrirPair, mapEars } from '../../../hrtf/hrtf-set'
import { riseAt } from './bands'

/** Below this, both ears get one phase. Above it each gets its own minimum phase, which keeps onsets sharp. */
const OWN_PHASE_HZ = { from: 2000, to: 4000 }
/** Holds the ringing that the shared phase puts before the onset. */
const LEAD_SECONDS = 0.001
const TAIL_SECONDS = 0.008

/** Gives each ear its own gain curve, and leaves the phase between the ears below 2 kHz as it was. */
export class PairFilter {
  readonly leadFrames: number
  readonly taps: number
  private readonly fadeFrames: number
  private readonly ownShares: Float64Array

  /** The FFT must be at least this long. */
  static tapsFor(inputTaps: number, sampleRateHz: number): number {
    return inputTaps + Math.round(LEAD_SECONDS * sampleRateHz) + Math.round(TAIL_SECONDS * sampleRateHz)
  }

  constructor(inputTaps: number, sampleRateHz: number, binsHz: Float64Array) {
    this.leadFrames = Math.round(LEAD_SECONDS * sampleRateHz)
    this.taps = PairFilter.tapsFor(inputTaps, sampleRateHz)
    this.fadeFrames = Math.round((TAIL_SECONDS * sampleRateHz) / 4)
    this.ownShares = binsHz.map((hz) => riseAt(hz, OWN_PHASE_HZ))
  }

  /** `gainsDb` has a value for each bin. */
  apply(spectra: Record<Ear, Spectrum>, gainsDb: Record<Ear, Float64Array>): HrirPair {
    const phases = mapEars((ear) => minimumPhaseAngles(gainsDb[ear].map((db) => NEPERS_PER_DB * db)))
    return mapEars((ear) => {
      const angles = phases[ear].map((own, bin) => {
        const shared = (phases.left[bin] + phases.right[bin]) / 2
        return shared + this.ownShares[bin] * (own - shared)
      })
      const gains = designLoops().exp(gainsDb[ear].slice(), NEPERS_PER_DB)
      return this.cut(
        signalOf(multiplyInto(designLoops().fromPolar({ re: gains, im: angles }), spectra[ear])),
      )
    })
  }

  /** What rings before frame 0 has wrapped round to the end of `signal`. */
  private cut(signal: Float64Array): Float64Array {
    const response = new Float64Array(this.taps)
    response.set(signal.subarray(signal.length - this.leadFrames))
    response.set(signal.subarray(0, this.taps - this.leadFrames), this.leadFrames)
    for (let frame = 0; frame < this.leadFrames / 2; frame++)
      response[frame] *= raisedCosine(frame / (this.leadFrames / 2))
    for (let frame = 0; frame < this.fadeFrames; frame++)
      response[this.taps - 1 - frame] *= raisedCosine(frame / this.fadeFrames)
    return response
  }
}
