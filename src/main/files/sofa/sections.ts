import type { SofaFile, SofaVariable } from './variable'
import { checkSetSize, isRealValue } from './limits'
import { forEachResponse, readDelayed, readSampleRate, type Responses } from './responses'
import { refuseContent, twoEarShape } from './shape'

/** b0, b1, b2, a0, a1, a2 */
const COEFFICIENTS = 6
const MOST_SECTIONS = 256
const DECAY = 1e-8
const LONGEST_SECONDS = 0.25

/** Turns cascades of second-order sections into impulse responses that last until the slowest pole has died away. */
export function readSections(file: SofaFile, data: SofaVariable): Responses {
  const { directions, length } = twoEarShape(file, data)
  if (length % COEFFICIENTS !== 0 || length > COEFFICIENTS * MOST_SECTIONS)
    throw refuseContent(file, `has ${length} coefficients, not 6 for each of up to ${MOST_SECTIONS} sections`)
  const sampleRateHz = readSampleRate(file)
  checkSetSize(file.path, directions, length, sampleRateHz)
  let radius = 0
  forEachResponse(file, data, (values) => {
    for (let at = 0; at < length; at += COEFFICIENTS)
      radius = Math.max(radius, poleRadius(values[at + 4] / values[at + 3], values[at + 5] / values[at + 3]))
  })
  if (!(radius < 1)) throw refuseContent(file, 'has second-order filter sections that are unstable')
  const ringing = Math.ceil(Math.log(DECAY) / Math.log(radius))
  const most = Math.round(LONGEST_SECONDS * sampleRateHz)
  const taps = length / 3 + 1 + Math.min(ringing, most)

  const read = readDelayed(file, data, taps, (values) => {
    const response = impulseResponseOf(values, taps)
    if (!response.every(isRealValue)) throw refuseContent(file, 'has filter sections whose gain overflows')
    return response
  })
  const cut = ringing > most ? ', cut off before the slowest has died away' : ''
  const note = `The file holds filter sections, which were turned into impulse responses of ${taps} taps${cut}.`
  return { ...read, warnings: [note, ...read.warnings] }
}

function poleRadius(a1: number, a2: number): number {
  const discriminant = a1 * a1 - 4 * a2
  return discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2
}

function impulseResponseOf(coefficients: Float64Array, taps: number): Float64Array {
  const signal = new Float64Array(taps).fill(1, 0, 1)
  for (let at = 0; at < coefficients.length; at += COEFFICIENTS) {
    const [b0, b1, b2, a0, a1, a2] = coefficients.subarray(at, at + COEFFICIENTS)
    let [first, second] = [0, 0]
    for (let tap = 0; tap < taps; tap++) {
      const input = signal[tap]
      const output = (signal[tap] = (b0 * input + first) / a0)
      first = b1 * input - a1 * output + second
      second = b2 * input - a2 * output
    }
  }
  return signal
}
