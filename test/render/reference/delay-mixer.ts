import {
  DELAY_TAPS,
  type DelayMixer,
  delayTable,
  LOOKAHEAD_FRAMES,
  type Mix,
  PHASES,
  STEP_FRAMES,
} from '../../../src/shared/render/renderers/scene/delay-mixer'

/** What kernels/scene.ts does, in plain TypeScript. */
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
