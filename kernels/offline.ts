// A whole file through fixed filters, by overlap-save. Latency does not matter here, so a window is about four
// responses long and three quarters of each transform is new output. Windows are read where the file's frames lie.
import { multiplyAdd } from './convolver'
import { CELL } from './lib/complex-fft'
import * as fft from './lib/interleaved-fft'
import * as samples from './samples'

/** A window has 2·size frames: `history` old ones, then a hop of new ones. */
let size: i32 = 0
let history: i32 = 0
let channels: i32 = 0
/** Between buffers, each of which holds one window or its spectrum. */
let span: usize = 0
let plan: usize = 0
/** `[channel]`, and three spare ones, since channels are transformed in fours. */
let spectra: usize = 0
/** `[channel][ear]` */
let filters: usize = 0
/** `[ear]` each. */
let zeros: usize = 0
let sums: usize = 0
let terms: usize = 0
/** `[channel]`: the gain of one that goes to both ears unconvolved, or NaN. */
let directGains: usize = 0

/** Lays the buffers out from `start`, and returns their end. `historyFrames` is a multiple of four, below `points`. */
export function layOut(start: usize, points: i32, historyFrames: i32, inputs: i32): usize {
  size = points
  history = historyFrames
  channels = inputs
  span = <usize>size * 8 + 320
  spectra = start
  filters = spectra + <usize>(channels + 3) * span
  zeros = filters + 2 * <usize>channels * span
  sums = zeros + 2 * span
  terms = sums + 2 * span
  directGains = terms + span
  plan = directGains + span
  return plan + fft.planBytes(size)
}

export function fillPlan(): void {
  fft.fillPlan(plan, size)
}

/** Takes the response's spectrum of 4·size points in double precision, so that a filter is rounded only once. */
export function setFilter(channel: i32, ear: i32, re: usize, im: usize): void {
  fft.gather(re, im, size, filters + <usize>(2 * channel + ear) * span)
  store<f32>(directGains + 4 * channel, NaN)
}

export function setDirectGain(channel: i32, gain: f32): void {
  store<f32>(directGains + 4 * channel, gain)
}

function isSilent(spectrum: usize): bool {
  for (let at = spectrum; at < spectrum + <usize>size * 8; at += CELL)
    if (v128.any_true(i32x4.shl(v128.or(v128.load(at), v128.load(at, 16)), 1))) return false
  return true
}

/** Interleaves the first vector of each of two ears' cells, and returns the end of what it wrote. */
function joinEars(left: usize, frames: i32, to: usize): usize {
  for (
    let right = left + span, end = to + <usize>frames * 8;
    to < end;
    to += 32, left += CELL, right += CELL
  ) {
    const a = v128.load(left),
      b = v128.load(right)
    v128.store(to, v128.shuffle<f32>(a, b, 0, 4, 1, 5))
    v128.store(to, v128.shuffle<f32>(a, b, 2, 6, 3, 7), 16)
  }
  return to
}

function addDirect(from: usize, frames: i32, gain: f32, to: usize): void {
  const frameBytes = <usize>channels * 4
  const gains = f32x4.splat(gain)
  for (const end = to + <usize>frames * 8; to < end; to += 16, from += 2 * frameBytes) {
    const twice = v128.shuffle<f64>(v128.load32_splat(from), v128.load32_splat(from + frameBytes), 0, 2)
    v128.store(to, f32x4.add(v128.load(to), f32x4.mul(gains, twice)))
  }
}

/** From a window of `[frame][channel]`, with room for three samples after it, to a hop of `[frame][ear]`. */
export function renderHop(window: usize, to: usize): void {
  const frameBytes = <usize>channels * 4
  let count = 0
  for (let channel: usize = 0; channel < <usize>channels; channel++) {
    const spectrum = spectra + channel * span
    if (channel % 4 === 0) fft.startForward(plan, size, window + 4 * channel, frameBytes, spectrum, span)
    if (!isNaN(load<f32>(directGains + 4 * channel)) || isSilent(spectrum)) continue
    fft.finishForward(plan, size, spectrum)
    store<usize>(terms + 8 * count, spectrum)
    store<usize>(terms + 8 * count, filters + 2 * channel * span, 4)
    count++
  }
  multiplyAdd(size, span, terms, count, zeros, sums)
  // The spectra have served, so the ears' windows take their place.
  const ears = spectra
  fft.inverse(plan, size, sums, ears)
  fft.inverse(plan, size, sums + span, ears + span)
  joinEars(ears, size, joinEars(ears + <usize>history * 8 + 16, size - history, to))
  for (let channel: usize = 0; channel < <usize>channels; channel++) {
    const gain = load<f32>(directGains + 4 * channel)
    if (!isNaN(gain))
      addDirect(window + <usize>history * frameBytes + 4 * channel, 2 * size - history, gain, to)
  }
}

export function peakBits(at: usize, count: i32): i32 {
  return samples.peakBits(at, count)
}

export function widenIntegers(at: usize, count: i32, sampleBytes: i32): void {
  samples.widenIntegers(at, count, sampleBytes)
}
