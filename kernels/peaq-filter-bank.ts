// PEAQ's filter-bank ear model (ITU-R BS.1387-1), from samples to the excitation before forward masking.
//
// The 40 filters share one centre and are read every 32 samples, so they run in the frequency domain: one
// transform of the block, then for each filter a product with its real response, folded to 128 bins (which is
// the decimation), and one short inverse transform. Spectra stay in bit-reversed order, where the bins that fold
// together are neighbours. Nothing is truncated: the result is the direct sum's, to rounding.
import { exp, log } from './lib/exp-log'

const BANDS = 40
const SIZE = 4096
const STEP_SAMPLES = 32
const FOLDED = SIZE / STEP_SAMPLES
const FRAME_STEPS = 6
const FRAMES = 13
const STEPS = FRAMES * FRAME_STEPS
const BLOCK = STEPS * STEP_SAMPLES
/** The filters' centre lies 729 samples back. This much history puts the first one on a multiple of 32. */
const FIRST_STEP = 23
const HISTORY = FIRST_STEP * STEP_SAMPLES + 729
const ROW: usize = 8 * STEPS
/** ln of the amplitude ratio between neighbouring bands for a slope of 1 dB/Bark. */
const LOG_STEP: f64 = (-Math.LN10 * 7 * (Math.asinh(18000.0 / 650) - Math.asinh(50.0 / 650))) / (39 * 20)
/** The newest value has the large weight, as in the Recommendation's pseudo-code and GstPEAQ. */
const NEW_SLOPE_WEIGHT: f64 = Math.exp(-32.0 / 4800)
/** Stands for a ratio of 0. Its 39th power is still clear of the slow subnormal numbers. */
const LOG_NOTHING: f64 = -15

// A channel's state: the DC filters', the latest slopes, each band's last frame of energies, and the samples.
const SLOPES: usize = 8 * 6
const ENERGIES: usize = SLOPES + 8 * BANDS
const SAMPLES: usize = ENERGIES + 8 * BANDS * FRAME_STEPS
const STATE_BYTES: usize = SAMPLES + 8 * HISTORY

/** The factors for butterflies `half` apart start at index `half`, each as [cos, cos, sin, −sin]. */
const twiddles = memory.data(32 * SIZE, 16)
const spectrum = memory.data(16 * SIZE, 16)
const folded = memory.data(16 * FOLDED, 16)
const logSlopes = memory.data(8 * BANDS, 16)
const maskingWeights = memory.data(8 * 11, 16)
const energies = memory.data(8 * (FRAME_STEPS + STEPS), 16)
/** `[band][step]`, before and after spreading. */
const sourceRe = memory.data(8 * BANDS * STEPS, 16)
const sourceIm = memory.data(8 * BANDS * STEPS, 16)
const ratios = memory.data(8 * BANDS * STEPS, 16)
const spreadRe = memory.data(8 * BANDS * STEPS, 16)
const spreadIm = memory.data(8 * BANDS * STEPS, 16)
let responses: usize = 0

export function stateBytes(): usize {
  return STATE_BYTES
}

export function responseBytes(): usize {
  return 8 * BANDS * SIZE
}

/** Call once, with `responseBytes` of room, and then `design` for each band. */
export function prepare(room: usize): void {
  responses = room
  for (let half = 1; half < SIZE; half <<= 1)
    for (let k = 0; k < half; k++) {
      const angle = (Math.PI * k) / half
      v128.store(twiddles + 32 * (half + k), f64x2.splat(Math.cos(angle)))
      v128.store(twiddles + 32 * (half + k), f64x2(Math.sin(angle), -Math.sin(angle)), 16)
    }
  for (let q = 0; q < 11; q++)
    store<f64>(maskingWeights + 8 * q, (0.9761 / 6) * Math.cos((Math.PI * (q - 5)) / 12) ** 2)
}

export function design(band: i32, centreHz: f64, length: i32, gain: f64): void {
  memory.fill(spectrum, 0, 16 * SIZE)
  for (let lag = 1 - length / 2; lag < length / 2; lag++) {
    const size = ((gain * 4) / length / SIZE) * Math.cos((Math.PI * lag) / length) ** 2
    const angle = (2 * Math.PI * centreHz * lag) / 48000
    v128.store(spectrum + 16 * (lag & (SIZE - 1)), f64x2(size * Math.cos(angle), size * Math.sin(angle)))
  }
  forward()
  for (let at = 0; at < SIZE; at++)
    store<f64>(responses + 8 * (band * SIZE + at), load<f64>(spectrum + 16 * at))
  store<f64>(logSlopes + 8 * band, LOG_STEP * (24 + 230 / centreHz))
}

/** Reads 2496 samples and writes `[13 frames][40 bands]`, without the internal noise. */
export function process(state: usize, samples: usize, gain: f64, into: usize): void {
  rejectDc(state, samples, gain)
  forward()
  for (let band = 0; band < BANDS; band++) {
    filter(band)
    findRatios(state, band)
  }
  spreadUpwards()
  for (let band = BANDS - 1; band >= 0; band--) rectify(state, band, into)
}

function rejectDc(state: usize, samples: usize, gain: f64): void {
  memory.fill(spectrum, 0, 16 * SIZE)
  for (let t = 0; t < HISTORY; t++) store<f64>(spectrum + 16 * t, load<f64>(state + SAMPLES + 8 * t))
  let x1 = load<f64>(state)
  let x2 = load<f64>(state, 8)
  let y1 = load<f64>(state, 16)
  let y2 = load<f64>(state, 24)
  let z1 = load<f64>(state, 32)
  let z2 = load<f64>(state, 40)
  for (let t = 0; t < BLOCK; t++) {
    const x = gain * load<f64>(samples + 8 * t)
    const y = x - 2 * x1 + x2 - 0.995174 * y2 + 1.99517 * y1
    const z = y - 2 * y1 + y2 - 0.997998 * z2 + 1.99799 * z1
    x2 = x1
    x1 = x
    y2 = y1
    y1 = y
    z2 = z1
    z1 = z
    store<f64>(spectrum + 16 * (HISTORY + t), z)
  }
  v128.store(state, f64x2(x1, x2))
  // Left to decay in silence, the state would reach the slow subnormal numbers.
  v128.store(state, abs(y1) + abs(y2) < 1e-40 ? f64x2.splat(0) : f64x2(y1, y2), 16)
  v128.store(state, abs(z1) + abs(z2) < 1e-40 ? f64x2.splat(0) : f64x2(z1, z2), 32)
  for (let t = 0; t < HISTORY; t++)
    store<f64>(state + SAMPLES + 8 * t, load<f64>(spectrum + 16 * (BLOCK + t)))
}

function swapped(value: v128): v128 {
  return v128.shuffle<f64>(value, value, 1, 0)
}

/** Of `spectrum` in place, into bit-reversed order. */
function forward(): void {
  for (let span: usize = 8 * SIZE; span >= 16; span >>= 1)
    for (let group = spectrum; group < spectrum + 16 * SIZE; group += 2 * span)
      for (let at = group, w = twiddles + 2 * span; at < group + span; at += 16, w += 32) {
        const a = v128.load(at)
        const b = v128.load(at + span)
        const d = f64x2.sub(a, b)
        v128.store(at, f64x2.add(a, b))
        v128.store(at + span, f64x2.add(f64x2.mul(d, v128.load(w)), f64x2.mul(swapped(d), v128.load(w, 16))))
      }
}

/** Of `folded` in place, from bit-reversed order. */
function inverse(): void {
  for (let span: usize = 16; span < 16 * FOLDED; span <<= 1)
    for (let offset: usize = 0; offset < span; offset += 16) {
      const cos = v128.load(twiddles + 2 * (span + offset))
      const sin = v128.load(twiddles + 2 * (span + offset), 16)
      for (let at = folded + offset; at < folded + 16 * FOLDED; at += 2 * span) {
        const a = v128.load(at)
        const b = v128.load(at + span)
        const turned = f64x2.sub(f64x2.mul(b, cos), f64x2.mul(swapped(b), sin))
        v128.store(at, f64x2.add(a, turned))
        v128.store(at + span, f64x2.sub(a, turned))
      }
    }
}

function filter(band: i32): void {
  let x = spectrum
  let h = responses + 8 * band * SIZE
  for (let bin = 0; bin < FOLDED; bin++) {
    let a = f64x2.splat(0)
    let b = a
    let c = a
    let d = a
    for (const end = x + 16 * STEP_SAMPLES; x < end; x += 64, h += 32) {
      a = f64x2.add(a, f64x2.mul(v128.load(x), v128.load64_splat(h)))
      b = f64x2.add(b, f64x2.mul(v128.load(x, 16), v128.load64_splat(h, 8)))
      c = f64x2.add(c, f64x2.mul(v128.load(x, 32), v128.load64_splat(h, 16)))
      d = f64x2.add(d, f64x2.mul(v128.load(x, 48), v128.load64_splat(h, 24)))
    }
    v128.store(folded + 16 * bin, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)))
  }
  inverse()
  for (let step = 0; step < STEPS; step++) {
    store<f64>(sourceRe + ROW * band + 8 * step, load<f64>(folded + 16 * (FIRST_STEP + step)))
    store<f64>(sourceIm + ROW * band + 8 * step, load<f64>(folded + 16 * (FIRST_STEP + step), 8))
  }
}

/** The share of its amplitude that a band passes to the next one up, which grows with its level. */
function findRatios(state: usize, band: i32): void {
  const logSlope = v128.load64_splat(logSlopes + 8 * band)
  for (let at = ROW * band; at < ROW * (band + 1); at += 16) {
    const re = v128.load(sourceRe + at)
    const im = v128.load(sourceIm + at)
    const power = f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im))
    const logRatio = f64x2.sub(
      logSlope,
      f64x2.mul(f64x2.splat((2 * LOG_STEP) / Math.LN10), inline.always(log(power))),
    )
    // Below this lies only the rounding of the transforms, where the direct sum gives 0.
    const sounding = f64x2.gt(power, f64x2.splat(1e-18))
    v128.store(
      ratios + at,
      v128.bitselect(f64x2.pmin(logRatio, f64x2.splat(4 * LOG_STEP)), f64x2.splat(LOG_NOTHING), sounding),
    )
  }
  for (let at = ROW * band; at < ROW * (band + 1); at += 16)
    v128.store(ratios + at, inline.always(exp(v128.load(ratios + at))))
  let ratio = load<f64>(state + SLOPES + 8 * band)
  for (let at = ROW * band; at < ROW * (band + 1); at += 8) {
    ratio = NEW_SLOPE_WEIGHT * load<f64>(ratios + at) + (1 - NEW_SLOPE_WEIGHT) * ratio
    store<f64>(ratios + at, ratio)
  }
  store<f64>(state + SLOPES + 8 * band, ratio)
}

/** Two steps and two source bands at a time. */
function spreadUpwards(): void {
  memory.copy(spreadRe, sourceRe, ROW * BANDS)
  memory.copy(spreadIm, sourceIm, ROW * BANDS)
  for (let step: usize = 0; step < ROW; step += 16)
    for (let from = step; from < ROW * BANDS; from += 2 * ROW) {
      const next = from + ROW
      const ratioA = v128.load(ratios + from)
      const ratioB = v128.load(ratios + next)
      let reA = f64x2.mul(v128.load(sourceRe + from), ratioA)
      let imA = f64x2.mul(v128.load(sourceIm + from), ratioA)
      let reB = v128.load(sourceRe + next)
      let imB = v128.load(sourceIm + next)
      addTo(spreadRe + next, reA)
      addTo(spreadIm + next, imA)
      for (let at = next + ROW; at < ROW * BANDS; at += ROW) {
        reA = f64x2.mul(reA, ratioA)
        imA = f64x2.mul(imA, ratioA)
        reB = f64x2.mul(reB, ratioB)
        imB = f64x2.mul(imB, ratioB)
        addTo(spreadRe + at, f64x2.add(reA, reB))
        addTo(spreadIm + at, f64x2.add(imA, imB))
      }
    }
}

function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value))
}

/** Spreads this band to the one below at 31 dB/Bark, and applies backward masking to its energy. */
function rectify(state: usize, band: i32, into: usize): void {
  const down = f64x2.splat(Math.exp(31 * LOG_STEP))
  const kept = state + ENERGIES + 8 * FRAME_STEPS * band
  memory.copy(energies, kept, 8 * FRAME_STEPS)
  for (let step: usize = 0; step < ROW; step += 16) {
    const at = ROW * band + step
    const re = v128.load(spreadRe + at)
    const im = v128.load(spreadIm + at)
    v128.store(energies + 8 * FRAME_STEPS + step, f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im)))
    if (band === 0) continue
    addTo(spreadRe + at - ROW, f64x2.mul(re, down))
    addTo(spreadIm + at - ROW, f64x2.mul(im, down))
  }
  memory.copy(kept, energies + ROW, 8 * FRAME_STEPS)
  for (let frame = 0; frame < FRAMES; frame++) {
    let sum = 0.0
    for (let q = 0; q < 11; q++)
      sum += load<f64>(maskingWeights + 8 * q) * load<f64>(energies + 8 * (FRAME_STEPS * frame + 1 + q))
    store<f64>(into + 8 * (frame * BANDS + band), sum)
  }
}
