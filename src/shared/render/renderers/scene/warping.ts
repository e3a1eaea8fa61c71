export const BARK_WARPING = 0.76

/** The coefficient that weights the same low frequencies at another rate as `warping` does at 44.1 to 48 kHz. */
export function warpingAtRate(warping: number, sampleRateHz: number): number {
  const nominalHz = Math.min(48_000, Math.max(44_100, sampleRateHz))
  if (warping === 0 || nominalHz === sampleRateHz) return warping
  const corner = ((1 - warping) / (1 + warping)) * (nominalHz / sampleRateHz)
  return Math.max(0, (1 - corner) / (1 + corner))
}

/** A signal whose plain energy is the response's energy weighted by the slope of the all-pass warp. */
export function weighted(response: Float64Array, warping: number): Float64Array {
  const result = new Float64Array(response.length)
  const scale = Math.sqrt(1 - warping ** 2)
  for (let tap = 0, state = 0; tap < response.length; tap++) {
    state = response[tap] + warping * state
    result[tap] = tap < response.length - 1 ? scale * state : state
  }
  return result
}

/** The inverse of `weighted`. */
export function unweighted(signal: Float64Array, warping: number): Float64Array {
  const scale = Math.sqrt(1 - warping ** 2)
  const states = signal.map((value, tap) => (tap < signal.length - 1 ? value / scale : value))
  return states.map((state, tap) => (tap > 0 ? state - warping * states[tap - 1] : state))
}
