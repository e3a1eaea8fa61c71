import { Refusal } from '../../shared/refusal'
import { checkSampleRate } from './file-errors'
import { placeDelayed, readDelays } from './sofa-delays'
import type { SofaFile, SofaVariable } from './sofa-hdf5'
import { allocateResponses, checkSetSize, isRealValue } from './sofa-limits'

export interface Responses {
  readonly sampleRateHz: number
  readonly directions: number
  readonly taps: number
  /** `[direction][ear][tap]` */
  readonly responses: Float64Array
  readonly warnings: string[]
}

/** Bounds the copies that reading makes, while nearly every published set is still read at once. */
const VALUES_PER_READ = 2 ** 24

export function readImpulseResponses(file: SofaFile, data: SofaVariable): Responses {
  const { directions, length } = twoEarShape(file, data)
  const sampleRateHz = readSampleRate(file, directions)
  checkSetSize(file.path, directions, length, sampleRateHz)
  const delays = readDelays(file, directions)
  const taps = length + delays.extraTaps
  checkSetSize(file.path, directions, taps, sampleRateHz)

  const responses = allocateResponses(directions, taps)
  forEachResponse(file, data, (response, index) =>
    placeDelayed(response, delays.frames[index], responses.subarray(index * taps, (index + 1) * taps)),
  )
  const warnings =
    delays.leadFrames > 0
      ? [
          `Every response starts ${delays.leadFrames} samples later, to make room for fractional or negative delays.`,
        ]
      : []
  return { sampleRateHz, directions, taps, responses, warnings }
}

/** Takes M × R × N, and a fourth axis for one emitter either before or after N. */
export function twoEarShape(file: SofaFile, data: SofaVariable): { directions: number; length: number } {
  const [directions = 0, receivers = 0, ...rest] = data.shape
  if (rest.length !== 1 && !(rest.length === 2 && rest.includes(1)))
    throw refuseContent(
      file,
      `has a ${data.name} of ${data.shape.join(' × ')}, not one response for each direction and ear`,
    )
  if (receivers !== 2)
    throw refuseContent(file, `has ${receivers} receiver${receivers === 1 ? '' : 's'}, not two ears`)
  if (data.size === 0) throw new Refusal(`${file.path} holds no responses.`)
  return { directions, length: data.size / (2 * directions) }
}

/** `index` is twice the direction's, plus 1 for the right ear. */
export function forEachResponse(
  file: SofaFile,
  data: SofaVariable,
  visit: (values: Float64Array, index: number) => void,
): void {
  const { directions, length } = twoEarShape(file, data)
  const rowsPerRead = Math.max(1, Math.floor(VALUES_PER_READ / (2 * length)))
  for (let start = 0; start < directions; start += rowsPerRead) {
    const values = data.values([start, Math.min(directions, start + rowsPerRead)])
    for (let i = 0; i < values.length; i++) {
      if (isRealValue(values[i])) continue
      const measurement = start + Math.floor(i / (2 * length)) + 1
      throw new Refusal(
        `${file.path} has a value that is missing or not a finite number in measurement ${measurement}.`,
      )
    }
    for (let i = 0; i * length < values.length; i++)
      visit(values.subarray(i * length, (i + 1) * length), 2 * start + i)
  }
}

export function conventionOf(file: SofaFile): string {
  return file.attributes['SOFAConventions']?.replace(/[\s\p{Cc}]+/gu, ' ').trim() || 'unknown'
}

export function refuseContent(file: SofaFile, cause: string): Refusal {
  return new Refusal(`${file.path} (convention ${conventionOf(file)}) ${cause}.`)
}

function readSampleRate(file: SofaFile, directions: number): number {
  const variable = file.variable('Data.SamplingRate')
  if (!variable || (variable.size !== 1 && variable.size !== directions))
    throw new Refusal(`${file.path} does not state its sample rate.`)
  // The number of directions bounds the read that follows.
  checkSetSize(file.path, directions, 1, 1)
  const rates = variable.values()
  const sampleRateHz = rates[0]
  checkSampleRate(file.path, sampleRateHz)
  if (rates.some((rate) => rate !== sampleRateHz))
    throw new Refusal(`${file.path} mixes several sample rates; a set must have one.`)
  return sampleRateHz
}
