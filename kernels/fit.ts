// The loops of the guided fit's likelihood, in single precision. A row of cues is 112 values: 28 slopes of the left
// ear, 28 of the right, and 56 levels.
const EAR_BYTES: usize = 4 * 28
const ROW_BYTES: usize = 4 * EAR_BYTES

function sumOfLanes(vector: v128): f32 {
  const halves = f32x4.add(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1))
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1)
}

function differenceAt(first: usize, second: usize, offset: usize): v128 {
  return f32x4.sub(v128.load(first + offset), v128.load(second + offset))
}

function addAt(at: usize, added: v128): void {
  v128.store(at, f32x4.add(v128.load(at), added))
}

/** For each sound and row, three doubles: the summed differences of each ear's slopes, and the levels' summed squares. */
export function distances(rows: usize, rowCount: i32, sounds: usize, soundCount: i32, output: usize): void {
  for (let sound = sounds; sound < sounds + <usize>soundCount * ROW_BYTES; sound += ROW_BYTES)
    for (let row = rows; row < rows + <usize>rowCount * ROW_BYTES; row += ROW_BYTES, output += 24) {
      let left = f32x4.splat(0),
        right = left,
        squares = left
      for (let at: usize = 0; at < EAR_BYTES; at += 16) {
        left = f32x4.add(left, f32x4.abs(inline.always(differenceAt(row, sound, at))))
        right = f32x4.add(right, f32x4.abs(inline.always(differenceAt(row, sound, at + EAR_BYTES))))
        const first = inline.always(differenceAt(row, sound, at + 2 * EAR_BYTES))
        const second = inline.always(differenceAt(row, sound, at + 3 * EAR_BYTES))
        squares = f32x4.add(squares, f32x4.add(f32x4.mul(first, first), f32x4.mul(second, second)))
      }
      store<f64>(output, inline.always(sumOfLanes(left)))
      store<f64>(output, inline.always(sumOfLanes(right)), 8)
      store<f64>(output, inline.always(sumOfLanes(squares)), 16)
    }
}

/**
 * Takes a gradient by each of `distances`, and adds the gradients by the rows and by the sounds. Each is kept
 * `gradientOffset` bytes after its cues.
 */
export function distanceGradients(
  rows: usize,
  rowCount: i32,
  sounds: usize,
  soundCount: i32,
  byDistance: usize,
  gradientOffset: usize,
): void {
  const sign = f32x4.splat(-0.0)
  for (let sound = sounds; sound < sounds + <usize>soundCount * ROW_BYTES; sound += ROW_BYTES)
    for (let at: usize = 0; at < EAR_BYTES; at += 16) {
      let byLeft = f32x4.splat(0),
        byRight = byLeft,
        byFirst = byLeft,
        bySecond = byLeft
      let from = byDistance + ((sound - sounds) / ROW_BYTES) * 12 * <usize>rowCount
      for (let row = rows; row < rows + <usize>rowCount * ROW_BYTES; row += ROW_BYTES, from += 12) {
        const to = row + gradientOffset + at
        const left = v128.xor(
          v128.load32_splat(from),
          v128.and(sign, inline.always(differenceAt(row, sound, at))),
        )
        const right = v128.xor(
          v128.load32_splat(from, 4),
          v128.and(sign, inline.always(differenceAt(row, sound, at + EAR_BYTES))),
        )
        const twice = f32x4.add(v128.load32_splat(from, 8), v128.load32_splat(from, 8))
        const first = f32x4.mul(twice, inline.always(differenceAt(row, sound, at + 2 * EAR_BYTES)))
        const second = f32x4.mul(twice, inline.always(differenceAt(row, sound, at + 3 * EAR_BYTES)))
        inline.always(addAt(to, left))
        inline.always(addAt(to + EAR_BYTES, right))
        inline.always(addAt(to + 2 * EAR_BYTES, first))
        inline.always(addAt(to + 3 * EAR_BYTES, second))
        byLeft = f32x4.sub(byLeft, left)
        byRight = f32x4.sub(byRight, right)
        byFirst = f32x4.sub(byFirst, first)
        bySecond = f32x4.sub(bySecond, second)
      }
      const to = sound + gradientOffset + at
      v128.store(to, byLeft)
      v128.store(to + EAR_BYTES, byRight)
      v128.store(to + 2 * EAR_BYTES, byFirst)
      v128.store(to + 3 * EAR_BYTES, bySecond)
    }
}

/** `length` is a multiple of four. */
export function addScaled(target: usize, added: usize, length: i32, gain: f32): void {
  const gains = f32x4.splat(gain)
  for (let at: usize = 0; at < <usize>(4 * length); at += 16)
    inline.always(addAt(target + at, f32x4.mul(gains, v128.load(added + at))))
}

/** `length` is a multiple of eight. */
export function dot(first: usize, second: usize, length: i32): f32 {
  let low = f32x4.splat(0),
    high = low
  for (let at: usize = 0; at < <usize>(4 * length); at += 32) {
    low = f32x4.add(low, f32x4.mul(v128.load(first + at), v128.load(second + at)))
    high = f32x4.add(high, f32x4.mul(v128.load(first + at, 16), v128.load(second + at, 16)))
  }
  return sumOfLanes(f32x4.add(low, high))
}
