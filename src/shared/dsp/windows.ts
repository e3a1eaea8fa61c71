/** From exactly 0 at or below 0 to exactly 1 at or above 1. */
export function raisedCosine(share: number): number {
  return share <= 0 ? 0 : share >= 1 ? 1 : (1 - Math.cos(Math.PI * share)) / 2
}

/** The modified Bessel function of order 0, which shapes a Kaiser window. */
function besselI0(x: number): number {
  let sum = 1
  for (let k = 1, term = 1; term > 1e-15 * sum; k++) {
    term *= (x / (2 * k)) ** 2
    sum += term
  }
  return sum
}

/** A low-pass at `cutoff` of half the sample rate, `offset` frames from its middle. Its window ends at `reach` frames. */
export function kaiserSinc(offset: number, cutoff: number, reach: number, beta: number): number {
  const window = besselI0(beta * Math.sqrt(Math.max(0, 1 - (offset / reach) ** 2))) / besselI0(beta)
  const angle = Math.PI * cutoff * offset
  return cutoff * window * (angle === 0 ? 1 : Math.sin(angle) / angle)
}
