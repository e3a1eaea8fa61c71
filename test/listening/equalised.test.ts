import { expect, test } from 'vitest'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { stackOf } from '../../src/shared/listening/protocol'
import { NOISE_BURST, ORIGINAL, PERSONAL } from '../../src/shared/listening/protocols/choices'
import { pointing } from '../../src/shared/listening/protocols/pointing'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { soundsOf } from '../support/test-sounds'

const OCTAVES_HZ = [63, 125, 250, 500, 1000, 2000, 4000, 8000]
const SIZE = 16_384

/** The most that a condition's octave levels, over all positions and both ears, lie from the first condition's. */
async function toneGapsDb(protocol, stack): Promise<number[]> {
  const render = soundsOf(protocol, stack)
  const levels = []
  for (const condition of protocol.conditions.keys()) {
    const powers = OCTAVES_HZ.map(() => 0)
    for (const [noiseSeed, target] of protocol.positions.entries())
      for (const ear of await render({ condition, stimulus: 0, target, roveDb: 0, noiseSeed }))
        magnitudeOf(ear.subarray(4800), SIZE).forEach((magnitude, bin) => {
          const octave = Math.round(Math.log2((bin * 48_000) / SIZE / 62.5))
          if (octave in powers) powers[octave] += magnitude ** 2
        })
    levels.push(powers.map((power) => 10 * Math.log10(power)))
  }
  return levels.slice(1).map((own) => Math.max(...own.map((db, at) => Math.abs(db - levels[0][at]))))
}

test('equalised conditions have the same tone over the directions, whatever colours them', async () => {
  const coloured = {
    ...ORIGINAL,
    name: 'Dull',
    stages: [parseStage('{"type":"eq","filters":[{"frequencyHz":3000,"gainDb":-15}]}')],
  }
  const protocol = {
    ...pointing,
    conditions: [ORIGINAL, PERSONAL, coloured],
    stimuli: [{ ...NOISE_BURST, bandHz: null }],
  }
  const stack = ['diffuse-field', 'bass', 'cues'].map(parseStage)
  const [plain, equalised] = [
    await toneGapsDb(protocol, stack),
    await toneGapsDb({ ...protocol, equalised: true }, stack),
  ]
  expect(Math.min(...plain)).toBeGreaterThan(5)
  expect(Math.max(...equalised)).toBeLessThan(1)
})

test("the equalisers replace a condition's own, and come last", () => {
  const stack = ['diffuse-field:limitDb=3', 'bass:enabled=false', 'cues'].map(parseStage)
  expect(stackOf(PERSONAL, stack, { equalised: true })).toEqual(
    ['cues', 'diffuse-field', 'bass'].map(parseStage),
  )
  expect(stackOf(PERSONAL, stack, { equalised: false })).toEqual(stack)
})
