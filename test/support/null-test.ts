import { convolve } from '../../src/shared/dsp/fft'

/**
 * Lines `heard` up with `reference` to the frame, takes one gain for both ears, and gives what is left over the
 * reference's whole length. Either may start with more silence.
 */
export function nullOf(heard, reference) {
  const correlation = convolve(heard[0], Float64Array.from(reference[0]).reverse())
  const lag =
    correlation.reduce((best, value, at) => (Math.abs(value) > Math.abs(correlation[best]) ? at : best), 0) -
    reference[0].length +
    1
  const sumOf = (term) =>
    [0, 1].reduce(
      (sum, ear) =>
        reference[ear].reduce((part, wanted, at) => part + term(heard[ear][at + lag] ?? 0, wanted), sum),
      0,
    )
  const energy = sumOf((_, wanted) => wanted ** 2)
  const gain = sumOf((got, wanted) => got * wanted) / energy
  return { gain, residualDb: 10 * Math.log10(sumOf((got, wanted) => (got / gain - wanted) ** 2) / energy) }
}
