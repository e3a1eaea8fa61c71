/** The figures by which a sweep's recording is judged. `whole` is the deconvolved file. */
import { median } from '../dsp/averages'
import { multiplyInto, newSpectrum, nextPowerOfTwo, reshaped, signalOf, spectrumOf } from '../dsp/fft'
import { largestOf, riseOf } from '../dsp/vectors'
import { EARS, type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { NOISE_MS } from './decay'
import type { RecordedPair } from './deconvolve'
import {
  blockPowers,
  cut,
  energyOfPair,
  framesIn,
  octaveGain,
  peakOfPair,
  ratioDb,
  withoutRumble,
  wrapped,
} from './signals'
import type { Sweep } from './sweep'

const HARMONICS = [2, 3, 4, 5]
const FULL_SCALE = 0.999
/** A bass note's crest in 16 bits can be flat too, but only once or twice at the very extreme. */
const LEAST_FLAT_TOPS = 3
const ARRIVAL_CENTRES_HZ = [1400, 2800, 5600, 11_200]
const DISTURBANCE = { blockMs: 20, overUsualDb: 20, underSweepDb: 35, highestHz: 20_000 }

export function peakToNoiseDb(whole: HrirPair, onsetFrame: number, sampleRateHz: number): number {
  const frames = (ms: number): number => framesIn(ms, sampleRateHz)
  const noise = cut(whole, onsetFrame + frames(NOISE_MS.from), frames(NOISE_MS.to - NOISE_MS.from))
  return ratioDb(
    peakOfPair(cut(whole, onsetFrame, frames(40))) ** 2,
    energyOfPair(noise) / (2 * noise.left.length),
  )
}

export function harmonicsDb(whole: HrirPair, onsetFrame: number, sweep: Sweep): number {
  const frames = (ms: number): number => framesIn(ms, sweep.sampleRateHz)
  const energyAt = (order: number): number => {
    const start = onsetFrame - sweep.harmonicLeadFrames(order) - frames(25)
    const settled = withoutRumble(cut(whole, start, frames(65)), sweep.sampleRateHz)
    return energyOfPair(cut(settled, frames(20), frames(45)))
  }
  return ratioDb(
    HARMONICS.reduce((sum, order) => sum + energyAt(order), 0),
    energyAt(1),
  )
}

/** Samples at full scale, or in flat tops at a lower level, where the input clipped before a gain. */
export function clippedIn(samples: Float32Array): number {
  let least = 0
  let most = 0
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] > most) most = samples[at]
    if (samples[at] < least) least = samples[at]
  }
  const [top, bottom] = [Math.min(most, FULL_SCALE), Math.max(least, -FULL_SCALE)]
  const counts = { atFullScale: 0, atExtreme: 0, flatTops: 0 }
  for (let at = 0; at < samples.length; at++) {
    const sample = samples[at]
    if ((sample < top && sample > bottom) || sample === 0) continue
    if (Math.abs(sample) >= FULL_SCALE) counts.atFullScale++
    if (sample !== most && sample !== least) continue
    counts.atExtreme++
    if (sample === samples[at + 1] && sample === samples[at + 2] && sample !== samples[at - 1])
      counts.flatTops++
  }
  // A float file may pass full scale unharmed.
  const isFloatOver = Math.max(most, -least) > 1.001
  return Math.max(
    isFloatOver ? 0 : counts.atFullScale,
    counts.flatTops >= LEAST_FLAT_TOPS ? counts.atExtreme : 0,
  )
}

/** How far apart the octaves arrive, each taken where its envelope reaches half of its peak. */
export function arrivalSpreadMs(whole: HrirPair, onsetFrame: number, sampleRateHz: number): number {
  const size = nextPowerOfTwo(sampleRateHz / 3)
  const near = cut(whole, onsetFrame - size / 2, size)
  const louder = largestOf(near.left).height > largestOf(near.right).height ? near.left : near.right
  const { re, im } = spectrumOf(louder, size)
  const arrivals = ARRIVAL_CENTRES_HZ.filter((hz) => hz < 0.4 * sampleRateHz).map((centreHz) => {
    const [inPhase, quadrature] = [newSpectrum(size), newSpectrum(size)]
    const end = Math.min(re.length, (2 * centreHz * size) / sampleRateHz)
    for (let bin = Math.ceil((centreHz * size) / (2 * sampleRateHz)); bin < end; bin++) {
      const gain = octaveGain((bin * sampleRateHz) / size, centreHz)
      quadrature.im[bin] = -(inPhase.re[bin] = gain * re[bin])
      quadrature.re[bin] = inPhase.im[bin] = gain * im[bin]
    }
    return riseOf(blockPowers(signalOf(inPhase), signalOf(quadrature), 1), 0.25)
  })
  return (1000 * (Math.max(...arrivals) - Math.min(...arrivals))) / sampleRateHz
}

/**
 * For each response, the seconds into its sweep at which the recording holds something that neither the response nor its
 * harmonics explain, or null. Overwrites `whole`.
 */
export function disturbancesIn(
  whole: HrirPair,
  recorded: RecordedPair,
  responses: readonly { onsetFrame: number; frames: number }[],
  sweep: Sweep,
): (number | null)[] {
  const { sampleRateHz } = sweep
  const [size, block] = [whole.left.length, framesIn(DISTURBANCE.blockMs, sampleRateHz)]
  for (const { onsetFrame, frames } of responses)
    for (const order of [1, ...HARMONICS]) {
      const start = wrapped(onsetFrame - sweep.harmonicLeadFrames(order) - block, size)
      const end = start + block + (order === 1 ? frames : Math.round(frames / 2))
      for (const ear of EARS) whole[ear].fill(0, start, end).fill(0, 0, Math.max(0, end - size))
    }
  const { forward } = sweep.transforms(size)
  const rest = withoutRumble(
    mapEars((ear) =>
      reshaped(whole[ear], size, recorded.left.length, (spectrum) => multiplyInto(spectrum, forward)),
    ),
    sampleRateHz,
  )
  const unexplained = blockPowers(rest.left, rest.right, block)
  const heard = blockPowers(recorded.left, recorded.right, block)
  return responses.map(({ onsetFrame }) => {
    const blockAt = (frame: number): number => Math.max(0, Math.round((onsetFrame + frame) / block))
    // The band's edge rings, and the sweep stops dead there.
    const lastFrame = sweep.secondsAt(Math.min(DISTURBANCE.highestHz, 0.42 * sampleRateHz)) * sampleRateHz
    const [first, end] = [blockAt(0), blockAt(Math.min(lastFrame, sweep.frames - 2 * block))]
    const sweepPower = median(heard.subarray(blockAt(sweep.secondsAt(1000) * sampleRateHz), end))
    const during = unexplained.subarray(first, end)
    const { height, at } = largestOf(during)
    const stands =
      ratioDb(height, median(during)) > DISTURBANCE.overUsualDb &&
      ratioDb(sweepPower, height) < DISTURBANCE.underSweepDb
    return stands ? ((first + at + 0.5) * block - onsetFrame) / sampleRateHz : null
  })
}
