import { energyOf, magnitudeInto, nextPowerOfTwo } from '../../dsp/fft'
import { dot } from '../../dsp/vectors'

/** Zwicker's critical bands. The last one ends at Nyquist. */
const LOWER_EDGES_HZ = [
  0, 100, 200, 300, 400, 510, 630, 770, 920, 1080, 1270, 1480, 1720, 2000, 2320, 2700, 3150, 3700, 4400, 5300,
  6400, 7700, 9500, 12_000, 15_500,
]
/** Four bins or more in the narrowest band: 2048 points at 44.1 and 48 kHz. */
const WIDEST_BIN_HZ = 24

/** Schroeder's spreading function, for the receiving band less the source band. Energy spreads mostly upward. */
export function spreadingDb(bandsAbove: number): number {
  const shifted = bandsAbove + 0.474
  return 15.81 + 7.5 * shifted - 17.5 * Math.sqrt(1 + shifted ** 2)
}

const SPREADING = LOWER_EDGES_HZ.map((_, to) =>
  LOWER_EDGES_HZ.map((_, from) => 10 ** (spreadingDb(to - from) / 10)),
)

/** The critical bands below Nyquist, for responses of one rate and length. */
export class BarkBands {
  readonly middlesHz: readonly number[]
  /** Band `b` holds the bins from `edgeBins[b]` up to, but without, `edgeBins[b + 1]`. */
  readonly edgeBins: readonly number[]
  private readonly magnitude: Float64Array

  constructor(sampleRateHz: number, taps: number) {
    const size = nextPowerOfTwo(Math.max(taps, sampleRateHz / WIDEST_BIN_HZ))
    this.magnitude = new Float64Array(size / 2 + 1)
    const edgesHz = LOWER_EDGES_HZ.filter((hz) => hz < sampleRateHz / 2)
    this.middlesHz = edgesHz.map((hz, band) => (hz + (edgesHz[band + 1] ?? sampleRateHz / 2)) / 2)
    this.edgeBins = [...edgesHz.map((hz) => Math.ceil((hz * size) / sampleRateHz)), size / 2 + 1]
  }

  /** The power in each band, spread over its neighbours. */
  excitationOf(response: Float64Array): number[] {
    const magnitude = magnitudeInto(response, this.magnitude)
    const energies = this.middlesHz.map((_, band) =>
      energyOf(magnitude.subarray(this.edgeBins[band], this.edgeBins[band + 1])),
    )
    return energies.map((_, to) => dot(energies, SPREADING[to]))
  }
}
