/** From a recording to its impulse responses: where they lie, and how far the two clocks drift. */
import { median } from '../dsp/averages'
import {
  type Spectrum,
  multiplyInto,
  newSpectrum,
  nextPowerOfTwo,
  reshaped,
  signalOf,
  spectrumOf,
} from '../dsp/fft'
import { largestOf } from '../dsp/vectors'
import { type Ear, type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { cut, framesIn, peakOfPair, withoutRumble, wrapped } from './signals'
import { GAP_SECONDS, type Sweep } from './sweep'

export type RecordedPair = Readonly<Record<Ear, Float32Array>>

const OVER_MEDIAN = 100
const UNDER_FIRST = 30
const ONSET_SEARCH_MS = 20
const ONSET_SHARE = 0.1
const DRIFT_BAND_HZ = { from: 500, to: 6000 }
const DRIFT_STEPS_PER_FRAME = 32
/** No pair of clocks is further apart. More means that the sweeps were not played 2 s apart. */
const MOST_DRIFT = 0.002

function divide({ re, im }: Spectrum, { re: sweepRe, im: sweepIm }: Spectrum, gains: Float64Array): void {
  for (let bin = 0; bin < re.length; bin++) {
    const real = re[bin] * sweepRe[bin] + im[bin] * sweepIm[bin]
    im[bin] = gains[bin] * (im[bin] * sweepRe[bin] - re[bin] * sweepIm[bin])
    re[bin] = gains[bin] * real
  }
}

/** Brings each frequency forward by the drift that had built up when the sweep reached it. */
function undoingDrift(sweep: Sweep, size: number, drift: number): Spectrum {
  const { re, im } = newSpectrum(size)
  for (let bin = 1; bin < re.length; bin++) {
    const hz = (bin * sweep.sampleRateHz) / size
    const angle = 2 * Math.PI * hz * drift * sweep.secondsAt(hz)
    re[bin] = Math.cos(angle)
    im[bin] = Math.sin(angle)
  }
  return { re, im }
}

/**
 * The whole file's response, as a circle. `drift` is the share by which the recording is too long. The file needs no
 * padding: what wraps round lands within a sweep's length of its end, where no whole sweep's response can lie.
 */
export function deconvolved(recorded: RecordedPair, sweep: Sweep, drift = 0): HrirPair {
  const size = nextPowerOfTwo(
    Math.max(recorded.left.length, sweep.frames + 2 * GAP_SECONDS * sweep.sampleRateHz),
  )
  const { forward, inverseGains } = sweep.transforms(size)
  const turn = drift === 0 ? null : undoingDrift(sweep, size, drift)
  return mapEars((ear) =>
    reshaped(recorded[ear], size, size, (spectrum) => {
      divide(spectrum, forward, inverseGains)
      if (turn) multiplyInto(spectrum, turn)
    }),
  )
}

function keepLouder(target: Float64Array, other: Float64Array): void {
  for (let at = 0; at < target.length; at++) {
    const first = Math.abs(target[at])
    const second = Math.abs(other[at])
    target[at] = first > second ? first : second
  }
}

/** The first frame at which either ear reaches a tenth of the pair's peak, shortly before `peakFrame`. */
export function onsetNear(whole: HrirPair, peakFrame: number, sampleRateHz: number): number {
  const reach = framesIn(ONSET_SEARCH_MS, sampleRateHz)
  const near = cut(whole, peakFrame - reach, 2 * reach)
  const threshold = ONSET_SHARE * peakOfPair(near)
  let at = 0
  while (Math.max(Math.abs(near.left[at]), Math.abs(near.right[at])) < threshold) at++
  return peakFrame - reach + at
}

/** The onsets in order. One is negative if the recording began after its sweep. */
export function findOnsets(whole: HrirPair, recordedFrames: number, sweep: Sweep): number[] {
  const { left: louder, right } = withoutRumble(whole, sweep.sampleRateHz)
  const size = louder.length
  keepLouder(louder, right)
  const step = Math.ceil(recordedFrames / 20_000)
  const usual = median(new Float64Array(Math.floor(recordedFrames / step)).map((_, at) => louder[at * step]))
  const peaks: number[] = []
  for (let floor = OVER_MEDIAN * usual; ;) {
    const { height, at } = largestOf(louder)
    if (height <= floor) break
    floor = Math.max(floor, height / UNDER_FIRST)
    peaks.push(at < Math.min(recordedFrames, size - sweep.frames / 2) ? at : at - size)
    const start = wrapped(at - sweep.frames, size)
    louder.fill(0, start, start + 2 * sweep.frames).fill(0, 0, Math.max(0, start + 2 * sweep.frames - size))
  }
  return peaks.sort((a, b) => a - b).map((peak) => onsetNear(whole, peak, sweep.sampleRateHz))
}

/** A sweep's onset, at the ear that is compared. */
interface Arrival {
  readonly onsetFrame: number
  readonly ear: Ear
}

/**
 * From two sweeps over equal paths, `turns` places apart in the file.
 * Null if they are too far from their places for drift to be the cause.
 */
export function driftBetween(
  whole: HrirPair,
  arrivals: readonly [Arrival, Arrival],
  turns: number,
  { frames, sampleRateHz }: Sweep,
): number | null {
  const [before, length] = [framesIn(5, sampleRateHz), framesIn(20, sampleRateHz)]
  const size = nextPowerOfTwo(2 * length)
  const [first, second] = arrivals.map(({ onsetFrame, ear }) =>
    spectrumOf(cut(whole, onsetFrame - before, length)[ear], size),
  )
  const fineSize = size * DRIFT_STEPS_PER_FRAME
  const cross = newSpectrum(fineSize)
  const [low, high] = [DRIFT_BAND_HZ.from, DRIFT_BAND_HZ.to].map((hz) =>
    Math.min(size / 2, Math.round((hz * size) / sampleRateHz)),
  )
  for (let bin = low; bin < high; bin++) {
    const angle = Math.atan2(second.im[bin], second.re[bin]) - Math.atan2(first.im[bin], first.re[bin])
    cross.re[bin] = Math.cos(angle)
    cross.im[bin] = Math.sin(angle)
  }
  const { at } = largestOf(signalOf(cross))
  const lagFrames = (at < fineSize / 2 ? at : at - fineSize) / DRIFT_STEPS_PER_FRAME
  const playedFrames = turns * (frames + Math.round(GAP_SECONDS * sampleRateHz))
  const drift = (arrivals[1].onsetFrame - arrivals[0].onsetFrame + lagFrames) / playedFrames - 1
  return Math.abs(drift) > MOST_DRIFT ? null : drift
}
