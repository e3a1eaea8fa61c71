// A radix-4 Stockham transform in single or double precision. Data is a row of cells, each a vector of real
// parts and then a vector of imaginary parts: four points in single precision, two in double.

export const CELL: usize = 32

/** Stores (re + j·im)·(wRe + j·wIm) as a cell. */
export function storeProduct<T>(at: usize, re: v128, im: v128, wRe: v128, wIm: v128): void {
  v128.store(at, v128.sub<T>(v128.mul<T>(re, wRe), v128.mul<T>(im, wIm)))
  v128.store(at, v128.add<T>(v128.mul<T>(re, wIm), v128.mul<T>(im, wRe)), 16)
}

function storeTurned<T>(at: usize, re: v128, im: v128, twiddle: usize, turned: bool): void {
  if (turned) inline.always(storeProduct<T>(at, re, im, v128.load(twiddle), v128.load(twiddle, 16)))
  else {
    v128.store(at, re)
    v128.store(at, im, 16)
  }
}

function butterfly<T>(
  x: usize,
  quarter: usize,
  y: usize,
  stride: usize,
  twiddles: usize,
  turned: bool,
): void {
  const b = x + quarter
  const c = b + quarter
  const d = c + quarter
  const aRe = v128.load(x),
    aIm = v128.load(x, 16),
    cRe = v128.load(c),
    cIm = v128.load(c, 16)
  const evenSumRe = v128.add<T>(aRe, cRe),
    evenSumIm = v128.add<T>(aIm, cIm)
  const evenGapRe = v128.sub<T>(aRe, cRe),
    evenGapIm = v128.sub<T>(aIm, cIm)
  const bRe = v128.load(b),
    bIm = v128.load(b, 16),
    dRe = v128.load(d),
    dIm = v128.load(d, 16)
  const oddSumRe = v128.add<T>(bRe, dRe),
    oddSumIm = v128.add<T>(bIm, dIm)
  const oddGapRe = v128.sub<T>(bRe, dRe),
    oddGapIm = v128.sub<T>(bIm, dIm)
  v128.store(y, v128.add<T>(evenSumRe, oddSumRe))
  v128.store(y, v128.add<T>(evenSumIm, oddSumIm), 16)
  let re = v128.sub<T>(evenSumRe, oddSumRe)
  let im = v128.sub<T>(evenSumIm, oddSumIm)
  inline.always(storeTurned<T>(y + 2 * stride, re, im, twiddles + CELL, turned))
  re = v128.add<T>(evenGapRe, oddGapIm)
  im = v128.sub<T>(evenGapIm, oddGapRe)
  inline.always(storeTurned<T>(y + stride, re, im, twiddles, turned))
  re = v128.sub<T>(evenGapRe, oddGapIm)
  im = v128.add<T>(evenGapIm, oddGapRe)
  inline.always(storeTurned<T>(y + 3 * stride, re, im, twiddles + 2 * CELL, turned))
}

/** Regroups one vector from each of four cells, so that each lane's four values follow one another. */
function transpose<T>(at: usize): void {
  const a = v128.load(at),
    b = v128.load(at, 32),
    c = v128.load(at, 64),
    d = v128.load(at, 96)
  if (sizeof<T>() === 8) {
    v128.store(at, v128.shuffle<f64>(a, b, 0, 2))
    v128.store(at, v128.shuffle<f64>(c, d, 0, 2), 32)
    v128.store(at, v128.shuffle<f64>(a, b, 1, 3), 64)
    v128.store(at, v128.shuffle<f64>(c, d, 1, 3), 96)
  } else {
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
      abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7)
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
      cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7)
    v128.store(at, v128.shuffle<f64>(abLow, cdLow, 0, 2))
    v128.store(at, v128.shuffle<f64>(abLow, cdLow, 1, 3), 32)
    v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 64)
    v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 96)
  }
}

/** Fills a cell with the unit phasors at `angle`, `angle + step` and so on. */
export function storePhasors<T>(at: usize, angle: f64, step: f64): void {
  for (let lane: usize = 0; lane < 16; lane += sizeof<T>(), angle += step) {
    store<T>(at + lane, <T>Math.cos(angle))
    store<T>(at + lane, <T>Math.sin(angle), 16)
  }
}

export function twiddleBytes<T>(points: i32): usize {
  return <usize>points * (2 * sizeof<T>() + 8)
}

export function fillTwiddles<T>(at: usize, points: i32): void {
  for (let length = points; length > 4; length >>= 2) {
    const lanes = length === points ? 16 / <i32>sizeof<T>() : 1
    for (let index = 0; index < length / 4; index += lanes)
      for (let power = 1; power < 4; power++, at += CELL) {
        const step = (-2 * Math.PI * power) / length
        storePhasors<T>(at, step * index, lanes > 1 ? step : 0)
      }
  }
}

/** Forward and unscaled, for 16 points or more. Overwrites both buffers, and returns the one with the result. */
export function complexFft<T>(twiddles: usize, points: i32, x: usize, y: usize): usize {
  const quarter = (<usize>points * sizeof<T>()) >> 1
  for (let from = x, to = y; from < x + quarter; from += CELL, to += 4 * CELL, twiddles += 3 * CELL) {
    inline.always(butterfly<T>(from, quarter, to, CELL, twiddles, true))
    inline.always(transpose<T>(to))
    inline.always(transpose<T>(to + 16))
  }
  let stride: usize = 8 * sizeof<T>()
  for (; stride < quarter; stride <<= 2) {
    const source = y
    y = x
    x = source
    for (let from = x, to = y; from < x + quarter; to += 3 * stride, twiddles += 3 * CELL)
      for (const end = from + stride; from < end; from += CELL, to += CELL)
        inline.always(butterfly<T>(from, quarter, to, stride, twiddles, true))
  }
  return finish<T>(y, quarter, stride === quarter)
}

/** The last pass needs no twiddles, and works in place. */
function finish<T>(data: usize, quarter: usize, radixFour: bool): usize {
  if (radixFour)
    for (let at = data; at < data + quarter; at += CELL)
      inline.always(butterfly<T>(at, quarter, at, quarter, 0, false))
  else
    for (let low = data, high = data + 2 * quarter; low < data + 2 * quarter; low += 16, high += 16) {
      const a = v128.load(low),
        b = v128.load(high)
      v128.store(low, v128.add<T>(a, b))
      v128.store(high, v128.sub<T>(a, b))
    }
  return data
}
