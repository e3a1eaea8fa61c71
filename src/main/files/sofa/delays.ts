import { Refusal } from '../../../shared/refusal'
import type { SofaFile } from './variable'
import { isRealValue } from './limits'
import type { Shape } from './shape'

export interface Delays {
  /** `[direction][ear]`, with `leadFrames` included. */
  readonly frames: Float64Array
  /** Added to every response, so that a negative delay or the ringing before a fractional one fits. */
  readonly leadFrames: number
  /** How much longer than the stored responses the delayed ones are. */
  readonly extraTaps: number
}

/** Half the length of the interpolating sinc. With its Blackman window it is flat within 0.01 dB up to 0.45 of the rate. */
const HALF_KERNEL = 32
const WHOLE_FRAME_TOLERANCE = 1e-4

/** `Data.Delay` counts samples. It is M × R × E, where M and E may each be 1 or left out. */
export function readDelays(file: SofaFile, { measurements, emitters, directions }: Shape): Delays {
  const variable = file.variable('Data.Delay')
  const shape = variable?.size ? variable.shape : []
  const [rows = 1, ears = 1, columns = 1] = shape.length === 1 && shape[0] > 1 ? [shape[0] / 2, 2] : shape
  const fits = [1, measurements].includes(rows) && ears <= 2 && [1, emitters].includes(columns)
  if (variable?.size && !(fits && variable.size === rows * ears * columns))
    throw new Refusal(
      `${file.path} has ${measurements} measurements of two ears, but its Data.Delay is ${variable.shape.join(' × ')}.`,
    )
  const stored = variable?.size ? variable.values() : Float64Array.of(0)
  if (!stored.every(isRealValue))
    throw new Refusal(`${file.path} has a Data.Delay that is not a finite number.`)
  if (stored.every((delay) => delay === 0))
    return { frames: new Float64Array(2 * directions), leadFrames: 0, extraTaps: 0 }

  const frames = Float64Array.from({ length: 2 * directions }, (_, index) => {
    const row = Math.floor(index / (2 * emitters)) % rows
    const delay = stored[(row * ears + (index % ears)) * columns + ((index >> 1) % columns)]
    return Math.abs(delay - Math.round(delay)) < WHOLE_FRAME_TOLERANCE ? Math.round(delay) : delay
  })
  let first = 0
  let last = 0
  for (const delay of frames) {
    const spread = Number.isInteger(delay) ? 0 : HALF_KERNEL
    first = Math.min(first, Math.ceil(delay) - spread)
    last = Math.max(last, Math.floor(delay) + spread)
  }
  const leadFrames = Math.abs(first)
  return { frames: frames.map((delay) => delay + leadFrames), leadFrames, extraTaps: last + leadFrames }
}

/** Writes into zeros. A whole delay moves the samples bit for bit. */
export function placeDelayed(response: Float64Array, delayFrames: number, into: Float64Array): void {
  if (Number.isInteger(delayFrames)) return into.set(response, delayFrames)
  for (let start = Math.ceil(delayFrames) - HALF_KERNEL; start < delayFrames + HALF_KERNEL; start++) {
    const phase = Math.PI * (start - delayFrames)
    const window = 0.42 + 0.5 * Math.cos(phase / HALF_KERNEL) + 0.08 * Math.cos((2 * phase) / HALF_KERNEL)
    const weight = (window * Math.sin(phase)) / phase
    for (let tap = 0; tap < response.length; tap++) into[start + tap] += weight * response[tap]
  }
}
