/** Makes a test's sounds begin and end together, whatever their responses' latency and ringing. */
import { dbToGain } from '../../dsp/decibels'
import { energyOf } from '../../dsp/fft'
import { onsetOfResponse } from '../../dsp/onset'
import { smoothStep } from '../../dsp/ramp'
import { seededRandom } from '../../dsp/random'
import { type Ear, EARS, type HrirPair, mapEars } from '../../hrtf/hrtf-set'
import { EDGE_SECONDS, framesOf } from './signals'

const FADE_IN_FRAMES = framesOf(0.005)
const SHORTEST_FADE_OUT_FRAMES = framesOf(0.01)
/** The window closes before the signal's own fade, whose end each response smears in its own way. */
const CUT_FRAMES = framesOf(EDGE_SECONDS)
/** A trial loses up to this share of the tail, since no two rooms' tails die away quite alike. */
const TAIL_ROVE = 0.25
/** And this share of the signal, since a recording's quiet end is not equally quiet through every response. */
const SIGNAL_ROVE = 0.02
/** A signal's ends are left out as far as they stay this far below its peak. */
const QUIET_DB = -40
/** A response has rung out when this much of its energy is left. */
const RUNG_OUT_DB = -30

/** The frame at which the response reaches the nearer ear. */
export function arrivalOf(pair: HrirPair): number {
  const onsets = EARS.map((ear) => onsetOfResponse(pair[ear])).filter(Number.isFinite)
  return onsets.length > 0 ? Math.min(...onsets) : 0
}

function ringingFramesOf(pair: HrirPair): number {
  const { left, right } = pair
  let allowed = dbToGain(RUNG_OUT_DB) ** 2 * (energyOf(left) + energyOf(right))
  let end = left.length
  while (end > 0 && (allowed -= left[end - 1] ** 2 + right[end - 1] ** 2) > 0) end--
  return Math.max(0, end - Math.round(arrivalOf(pair)))
}

/** How long all of these ring. Any more of a tail would tell which response it belongs to. */
export function sharedTailFrames(pairs: readonly HrirPair[]): number {
  return Math.min(...pairs.map(ringingFramesOf))
}

/** What is heard of a signal, in its own frames. */
export interface SoundWindow {
  readonly start: number
  readonly end: number
  readonly tailFrames: number
}

/** Quiet ends are left out, since all that is heard there is a response's ringing before and after. */
export function windowOf(channels: readonly Float64Array[], tailFrames: number): SoundWindow {
  const quiet = dbToGain(QUIET_DB) * Math.max(...channels.map(peakOf))
  const sounds = (frame: number): boolean => channels.some((channel) => Math.abs(channel[frame]) >= quiet)
  let [start, end] = [0, channels[0].length]
  while (start < end && !sounds(start)) start++
  while (end > start && !sounds(end - 1)) end--
  return { start, end: end - Math.min(CUT_FRAMES, (end - start) >> 3), tailFrames }
}

function peakOf(signal: Float64Array): number {
  let peak = 0
  for (let frame = 0; frame < signal.length; frame++) peak = Math.max(peak, Math.abs(signal[frame]))
  return peak
}

/** A little shorter, by chance alone. */
export function rovedWindow({ start, end, tailFrames }: SoundWindow, noiseSeed: number): SoundWindow {
  const share = seededRandom(~noiseSeed >>> 0)()
  return {
    start,
    end: end - Math.round(share * SIGNAL_ROVE * (end - start)),
    tailFrames: Math.round(tailFrames * (1 - share * TAIL_ROVE)),
  }
}

/** A rendered signal without its latency, and within the window. Both ears get the same fades, so their differences stay. */
export function throughWindow(
  ears: Record<Ear, ArrayLike<number>>,
  arrivalFrame: number,
  { start, end, tailFrames }: SoundWindow,
): HrirPair {
  const [latency, frames] = [Math.round(arrivalFrame), end + tailFrames]
  const fadeIn = Math.min(FADE_IN_FRAMES, (end - start) >> 3)
  const fadeOut = Math.max(Math.min(SHORTEST_FADE_OUT_FRAMES, (end - start) >> 1), tailFrames >> 1)
  return mapEars((ear) => {
    const [whole, cut] = [ears[ear], new Float64Array(frames)]
    const last = Math.min(frames, whole.length - latency)
    for (let frame = Math.max(start, -latency); frame < last; frame++) cut[frame] = whole[latency + frame]
    for (let frame = 0; frame < fadeIn; frame++) cut[start + frame] *= smoothStep(frame / fadeIn)
    for (let frame = 0; frame < fadeOut; frame++) cut[frames - 1 - frame] *= smoothStep(frame / fadeOut)
    return cut
  })
}
