/** From exactly 0 at or below 0 to exactly 1 at or above 1. */
export function raisedCosine(share: number): number {
  return share <= 0 ? 0 : share >= 1 ? 1 : (1 - Math.cos(Math.PI * share)) / 2
}

/** The modified Bessel function of order 0, which shapes a Kaiser window. */
export function besselI0(x: number): number {
  let sum = 1
  for (let k = 1, term = 1; term > 1e-15 * sum; k++) {
    term *= (x / (2 * k)) ** 2
    sum += term
  }
  return sum
}
