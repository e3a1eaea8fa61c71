import { sum } from '../../dsp/averages'
import { workspace } from './workspace'

const DB_PER_LOG = 10 / Math.LN10

/** How likely a listener is to hear any difference in one frame. Each band takes its worse channel. */
export class Detection {
  /** The chance of missing a band's difference is 0.5 to this power, so the bands' chances multiply by adding. */
  private readonly halvings: Float64Array
  private readonly bandSteps: Float64Array

  constructor(bands: number) {
    this.halvings = new Float64Array(bands)
    this.bandSteps = new Float64Array(bands)
  }

  startFrame(): void {
    this.halvings.fill(0)
    this.bandSteps.fill(0)
  }

  addChannel(referenceExcitation: Float64Array, testExcitation: Float64Array): void {
    const { halvings, bandSteps } = this
    const count = halvings.length
    const work = workspace()
    const logs = work.rows[0]
    const levelsDb = work.rows[1]
    const powerTerms = work.rows[2]
    logs.set(referenceExcitation)
    logs.set(testExcitation, count)
    work.log(logs, 2 * count)
    for (let k = 0; k < count; k++) {
      const testLog = logs[count + k]
      levelsDb[k] = DB_PER_LOG * (0.3 * (logs[k] > testLog ? logs[k] : testLog) + 0.7 * testLog)
      powerTerms[k] = 6.39468 / Math.abs(levelsDb[k])
    }
    work.power(powerTerms, count, 1.71332)
    for (let k = 0; k < count; k++) {
      const lossDb = DB_PER_LOG * (logs[k] - logs[count + k])
      const stepsPerDb = 1 / noticeableStepDb(levelsDb[k], powerTerms[k])
      const square = lossDb * stepsPerDb * (lossDb * stepsPerDb)
      const halving = square * square * (lossDb > 0 ? 1 : square)
      const steps = Math.floor(Math.abs(lossDb)) * stepsPerDb
      if (halving > halvings[k]) halvings[k] = halving
      if (steps > bandSteps[k]) bandSteps[k] = steps
    }
  }

  probability(): number {
    return 1 - Math.exp(-Math.LN2 * sum(this.halvings))
  }

  /** Just noticeable steps, summed over the bands. As in GstPEAQ, a level difference is truncated towards zero. */
  steps(): number {
    return sum(this.bandSteps)
  }
}

/** At a level of `l` dB, given (6.39468 / l)^1.71332. */
function noticeableStepDb(l: number, powerTerm: number): number {
  if (l <= 0) return 1e30
  const polynomial = (((9.01033e-11 * l + 5.05622e-6) * l - 0.00102438) * l + 0.0550197) * l - 0.198719
  return 5.95072 * powerTerm + polynomial
}
