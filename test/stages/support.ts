import { readdirSync } from 'node:fs'
import { viewOf, type HrtfSet } from '../../src/shared/hrtf/hrtf-set'
import { StackEvaluator } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { referencePath } from '../support/needs'

export function run(set: HrtfSet, ...stages: string[]) {
  return new StackEvaluator(viewOf(set)).apply(stages.map(parseStage))
}

/** One term of the Fourier sum at a time, sharing nothing with the code under test. */
export function phasor(response: ArrayLike<number>, frequencyHz: number, sampleRateHz: number) {
  const omega = (2 * Math.PI * frequencyHz) / sampleRateHz
  let re = 0
  let im = 0
  for (let tap = 0; tap < response.length; tap++) {
    re += response[tap] * Math.cos(omega * tap)
    im -= response[tap] * Math.sin(omega * tap)
  }
  return { re, im }
}

export function levelDb(response: ArrayLike<number>, frequencyHz: number, sampleRateHz: number) {
  const { re, im } = phasor(response, frequencyHz, sampleRateHz)
  return 10 * Math.log10(re * re + im * im)
}

export function energyDb(response: Float64Array) {
  return 10 * Math.log10(response.reduce((sum, sample) => sum + sample * sample, 0))
}

export function worst(values: number[]) {
  return Math.max(...values.map(Math.abs))
}

/** The corpus less its one file of second-order sections. */
export function corpusPaths() {
  return readdirSync(referencePath('sofa', 'corpus'))
    .filter((name) => name.endsWith('.sofa') && !name.startsWith('NearField'))
    .map((name) => referencePath('sofa', 'corpus', name))
}
