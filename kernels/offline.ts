// A whole file through fixed filters, by overlap-save. Latency does not matter here, so a window is about four
// responses long and three quarters of each transform is new output. The transform is that of convolver.ts.
import * as convolver from './convolver'
import { CELL, complexFft } from './lib/complex-fft'
import * as samples from './samples'

/** A window has 2·size frames: `history` old ones, then a hop of new ones. */
let size: i32 = 0
let history: i32 = 0
let channels: i32 = 0
/** Between buffers, each of which holds one window or its spectrum. */
let span: usize = 0
let plan: usize = 0
/** `[channel]` each. Four spare windows serve `deinterleave`. */
let windows: usize = 0
let spectra: usize = 0
/** `[channel][ear]` */
let filters: usize = 0
/** `[ear]` each. */
let zeros: usize = 0
let sums: usize = 0
let ears: usize = 0
let spare: usize = 0
let terms: usize = 0
/** `[channel]`: the gain of one that goes to both ears unconvolved, or NaN. */
let directGains: usize = 0

/** Lays the buffers out from `start`, and returns their end. `historyFrames` is a multiple of four. */
export function layOut(start: usize, points: i32, historyFrames: i32, inputs: i32): usize {
  size = points
  history = historyFrames
  channels = inputs
  span = <usize>size * 8 + 320
  windows = start
  spectra = windows + <usize>(channels + 4) * span
  filters = spectra + <usize>channels * span
  zeros = filters + 2 * <usize>channels * span
  sums = zeros + 2 * span
  ears = sums + 2 * span
  spare = ears + 2 * span
  terms = spare + span
  directGains = terms + span
  plan = directGains + span
  return plan + convolver.planBytes(size)
}

export function fillPlan(): void {
  convolver.fillPlan(plan, size)
}

/** `taps` holds `size` samples. */
export function setFilter(channel: i32, ear: i32, taps: usize): void {
  const filter = filters + <usize>(2 * channel + ear) * span
  if (!convolver.forward(plan, size, taps, zeros, filter)) memory.fill(filter, 0, span)
  store<f32>(directGains + 4 * channel, NaN)
}

export function setDirectGain(channel: i32, gain: f32): void {
  store<f32>(directGains + 4 * channel, gain)
}

/** Like the convolver's, but it gives both halves of the window. */
function inverse(sum: usize, window: usize): void {
  const z = complexFft<f32>(convolver.twiddlesOf(plan, size), size, sum, spare)
  const scale = f32x4.splat(1 / <f32>size)
  const half = <usize>size * 4
  for (let at: usize = 0; at < 2 * half; at += CELL, window += 16) {
    const im = v128.load(z + at),
      re = v128.load(z + at, 16)
    const cos = v128.load(plan + at),
      sin = v128.load(plan + at, 16)
    v128.store(window, f32x4.mul(scale, f32x4.add(f32x4.mul(re, cos), f32x4.mul(im, sin))))
    v128.store(window + half, f32x4.mul(scale, f32x4.sub(f32x4.mul(im, cos), f32x4.mul(re, sin))))
  }
}

function addDirect(window: usize, gain: f32): void {
  const left = ears,
    right = ears + span
  for (let at = <usize>history * 4; at < <usize>size * 8; at += 16) {
    const added = f32x4.mul(f32x4.splat(gain), v128.load(window + at))
    v128.store(left + at, f32x4.add(v128.load(left + at), added))
    v128.store(right + at, f32x4.add(v128.load(right + at), added))
  }
}

/** From one hop of `[frame][channel]` to one of `[frame][ear]`. */
export function renderHop(from: usize, to: usize): void {
  const hop = 2 * size - history
  const kept = <usize>history * 4
  samples.deinterleave(from, channels, hop, windows + kept, span)
  let count = 0
  for (let channel = 0; channel < channels; channel++) {
    if (!isNaN(load<f32>(directGains + 4 * channel))) continue
    const window = windows + <usize>channel * span
    const spectrum = spectra + <usize>channel * span
    if (!convolver.forward(plan, size, window, window + <usize>size * 4, spectrum)) continue
    store<usize>(terms + 8 * count, spectrum)
    store<usize>(terms + 8 * count, filters + 2 * <usize>channel * span, 4)
    count++
  }
  convolver.multiplyAdd(size, span, terms, count, zeros, sums)
  inverse(sums, ears)
  inverse(sums + span, ears + span)
  for (let channel = 0; channel < channels; channel++) {
    const window = windows + <usize>channel * span
    const gain = load<f32>(directGains + 4 * channel)
    if (!isNaN(gain)) addDirect(window, gain)
    memory.copy(window, window + <usize>hop * 4, kept)
  }
  samples.interleave(ears + kept, ears + span + kept, hop, to)
}

export function peakBits(at: usize, count: i32): i32 {
  return samples.peakBits(at, count)
}

export function widenIntegers(at: usize, count: i32, sampleBytes: i32): void {
  samples.widenIntegers(at, count, sampleBytes)
}
