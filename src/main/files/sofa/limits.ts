import { sumOfSquares } from '../../../shared/dsp/whole-set-loops'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { roundedUp } from '../../../shared/words'

/** Call this before allocating. `taps` includes any delay that is folded into the responses. */
export function checkSetSize(path: string, directions: number, taps: number, sampleRateHz: number): void {
  if (directions < 1 || taps < 1) throw new Refusal(`${path} holds no responses.`)
  if (directions > LIMITS.directions)
    throw new Refusal(`${path} has ${directions} directions; the limit is ${LIMITS.directions}.`)
  const seconds = taps / sampleRateHz
  if (seconds > LIMITS.responseSeconds)
    throw new Refusal(
      `${path} has responses of ${roundedUp(seconds)} s; the limit is ${LIMITS.responseSeconds} s.`,
    )
  const bytes = directions * 2 * taps * Float64Array.BYTES_PER_ELEMENT
  if (bytes > LIMITS.decodedResponseBytes)
    throw new Refusal(
      `${path} has ${roundedUp(bytes / 2 ** 30)} GiB of responses; the limit is ${LIMITS.decodedResponseBytes / 2 ** 30} GiB.`,
    )
}

/** Unwritten parts of a netCDF variable read as 9.97e36, so a finite value can be missing too. */
export function isRealValue(value: number): boolean {
  return Math.abs(value) < 1e30
}

/** The place of the first value that is not real, or −1. No value is larger than the root of their squares' sum. */
export function firstMissing(values: Float64Array): number {
  return isRealValue(2 * Math.sqrt(sumOfSquares(values)))
    ? -1
    : values.findIndex((value) => !isRealValue(value))
}

/** Zeros, in memory that worker threads share. */
export function allocateResponses(path: string, directions: number, taps: number): Float64Array {
  const bytes = directions * 2 * taps * Float64Array.BYTES_PER_ELEMENT
  try {
    return new Float64Array(new SharedArrayBuffer(bytes))
  } catch (error) {
    throw new Refusal(`${path} needs ${Math.ceil(bytes / 2 ** 20)} MiB of memory, which is not free.`, {
      cause: error,
    })
  }
}
