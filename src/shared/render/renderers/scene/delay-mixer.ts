import { instantiate } from '../../../dsp/compiled/scene'

// kernels/scene.ts has the same three numbers.
export const DELAY_TAPS = 24
export const STEP_FRAMES = 32
export const PHASES = 64

/** A fractional delay reads this far ahead, so no delay may be shorter. */
export const LOOKAHEAD_FRAMES = DELAY_TAPS / 2

/**
 * Adds one source to one ear's channels, for steps `first` to before `end` of a period of `steps`. `from` and `to`
 * hold a delay and `channels` gains for the period's two ends. `input`, `bus`, `from` and `to` index the heap.
 */
export type Mix = (
  input: number,
  bus: number,
  from: number,
  to: number,
  channels: number,
  first: number,
  end: number,
  steps: number,
) => void

export interface DelayMixer {
  readonly heap: Float32Array
  readonly mix: Mix
}

/** `[phase][tap]`: sincs under a cosh window, each with unit gain at 0 Hz. */
export function delayTable(): number[] {
  return Array.from({ length: PHASES + 1 }, (_, phase) => {
    const taps = Array.from({ length: DELAY_TAPS }, (_, tap) => {
      const offset = tap - (LOOKAHEAD_FRAMES - 1) - phase / PHASES
      const window = Math.cosh(5 * Math.sqrt(1 - (offset / LOOKAHEAD_FRAMES) ** 2))
      return window * (offset === 0 ? 1 : Math.sin(Math.PI * offset) / (Math.PI * offset))
    })
    const sum = taps.reduce((total, tap) => total + tap)
    return taps.map((tap) => tap / sum)
  }).flat()
}

export function createMixer(floats: number): DelayMixer {
  const kernel = instantiate()
  const table = kernel.storeF32(delayTable())
  const scratch = kernel.allocate(8 * STEP_FRAMES)
  const base = kernel.allocate(4 * floats)
  const { mix } = kernel.exports
  return {
    heap: kernel.f32.subarray(base / 4, base / 4 + floats),
    mix: (input, bus, from, to, channels, first, end, steps) =>
      mix(
        base + 4 * input,
        base + 4 * bus,
        base + 4 * from,
        base + 4 * to,
        channels,
        first,
        end,
        steps,
        table,
        scratch,
      ),
  }
}
