// The scene encoder's fractional delay and gains. test/render/reference/delay-mixer.ts has it in plain TypeScript.

const TAPS = 24
const PHASES = 64
const STEP_BYTES: usize = 128

/** One step of 32 frames, delayed. */
function delayStep(input: usize, delayFrames: f64, table: usize, to: usize): void {
  const whole = <i32>delayFrames
  const phase = (delayFrames - whole) * PHASES
  const share = <f32>(phase - <i32>phase)
  let row = table + <usize>(<i32>phase * TAPS * 4)
  let at = input - <usize>((whole - TAPS / 2 + 1) * 4)
  let a = f32x4.splat(0)
  let b = a,
    c = a,
    d = a,
    e = a,
    f = a,
    g = a,
    h = a
  for (let tap = 0; tap < TAPS; tap++, row += 4, at -= 4) {
    const early = load<f32>(row)
    const weight = f32x4.splat(early + share * (load<f32>(row, 96) - early))
    a = f32x4.add(a, f32x4.mul(weight, v128.load(at)))
    b = f32x4.add(b, f32x4.mul(weight, v128.load(at, 16)))
    c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 32)))
    d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 48)))
    e = f32x4.add(e, f32x4.mul(weight, v128.load(at, 64)))
    f = f32x4.add(f, f32x4.mul(weight, v128.load(at, 80)))
    g = f32x4.add(g, f32x4.mul(weight, v128.load(at, 96)))
    h = f32x4.add(h, f32x4.mul(weight, v128.load(at, 112)))
  }
  v128.store(to, a)
  v128.store(to, b, 16)
  v128.store(to, c, 32)
  v128.store(to, d, 48)
  v128.store(to, e, 64)
  v128.store(to, f, 80)
  v128.store(to, g, 96)
  v128.store(to, h, 112)
}

/** `scratch` has room for two steps. */
export function mix(
  input: usize,
  bus: usize,
  from: usize,
  to: usize,
  channels: i32,
  first: i32,
  end: i32,
  steps: i32,
  table: usize,
  scratch: usize,
): void {
  const delayFrames = <f64>load<f32>(from)
  const glide = (<f64>load<f32>(to) - delayFrames) / steps
  const lanes = f32x4(0, 1, 2, 3)
  for (let step = first; step < end; step++) {
    const offset = <usize>step * STEP_BYTES
    delayStep(input + offset, delayFrames + glide * step, table, scratch)
    if (glide !== 0) {
      delayStep(input + offset, delayFrames + glide * (step + 1), table, scratch + STEP_BYTES)
      let share = f32x4.mul(lanes, f32x4.splat(0.03125))
      for (let at = scratch; at < scratch + STEP_BYTES; at += 16) {
        const early = v128.load(at)
        v128.store(at, f32x4.add(early, f32x4.mul(share, f32x4.sub(v128.load(at, 128), early))))
        share = f32x4.add(share, f32x4.splat(0.125))
      }
    }
    const frames = f32x4.add(lanes, f32x4.splat(<f32>(step * 32)))
    for (let channel: usize = 0; channel < <usize>channels; channel++) {
      const start = load<f32>(from + channel * 4, 4)
      const slope = (load<f32>(to + channel * 4, 4) - start) / <f32>(steps * 32)
      const rise = f32x4.splat(4 * slope)
      let gain = f32x4.add(f32x4.splat(start), f32x4.mul(f32x4.splat(slope), frames))
      const row = bus + channel * <usize>steps * STEP_BYTES + offset
      for (let at: usize = 0; at < STEP_BYTES; at += 16) {
        v128.store(row + at, f32x4.add(v128.load(row + at), f32x4.mul(gain, v128.load(scratch + at))))
        gain = f32x4.add(gain, rise)
      }
    }
  }
}
