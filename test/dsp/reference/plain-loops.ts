import type { DesignLoops } from '../../../src/shared/dsp/design-loops'

export const plainLoops: DesignLoops = {
  exp(values, factor) {
    for (let at = 0; at < values.length; at++) values[at] = Math.exp(factor * values[at])
    return values
  },
  log(values) {
    for (let at = 0; at < values.length; at++) values[at] = Math.log(values[at])
    return values
  },
  fromPolar({ re, im }) {
    for (let bin = 0; bin < re.length; bin++) {
      const gain = re[bin]
      re[bin] = gain * Math.cos(im[bin])
      im[bin] = gain * Math.sin(im[bin])
    }
    return { re, im }
  },
  polyphase(input, phases, inputStep, output) {
    for (let frame = 0; frame < output.length; frame++) {
      const { first, weights } = phases[frame % phases.length]
      const start = first + Math.floor(frame / phases.length) * inputStep
      const end = Math.min(weights.length, input.length - start)
      let sum = 0
      for (let tap = Math.max(0, -start); tap < end; tap++) sum += weights[tap] * input[start + tap]
      output[frame] = sum
    }
  },
  biquads(sections, signal) {
    for (const [b0, b1, b2, a1, a2] of sections) {
      const input = signal.slice()
      const at = (values, frame) => values[frame] ?? 0
      for (let n = 0; n < signal.length; n++)
        signal[n] =
          b0 * input[n] +
          b1 * at(input, n - 1) +
          b2 * at(input, n - 2) -
          a1 * at(signal, n - 1) -
          a2 * at(signal, n - 2)
    }
  },
  goertzel(signal, twiceCos, last, before) {
    twiceCos.forEach((factor, at) => {
      last[at] = before[at] = 0
      for (let frame = signal.length - 1; frame >= 0; frame--) {
        const next = signal[frame] - before[at] + factor * last[at]
        before[at] = last[at]
        last[at] = next
      }
    })
  },
}
