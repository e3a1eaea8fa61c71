import { Refusal } from '../../../shared/refusal'
import { countOf } from '../../../shared/words'
import type { SofaFile, SofaVariable } from './variable'

/** Each emitter of each measurement is one direction, and a measurement's emitters are neighbours. */
export interface Shape {
  readonly measurements: number
  readonly emitters: number
  readonly directions: number
  /** Taps, bins or coefficients. */
  readonly length: number
  /** Null where the data has no such axis. SOFA 1 has M × R × E × N, and SOFA 2 has M × R × N × E. */
  readonly emitterAxis: 2 | 3 | null
}

export function twoEarShape(file: SofaFile, data: SofaVariable): Shape {
  const { shape, name } = data
  const [measurements = 0, receivers = 0] = shape
  if (shape.length !== 3 && shape.length !== 4)
    throw refuseContent(
      file,
      `has a ${name} of ${shape.join(' × ')}, not one response for each direction and ear`,
    )
  if (receivers !== 2) {
    const sections = name === 'Data.SOS' ? 'second-order filter sections for ' : ''
    throw refuseContent(file, `has ${sections}${countOf(receivers, 'receiver')}, not two ears`)
  }
  if (data.size === 0) throw new Refusal(`${file.path} holds no responses.`)
  if (/harmonic/i.test(file.variable('EmitterPosition')?.attribute('Type') ?? ''))
    throw refuseContent(
      file,
      'holds spherical-harmonic coefficients; sample them on a grid of directions first',
    )
  const emitterAxis = shape.length === 4 ? emitterAxisOf(file, data) : null
  const emitters = emitterAxis ? shape[emitterAxis] : 1
  const directions = measurements * emitters
  return { measurements, emitters, directions, length: data.size / (2 * directions), emitterAxis }
}

/** Labels are the last resort, because writers mix up the two orders. */
function emitterAxisOf(file: SofaFile, data: SofaVariable): 2 | 3 {
  const axes = [2, 3] as const
  const named = axes.find((axis) => data.dimension(axis) === 'E')
  if (named) return named
  for (const count of [file.variable('EmitterPosition')?.shape[0], 1]) {
    const fitting = axes.filter((axis) => data.shape[axis] === count)
    if (fitting.length === 1) return fitting[0]
  }
  return /FIRE|MultiSpeaker/.test(`${file.attributes['DataType']} ${conventionOf(file)}`) ? 2 : 3
}

export function conventionOf(file: SofaFile): string {
  return file.attributes['SOFAConventions']?.replace(/[\s\p{Cc}]+/gu, ' ').trim() || 'unknown'
}

export function refuseContent(file: SofaFile, cause: string): Refusal {
  return new Refusal(`${file.path} (convention ${conventionOf(file)}) ${cause}.`)
}
