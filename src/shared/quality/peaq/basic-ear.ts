import { FftBands, HOP_SAMPLES } from './fft-bands'
import { AUDIO_BINS, FftEarModel, type FftFrame } from './fft-ear-model'
import { Modulation } from './modulation'

export const BASIC_BANDS = new FftBands(0.25)
const BANDS = BASIC_BANDS.bands.count
const FRAME_VALUES = AUDIO_BINS + 2 * BANDS
export const BASIC_FRAME_BYTES = FRAME_VALUES * Float64Array.BYTES_PER_ELEMENT

/** All that the basic version needs of one frame of one channel of one signal. */
export interface BasicFrame extends FftFrame {
  readonly modulation: Float64Array
  modulationWeight: number
}

/** Empty frames in one block of memory. */
export function basicFrames(count: number): BasicFrame[] {
  const values = new Float64Array(count * FRAME_VALUES)
  return Array.from({ length: count }, (_, frame) => {
    const start = frame * FRAME_VALUES
    return {
      magnitudes: values.subarray(start, start + AUDIO_BINS),
      excitation: values.subarray(start + AUDIO_BINS, start + AUDIO_BINS + BANDS),
      modulation: values.subarray(start + AUDIO_BINS + BANDS, start + FRAME_VALUES),
      floorPower: NaN,
      modulationWeight: NaN,
      active: false,
      energetic: false,
    }
  })
}

/** The part of the basic version that looks at one signal alone. */
export class BasicEar {
  private readonly model: FftEarModel
  private readonly modulation = new Modulation(BASIC_BANDS.bands)

  constructor(levelDbSpl: number) {
    this.model = new FftEarModel(BASIC_BANDS, levelDbSpl)
  }

  /** The frame that starts `hop` hops into `samples`. Call it for every frame of the signal, in order. */
  process(samples: Float64Array, hop: number, into: BasicFrame): void {
    this.model.process(samples, hop * HOP_SAMPLES, into)
    this.modulation.process(this.model.unsmeared, into.modulation)
    into.modulationWeight = this.modulation.frameWeight(100)
  }
}
