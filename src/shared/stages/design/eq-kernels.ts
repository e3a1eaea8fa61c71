import { applyBiquads } from '../../dsp/biquad-cascade'
import { dbToGain, gainToDb } from '../../dsp/decibels'
import { convolve, magnitudeOf, nextPowerOfTwo } from '../../dsp/fft'
import { biquadsOf, type EqChannel, eqGainsDb, graphicDbAt, type HeadphoneEq } from '../../dsp/headphone-eq'
import { minimumPhaseOf } from '../../dsp/minimum-phase'
import { unpackFloats } from '../../dsp/packed-floats'
import { resampleResponse } from '../../dsp/resampling/resample'
import { fadedOut } from './common-filter'

export const EQ_TOLERANCE_DB = 0.1
const LONGEST_SECONDS = 0.34
/** Errors are judged down to this far below the curve's peak, since the floor of a notch has no level in dB. */
const DEPTH_DB = 40
const CHECKS_PER_OCTAVE = 48

/** Plain data. The monitor and the `headphones` stage both convolve with these. */
export interface EqKernels {
  readonly sampleRateHz: number
  /** Of equal length. */
  readonly left: Float64Array
  readonly right: Float64Array
  /** The largest departure from the exact curve between 20 Hz and 20 kHz. */
  readonly errorDb: number
}

function longResponse(channel: EqChannel, sampleRateHz: number, taps: number): Float64Array {
  const sections = biquadsOf(channel, sampleRateHz)
  if (channel.curves.length === 0) return applyBiquads(sections, [dbToGain(channel.preampDb)], taps)
  const magnitude = new Float64Array(taps + 1).map((_, bin) =>
    dbToGain(graphicDbAt(channel, (bin * sampleRateHz) / (2 * taps))),
  )
  return applyBiquads(sections, minimumPhaseOf(magnitude, taps))
}

function shortestKernel(channel: EqChannel, sampleRateHz: number): { kernel: Float64Array; errorDb: number } {
  const longest = nextPowerOfTwo(Math.ceil(LONGEST_SECONDS * sampleRateHz))
  const response = longResponse(channel, sampleRateHz, longest)
  const binHz = sampleRateHz / (2 * longest)
  const octaves = Math.log2(Math.min(20_000, 0.49 * sampleRateHz) / 20)
  const checkedHz = [
    ...Array.from({ length: octaves * CHECKS_PER_OCTAVE }, (_, step) => 20 * 2 ** (step / CHECKS_PER_OCTAVE)),
    ...channel.filters
      .map(({ frequencyHz }) => frequencyHz)
      .filter((hz) => hz > 20 && hz < 20 * 2 ** octaves),
  ]
  const bins = checkedHz.map((hz) => Math.round(hz / binHz))
  const wantedDb = eqGainsDb(
    channel,
    bins.map((bin) => bin * binHz),
    sampleRateHz,
  )
  const floorDb = Math.max(...wantedDb) - DEPTH_DB
  for (let taps = 64; ; taps *= 2) {
    const kernel = fadedOut(response.subarray(0, taps), 0.25)
    const found = magnitudeOf(kernel, 2 * longest)
    const errorsDb = bins.map((bin, at) =>
      Math.abs(Math.max(floorDb, gainToDb(found[bin])) - Math.max(floorDb, wantedDb[at])),
    )
    const errorDb = Math.max(...errorsDb)
    if (errorDb <= EQ_TOLERANCE_DB || taps >= longest) return { kernel, errorDb }
  }
}

function kernelOf(
  { impulses = [], ...channel }: EqChannel,
  sampleRateHz: number,
): ReturnType<typeof shortestKernel> {
  const isGain = impulses.length > 0 && channel.filters.length + channel.curves.length === 0
  const { kernel, errorDb } = isGain
    ? { kernel: Float64Array.of(dbToGain(channel.preampDb)), errorDb: 0 }
    : shortestKernel(channel, sampleRateHz)
  const responses = impulses.map(({ samples, sampleRateHz: fromHz }) =>
    resampleResponse(unpackFloats(samples), fromHz, sampleRateHz),
  )
  return { kernel: responses.reduce((all, response) => convolve(all, response), kernel), errorDb }
}

/** An edit earlier in the stack prepares the stage again, and the design is the slow part. */
const recent = new Map<string, EqKernels>()
const MOST_RECENT = 4

/**
 * The shortest responses, by powers of two, that follow the curve within `EQ_TOLERANCE_DB`. Filters keep their
 * own phase and graphic curves are minimum-phase, so nothing is delayed. Impulse responses are convolved in whole.
 */
export function designEqKernels({ channels }: HeadphoneEq, sampleRateHz: number): EqKernels {
  const key = JSON.stringify([channels, sampleRateHz])
  const known = recent.get(key)
  if (known) return known
  const designs = channels.map((channel) => kernelOf(channel, sampleRateHz))
  const taps = Math.max(...designs.map(({ kernel }) => kernel.length))
  const [left, right = left] = designs.map(({ kernel }) => applyBiquads([], kernel, taps))
  const kernels = { sampleRateHz, left, right, errorDb: Math.max(...designs.map(({ errorDb }) => errorDb)) }
  if (recent.size >= MOST_RECENT) recent.clear()
  recent.set(key, kernels)
  return kernels
}
