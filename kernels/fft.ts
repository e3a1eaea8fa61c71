export function scale(values: usize, count: i32, factor: f64): void {
  for (let at = values; at < values + 8 * count; at += 16)
    v128.store(at, f64x2.mul(v128.load(at), f64x2.splat(factor)))
}
