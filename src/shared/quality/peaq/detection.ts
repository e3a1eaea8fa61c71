import { power } from './bands'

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
    for (let k = 0; k < halvings.length; k++) {
      const referenceDb = DB_PER_LOG * Math.log(referenceExcitation[k])
      const testDb = DB_PER_LOG * Math.log(testExcitation[k])
      const lossDb = referenceDb - testDb
      const stepDb = noticeableStepDb(0.3 * Math.max(referenceDb, testDb) + 0.7 * testDb)
      const square = (lossDb / stepDb) * (lossDb / stepDb)
      halvings[k] = Math.max(halvings[k], square * square * (lossDb > 0 ? 1 : square))
      bandSteps[k] = Math.max(bandSteps[k], Math.floor(Math.abs(lossDb)) / stepDb)
    }
  }

  probability(): number {
    return 1 - Math.exp(-Math.LN2 * sumOf(this.halvings))
  }

  /** Just noticeable steps, summed over the bands. */
  steps(): number {
    return sumOf(this.bandSteps)
  }
}

function noticeableStepDb(l: number): number {
  if (l <= 0) return 1e30
  const polynomial = (((9.01033e-11 * l + 5.05622e-6) * l - 0.00102438) * l + 0.0550197) * l - 0.198719
  return 5.95072 * power(6.39468 / l, 1.71332) + polynomial
}

function sumOf(values: Float64Array): number {
  let sum = 0
  for (let k = 0; k < values.length; k++) sum += values[k]
  return sum
}
