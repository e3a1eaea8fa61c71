import type { Assumption } from '../../../shared/hrtf/reading'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { checkSampleRate } from '../disk/file-errors'
import { placeDelayed, readDelays } from './delays'
import type { Rows, SofaFile, SofaVariable } from './variable'
import { allocateResponses, checkSetSize, firstMissing } from './limits'
import { twoEarShape } from './shape'

export interface Responses {
  readonly sampleRateHz: number
  readonly directions: number
  readonly taps: number
  /** `[direction][ear][tap]` */
  readonly responses: Float64Array
  readonly warnings: string[]
  readonly assumptions?: Assumption[]
}

/** Bounds the copies that reading makes, while nearly every published set is still inflated only once. */
const CHUNKED_VALUES_PER_READ = 2 ** 24
/** Small reads use the same memory again, where a large one waits for the system to supply it. */
const VALUES_PER_READ = 2 ** 18

export function readImpulseResponses(file: SofaFile, data: SofaVariable): Responses {
  return readDelayed(file, data, twoEarShape(file, data).length)
}

/** `responseOf` turns one ear's stored values into `length` taps, to which `Data.Delay` is then applied. Without it they are taps already. */
export function readDelayed(
  file: SofaFile,
  data: SofaVariable,
  length: number,
  responseOf?: (values: Float64Array) => Float64Array,
): Responses {
  const shape = twoEarShape(file, data)
  const { directions } = shape
  const sampleRateHz = readSampleRate(file)
  checkSetSize(file.path, directions, length, sampleRateHz)
  const delays = readDelays(file, shape)
  const taps = length + delays.extraTaps
  checkSetSize(file.path, directions, taps, sampleRateHz)

  const responses = allocateResponses(file.path, directions, taps)
  if (!responseOf && delays.extraTaps === 0 && shape.emitters === 1)
    for (const rows of readsOf(data)) {
      const values = responses.subarray(rows[0] * 2 * taps, rows[1] * 2 * taps)
      data.readInto(rows, values)
      checkValues(file, values, rows)
    }
  else
    forEachResponse(file, data, (values, index) =>
      placeDelayed(
        responseOf?.(values) ?? values,
        delays.frames[index],
        responses.subarray(index * taps, (index + 1) * taps),
      ),
    )
  const warnings =
    delays.leadFrames > 0
      ? [
          `Every response starts ${delays.leadFrames} samples later, to make room for fractional or negative delays.`,
        ]
      : []
  return { sampleRateHz, directions, taps, responses, warnings }
}

/** The measurements, in the runs that are read at a time. */
function* readsOf({ shape: [measurements], size, isChunked }: SofaVariable): Generator<Rows> {
  const valuesPerRead = isChunked ? CHUNKED_VALUES_PER_READ : VALUES_PER_READ
  const rowsPerRead = Math.max(1, Math.floor(valuesPerRead / (size / measurements)))
  for (let start = 0; start < measurements; start += rowsPerRead)
    yield [start, Math.min(measurements, start + rowsPerRead)]
}

function checkValues({ path }: SofaFile, values: Float64Array, [start, end]: Rows): void {
  const missing = firstMissing(values)
  if (missing < 0) return
  const measurement = start + Math.floor(missing / (values.length / (end - start))) + 1
  throw new Refusal(
    `${path} has a value that is missing or not a finite number in measurement ${measurement}.`,
  )
}

/** `index` is twice the direction's, plus 1 for the right ear. `values` is valid only during the visit. */
export function forEachResponse(
  file: SofaFile,
  data: SofaVariable,
  visit: (values: Float64Array, index: number) => void,
): void {
  const { emitters, length, emitterAxis } = twoEarShape(file, data)
  const gathered = new Float64Array(emitterAxis === 3 && emitters > 1 ? length : 0)
  for (const rows of readsOf(data)) {
    const [start, values] = [rows[0], data.values(rows)]
    checkValues(file, values, rows)
    for (let i = 0; i * length < values.length; i++) {
      const [emitter, earRow] = [i % emitters, Math.floor(i / emitters)]
      const index = 2 * ((start + (earRow >> 1)) * emitters + emitter) + (earRow % 2)
      for (let tap = 0; tap < gathered.length; tap++)
        gathered[tap] = values[(earRow * length + tap) * emitters + emitter]
      visit(gathered.length > 0 ? gathered : values.subarray(i * length, (i + 1) * length), index)
    }
  }
}

export function readSampleRate(file: SofaFile): number {
  const variable = file.variable('Data.SamplingRate')
  if (!variable || variable.size < 1 || variable.size > LIMITS.directions)
    throw new Refusal(`${file.path} does not state its sample rate.`)
  const rates = variable.values()
  const sampleRateHz = rates[0]
  checkSampleRate(file.path, sampleRateHz)
  if (rates.some((rate) => rate !== sampleRateHz))
    throw new Refusal(`${file.path} mixes several sample rates; a set must have one.`)
  return sampleRateHz
}
