import { instantiate } from '../../dsp/compiled/scene'

// kernels/scene.ts has the same three numbers.
export const DELAY_TAPS = 24
export const STEP_FRAMES = 32
const PHASES = 64

/** A fractional delay reads this far ahead, so no delay may be shorter. */
export const LOOKAHEAD_FRAMES = DELAY_TAPS / 2

/**
 * Adds one source to one ear's channels, for steps `first` to before `end` of a period of `steps`. `from` and `to`
 * hold a delay and `channels` gains for the period's two ends. `input`, `bus`, `from` and `to` index the heap.
 */
type Mix = (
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
function delayTable(): number[] {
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

/** The kernel's readable twin, and its fallback. */
export function referenceMixer(floats: number): DelayMixer {
  const heap = new Float32Array(floats)
  const table = delayTable()
  const delayed = (at: number, delayFrames: number): number => {
    const whole = Math.floor(delayFrames)
    const phase = (delayFrames - whole) * PHASES
    const row = Math.floor(phase) * DELAY_TAPS
    let sum = 0
    for (let tap = 0; tap < DELAY_TAPS; tap++) {
      const weight = table[row + tap] + (phase % 1) * (table[row + DELAY_TAPS + tap] - table[row + tap])
      sum += weight * heap[at - whole + LOOKAHEAD_FRAMES - 1 - tap]
    }
    return sum
  }
  const between = (start: number, end: number, share: number): number => start + share * (end - start)
  const mix: Mix = (input, bus, from, to, channels, first, end, steps) => {
    const periodFrames = steps * STEP_FRAMES
    for (let frame = first * STEP_FRAMES; frame < end * STEP_FRAMES; frame++) {
      const step = Math.floor(frame / STEP_FRAMES)
      const sample = between(
        delayed(input + frame, between(heap[from], heap[to], step / steps)),
        delayed(input + frame, between(heap[from], heap[to], (step + 1) / steps)),
        frame / STEP_FRAMES - step,
      )
      for (let channel = 0; channel < channels; channel++)
        heap[bus + channel * periodFrames + frame] +=
          sample * between(heap[from + 1 + channel], heap[to + 1 + channel], frame / periodFrames)
    }
  }
  return { heap, mix }
}

export function createMixer(floats: number): DelayMixer {
  const kernel = instantiate()
  if (!kernel) return referenceMixer(floats)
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
