import { holdsSignal } from './data-boundary'
import { smoothingOf } from './bands'
import { BANK_BANDS, BANK_HOP_SAMPLES, FilterBank } from './filter-bank'
import { Modulation } from './modulation'

const BANDS = BANK_BANDS.count
const FORWARD_MASKING = smoothingOf(BANK_BANDS, 0.004, 0.02)
/** The two patterns, and about as much again as one of them for the objects that hold them. */
export const BANK_FRAME_BYTES = 3 * BANDS * Float64Array.BYTES_PER_ELEMENT

/** What the filter-bank ear model makes of one frame of one channel. */
export interface BankFrame {
  readonly excitation: Float64Array
  readonly modulation: Float64Array
  modulationWeight: number
  /** Whether the frame holds signal, by the standard's data boundary. */
  active: boolean
}

export function bankFrameCount(samples: number): number {
  return Math.ceil(samples / BANK_HOP_SAMPLES)
}

/** Empty frames in one block of memory. */
export function bankFrames(count: number): BankFrame[] {
  const values = new Float64Array(2 * BANDS * count)
  return Array.from({ length: count }, (_, frame) => ({
    excitation: values.subarray(2 * frame * BANDS, (2 * frame + 1) * BANDS),
    modulation: values.subarray((2 * frame + 1) * BANDS, (2 * frame + 2) * BANDS),
    modulationWeight: NaN,
    active: false,
  }))
}

/** One channel of one signal. It knows nothing of the other signal, so its frames can be kept and reused. */
export class BankEar {
  private readonly bank: FilterBank
  private readonly modulation = new Modulation(BANK_BANDS)
  private readonly unsmeared = new Float64Array(BANDS)
  private readonly smeared = new Float64Array(BANDS)

  constructor(levelDbSpl: number) {
    this.bank = new FilterBank(levelDbSpl)
  }

  /** Called as `FilterBank.process` is. */
  process(samples: Float64Array, hop: number, into: BankFrame): void {
    const { unsmeared, smeared } = this
    this.bank.process(samples, hop, unsmeared)
    for (let k = 0; k < BANDS; k++)
      into.excitation[k] = smeared[k] =
        FORWARD_MASKING[k] * smeared[k] + (1 - FORWARD_MASKING[k]) * unsmeared[k]
    this.modulation.process(unsmeared, into.modulation)
    into.modulationWeight = this.modulation.frameWeight(1)
    into.active = holdsSignal(samples, hop * BANK_HOP_SAMPLES, BANK_HOP_SAMPLES)
  }
}
