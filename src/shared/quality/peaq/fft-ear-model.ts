import { smoothingOf } from './bands'
import { holdsSignal } from './data-boundary'
import { type FftBands, FRAME_SAMPLES, HOP_SAMPLES } from './fft-bands'
import { Spreading } from './spreading'
import { workspace } from './workspace'

/** Bins from here up (21.6 kHz) serve only as a noise floor. */
export const AUDIO_BINS = 921
/** What the window and the bins' spacing leave of a 1019.5 Hz sine, on which the standard calibrates. */
const CALIBRATION_PEAK = 0.84971762641205
const ENERGETIC_SUM = 8000 / 32_768 ** 2

/** What the FFT ear model makes of one frame of one channel. */
export interface FftFrame {
  /** `AUDIO_BINS` magnitudes, before the outer ear. */
  readonly magnitudes: Float64Array
  readonly excitation: Float64Array
  /** The largest power above `AUDIO_BINS`. */
  floorPower: number
  /** Whether the frame holds signal, by the standard's data boundary. */
  active: boolean
  /** Whether it has the energy to count towards EHSB. */
  energetic: boolean
}

export function fftFrameBytes({ bands }: FftBands): number {
  return (AUDIO_BINS + bands.count) * Float64Array.BYTES_PER_ELEMENT
}

/** Empty frames in one block of memory. */
export function fftFrames(layout: FftBands, count: number): FftFrame[] {
  const size = AUDIO_BINS + layout.bands.count
  const values = new Float64Array(count * size)
  return Array.from({ length: count }, (_, frame) => ({
    magnitudes: values.subarray(frame * size, frame * size + AUDIO_BINS),
    excitation: values.subarray(frame * size + AUDIO_BINS, (frame + 1) * size),
    floorPower: NaN,
    active: false,
    energetic: false,
  }))
}

export function fftFrameCount(samples: number): number {
  return Math.max(1, Math.floor(samples / HOP_SAMPLES))
}

/** One channel of one signal. It knows nothing of the other signal, so its frames can be kept and reused. */
export class FftEarModel {
  /** The latest frame's excitation before smearing over time. */
  readonly unsmeared: Float64Array
  private readonly gain: number
  private readonly spreading: Spreading
  private readonly smoothing: Float64Array
  private readonly pitch: Float64Array
  private readonly smeared: Float64Array

  constructor(
    private readonly layout: FftBands,
    levelDbSpl: number,
  ) {
    const { bands } = layout
    this.gain = 10 ** (levelDbSpl / 20) / ((CALIBRATION_PEAK * (FRAME_SAMPLES - 1)) / 4)
    this.spreading = new Spreading(bands, layout.stepBark)
    this.smoothing = smoothingOf(bands, 0.008, 0.03)
    this.unsmeared = new Float64Array(bands.count)
    this.pitch = new Float64Array(bands.count)
    this.smeared = new Float64Array(bands.count)
  }

  /** Reads the `FRAME_SAMPLES` from `start`, with zeros past the end. Call it for every hop, in order. */
  process(samples: Float64Array, start: number, into: FftFrame): void {
    if (start + FRAME_SAMPLES > samples.length) {
      const padded = new Float64Array(FRAME_SAMPLES)
      padded.set(samples.subarray(start))
      return this.process(padded, 0, into)
    }
    const { pitch, unsmeared, smeared, smoothing } = this
    const { internalNoise } = this.layout.bands
    into.active = holdsSignal(samples, start, FRAME_SAMPLES)
    into.energetic = isEnergetic(samples, start)
    this.transform(samples, start, into)
    this.layout.group(into.magnitudes, pitch)
    for (let k = 0; k < pitch.length; k++) pitch[k] += internalNoise[k]
    this.spreading.apply(pitch, unsmeared)
    for (let k = 0; k < pitch.length; k++) {
      smeared[k] = smoothing[k] * smeared[k] + (1 - smoothing[k]) * unsmeared[k]
      into.excitation[k] = Math.max(unsmeared[k], smeared[k])
    }
  }

  private transform(samples: Float64Array, start: number, into: FftFrame): void {
    const { kernel, plans, rows } = workspace()
    const frame = rows[0]
    frame.set(samples.subarray(start, start + FRAME_SAMPLES))
    kernel.frameMagnitudes(plans, frame.byteOffset, this.gain, rows[1].byteOffset, rows[2].byteOffset)
    into.magnitudes.set(frame.subarray(0, AUDIO_BINS))
    let floor = 0
    for (let bin = AUDIO_BINS; bin < FRAME_SAMPLES / 2; bin++) if (frame[bin] > floor) floor = frame[bin]
    into.floorPower = floor * floor
  }
}

function isEnergetic(samples: Float64Array, start: number): boolean {
  let sum = 0
  for (let t = start + HOP_SAMPLES; t < start + FRAME_SAMPLES && sum < ENERGETIC_SUM; t++)
    sum += samples[t] * samples[t]
  return sum >= ENERGETIC_SUM
}
