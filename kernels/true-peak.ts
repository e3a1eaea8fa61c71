// The oversampled peak of a stretch of one channel.

const TAPS = 16

/**
 * The largest magnitude among `frames` samples, and among what each of the interpolators makes of each sample and the
 * fifteen before it. `samples` starts with those fifteen, and has room for `frames` rounded up to a multiple of four.
 */
export function truePeak(samples: usize, frames: i32, interpolators: usize, phases: i32): f32 {
  let peak = f32x4.splat(0)
  for (let frame = 0; frame < frames; frame += 4, samples += 16) {
    let largest = f32x4.abs(v128.load(samples, 4 * (TAPS - 1)))
    for (let phase = 0, taps = interpolators; phase < phases; phase++, taps += 4 * TAPS) {
      let even = f32x4.splat(0)
      let odd = even
      for (let at: usize = 0; at < 4 * TAPS; at += 8) {
        even = f32x4.add(even, f32x4.mul(v128.load32_splat(taps + at), v128.load(samples + at)))
        odd = f32x4.add(odd, f32x4.mul(v128.load32_splat(taps + at, 4), v128.load(samples + at, 4)))
      }
      largest = f32x4.pmax(largest, f32x4.abs(f32x4.add(even, odd)))
    }
    const isWanted = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(frames - frame))
    peak = f32x4.pmax(peak, v128.and(largest, isWanted))
  }
  return max(
    max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 1)),
    max(f32x4.extract_lane(peak, 2), f32x4.extract_lane(peak, 3)),
  )
}
