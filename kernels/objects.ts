// Pans an ADM master's tracks to a bus of twelve channels, which is `[frame][channel]`: three vectors a frame.
import * as samples from './samples'

export function peakBits(at: usize, count: i32): i32 {
  return samples.peakBits(at, count)
}

export function widenIntegers(at: usize, count: i32, sampleBytes: i32): void {
  samples.widenIntegers(at, count, sampleBytes)
}

/** In steps that stay in the processor's cache with 128 tracks. `frames` is a multiple of 64. */
export function splitTracks(from: usize, tracks: i32, frames: i32, rows: usize, rowBytes: usize): void {
  for (let frame = 0; frame < frames; frame += 64)
    samples.deinterleave(from + <usize>(4 * frame * tracks), tracks, 64, rows + <usize>(4 * frame), rowBytes)
}

export function addSteady(row: usize, bus: usize, first: i32, end: i32, gains: usize): void {
  const a = v128.load(gains),
    b = v128.load(gains, 16),
    c = v128.load(gains, 32)
  for (let frame = first; frame < end; frame++) {
    const sample = v128.load32_splat(row + <usize>frame * 4)
    const to = bus + <usize>frame * 48
    v128.store(to, f32x4.add(v128.load(to), f32x4.mul(sample, a)))
    v128.store(to, f32x4.add(v128.load(to, 16), f32x4.mul(sample, b)), 16)
    v128.store(to, f32x4.add(v128.load(to, 32), f32x4.mul(sample, c)), 32)
  }
}

/** From the twelve `gains` to the twelve after them. The ramp has come `share` of its way at `first`. */
export function addRamped(
  row: usize,
  bus: usize,
  first: i32,
  end: i32,
  gains: usize,
  share: f64,
  step: f64,
): void {
  const a = v128.load(gains),
    b = v128.load(gains, 16),
    c = v128.load(gains, 32)
  const aRise = f32x4.sub(v128.load(gains, 48), a),
    bRise = f32x4.sub(v128.load(gains, 64), b),
    cRise = f32x4.sub(v128.load(gains, 80), c)
  for (let frame = first; frame < end; frame++, share += step) {
    const sample = v128.load32_splat(row + <usize>frame * 4)
    const part = f32x4.splat(<f32>share)
    const to = bus + <usize>frame * 48
    v128.store(to, f32x4.add(v128.load(to), f32x4.mul(sample, f32x4.add(a, f32x4.mul(part, aRise)))))
    v128.store(to, f32x4.add(v128.load(to, 16), f32x4.mul(sample, f32x4.add(b, f32x4.mul(part, bRise)))), 16)
    v128.store(to, f32x4.add(v128.load(to, 32), f32x4.mul(sample, f32x4.add(c, f32x4.mul(part, cRise)))), 32)
  }
}
