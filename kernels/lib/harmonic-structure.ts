// One frame's share of PEAQ's EHSB. src/shared/quality/peaq/harmonic-structure.ts says what it measures.
import { log } from './exp-log'
import { fillRealPlan, realForward, realInverse, realPlanBytes } from './real-fft'

const LAGS = 256
const LAG_BYTES: usize = 8 * LAGS
/** The real or the imaginary parts of the longer transform. */
const PART_BYTES: usize = LAG_BYTES + 64

const WINDOW = memory.data(8 * LAGS, 16)
const ERROR = memory.data(16 * LAGS, 16)
/** Its second half stays zero. */
const FIRST_HALF = memory.data(16 * LAGS, 16)
const CORRELATION = memory.data(16 * LAGS, 16)
const ENERGIES = memory.data(8 * LAGS, 16)
const RE = memory.data(4 * (8 * LAGS + 64), 16)
const IM = RE + PART_BYTES
const HALF_RE = IM + PART_BYTES
const HALF_IM = HALF_RE + PART_BYTES

export function structurePlanBytes(): usize {
  return realPlanBytes(2 * LAGS) + realPlanBytes(LAGS)
}

export function fillStructurePlan(plan: usize): void {
  fillRealPlan(plan, 2 * LAGS)
  fillRealPlan(plan + realPlanBytes(2 * LAGS), LAGS)
  for (let lag = 0; lag < LAGS; lag++) {
    const hann = 0.5 * (1 - Math.cos((2 * Math.PI * lag) / (LAGS - 1)))
    store<f64>(WINDOW + 8 * lag, (Math.sqrt(8.0 / 3) * hann) / LAGS)
  }
}

export function structureOf(plan: usize, reference: usize, test: usize): f64 {
  takeLogRatios(reference, test)
  const firstEnergy = sumEnergies()
  if (!(firstEnergy > 0)) return 0
  correlate(plan)

  let sums = f64x2.splat(0)
  for (let at: usize = 0; at < LAG_BYTES; at += 16) {
    const norm = f64x2.sqrt(f64x2.mul(f64x2.splat(firstEnergy), v128.load(ENERGIES + at)))
    const value = f64x2.div(v128.load(CORRELATION + at), norm)
    v128.store(CORRELATION + at, value)
    sums = f64x2.add(sums, value)
  }
  const mean = (f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)) / LAGS
  if (!isFinite(mean)) return 0
  for (let at: usize = 0; at < LAG_BYTES; at += 16) {
    const centred = f64x2.sub(v128.load(CORRELATION + at), f64x2.splat(mean))
    v128.store(CORRELATION + at, f64x2.mul(centred, v128.load(WINDOW + at)))
  }
  realForward(plan + realPlanBytes(2 * LAGS), LAGS, CORRELATION, RE, IM)
  return highestRise()
}

function takeLogRatios(reference: usize, test: usize): void {
  for (let at: usize = 0; at < 2 * LAG_BYTES; at += 16) {
    const was = v128.load(reference + at)
    const now = v128.load(test + at)
    v128.store(ERROR + at, v128.and(inline.always(log(f64x2.div(now, was))), f64x2.ne(now, was)))
  }
  // The outer ear cancels in the ratio, except that it silences bin 0. No lag reaches the last bin.
  store<f64>(ERROR, 0)
  store<f64>(ERROR + 2 * LAG_BYTES - 8, 0)
}

/** The energy of the error from each lag on. Returns the first. */
function sumEnergies(): f64 {
  let energy: f64 = 0
  for (let at: usize = 0; at < LAG_BYTES; at += 8) energy += squareAt(ERROR + at)
  for (let at: usize = 0; at < LAG_BYTES; at += 8) {
    store<f64>(ENERGIES + at, energy)
    energy += squareAt(ERROR + LAG_BYTES + at) - squareAt(ERROR + at)
  }
  return load<f64>(ENERGIES)
}

function correlate(plan: usize): void {
  memory.copy(FIRST_HALF, ERROR, LAG_BYTES)
  realForward(plan, 2 * LAGS, ERROR, RE, IM)
  realForward(plan, 2 * LAGS, FIRST_HALF, HALF_RE, HALF_IM)
  for (let at: usize = 0; at <= LAG_BYTES; at += 16) {
    const re = v128.load(RE + at)
    const im = v128.load(IM + at)
    const halfRe = v128.load(HALF_RE + at)
    const halfIm = v128.load(HALF_IM + at)
    v128.store(RE + at, f64x2.add(f64x2.mul(re, halfRe), f64x2.mul(im, halfIm)))
    v128.store(IM + at, f64x2.sub(f64x2.mul(im, halfRe), f64x2.mul(re, halfIm)))
  }
  realInverse(plan, 2 * LAGS, RE, IM, CORRELATION)
}

/** The largest power among the bins that exceed the bin before them. */
function highestRise(): f64 {
  let highest: f64 = 0
  let previous: f64 = Infinity
  for (let at: usize = 0; at <= LAG_BYTES / 2; at += 8) {
    const power = squareAt(RE + at) + squareAt(IM + at)
    if (power > highest && power > previous) highest = power
    previous = power
  }
  return highest
}

function squareAt(address: usize): f64 {
  return load<f64>(address) * load<f64>(address)
}
