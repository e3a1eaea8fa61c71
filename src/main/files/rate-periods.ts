/** After so many frames at each rate, a frame of one coincides with a frame of the other again. */
export function periodsOf(fromHz: number, toHz: number): [from: number, to: number] {
  let [common, rest] = [fromHz, toHz]
  while (rest !== 0) [common, rest] = [rest, common % rest]
  return [fromHz / common, toHz / common]
}
