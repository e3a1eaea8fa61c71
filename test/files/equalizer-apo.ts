import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { readWav } from '../../src/main/files/wav/reader'
import { convolve } from '../../src/shared/dsp/fft'

/**
 * What Equalizer APO does with the commands that an export uses, as its configuration reference and its source
 * describe them. `inputs` are the device's channels.
 */
export function playThroughEqualizerApo(path, inputs, sampleRate = 48_000) {
  const channels = new Map(inputs.map((samples, at) => [String(at + 1), samples]))
  const outputChannelCount = inputs.length
  let [selected, skipping] = [[], false]
  for (const line of readFileSync(path, 'utf8')
    .split('\r\n')
    .filter((text) => text && !text.startsWith('#'))) {
    const [, command, rest] = /^(\w+): ?(.*)$/.exec(line)
    if (command === 'If')
      skipping = !rest
        .split(' && ')
        .every(
          (term) =>
            ({ sampleRate, outputChannelCount })[term.split(' == ')[0]] === Number(term.split(' == ')[1]),
        )
    else if (command === 'EndIf') skipping = false
    else if (skipping) continue
    else if (command === 'Channel')
      selected = [...channels.keys()].filter((name) => rest.split(' ').includes(name))
    else if (command === 'Convolution') {
      const file = readWav(join(dirname(path), rest)).channels
      selected.forEach((name, at) =>
        channels.set(name, convolve(channels.get(name), file[at % file.length]).slice(0, inputs[0].length)),
      )
    } else if (command === 'Copy') {
      const before = new Map(channels)
      for (const [target, sum] of rest.split(' ').map((assignment) => assignment.split('='))) {
        const terms = sum === '0' ? [] : sum.split('+').map((name) => before.get(name))
        channels.set(
          target,
          Float64Array.from(inputs[0], (_, at) => terms.reduce((total, samples) => total + samples[at], 0)),
        )
      }
    } else throw new Error(`Equalizer APO has no command ${command}`)
  }
  return inputs.map((_, at) => channels.get(String(at + 1)))
}
