import { resolve } from 'node:path'
import type { Dataset, File } from 'h5wasm/node'
import type { HrtfSet } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { startTempFile } from '../disk/atomic-write'
import { asFileRefusal, checkSampleRate } from '../disk/file-errors'
import { type Attribute, attributesToWrite } from './attributes'
import { withHdf5 } from './library'
import { checkSetSize } from './limits'

type Dimension = 'I' | 'C' | 'R' | 'E' | 'N' | 'M'

const CARTESIAN = { Type: 'cartesian', Units: 'metre' }
const SPHERICAL = { Type: 'spherical', Units: 'degree, degree, metre' }
/** Nominal, not measured: libmysofa refuses ears that are 2 cm off the axis or out of symmetry. */
const EAR_OFFSET_M = 0.09
/** The first variable must start in the file's first 64 KiB, so attributes beyond this come after it. */
const EARLY_ATTRIBUTE_BYTES = 12_000
/** The headers of `Data.IR` and its dimensions grow by a few hundred bytes. */
const SPARE_HEADER_BYTES = 3000
/** libmysofa refuses a file with much more than these, wherever they lie. */
const MAX_ATTRIBUTES = 400
const MAX_TEXT_BYTES = 300_000

/**
 * Writes SimpleFreeFieldHRIR 1.0 with the very samples of the set. A failure leaves an earlier file untouched, and
 * so does an exception from `beforeCommit`.
 */
export async function writeSofa(
  path: string,
  set: HrtfSet,
  beforeCommit?: (tempPath: string) => void | Promise<void>,
): Promise<void> {
  checkSampleRate(path, set.sampleRateHz)
  checkSetSize(path, set.positions.length, set.taps, set.sampleRateHz)
  if (set.responses.length !== 2 * set.positions.length * set.taps)
    throw new RangeError("The set's responses do not match its directions and taps.")
  if (!allFinite(set.responses)) throw new Refusal(`Cannot write ${path}: a sample is not a finite number.`)

  const attributes = attributesToWrite(set.metadata, new Date())
  if (countWithin(attributes, MAX_TEXT_BYTES) < attributes.length || attributes.length > MAX_ATTRIBUTES)
    throw new Refusal(
      `Cannot write ${path}: other programs could not load it with over ${MAX_ATTRIBUTES} attributes or ${MAX_TEXT_BYTES / 1000} kB of text.`,
    )

  const temp = startTempFile(path)
  try {
    await withHdf5((hdf5) => {
      try {
        const file = new hdf5.File(resolve(temp.path), 'w', { track_order: true, libver: ['v108', 'v108'] })
        writeContent(file, set, attributes)
        file.close()
      } catch (error) {
        throw new Refusal(`Cannot write ${path}: check that the disk has room for it.`, { cause: error })
      }
    })
    temp.flush()
    await beforeCommit?.(temp.path)
    temp.commit()
  } catch (error) {
    throw asFileRefusal(error, path, 'write')
  } finally {
    temp.discard()
  }
}

/**
 * libmysofa has its own small HDF5 parser, which depends on where things land in the file. A file that breaks one
 * of its rules usually still opens in netCDF, so test a change through libmysofa, and compare the samples.
 * - HDF5 1.8 structures, with creation order tracked.
 * - Float64, with no chunks or compression. Otherwise its check may pass while the samples are wrong.
 * - Attributes are scalar, fixed-length and ASCII-typed. Without a flush after them, it may read past the file's end.
 * - Dimensions come before their variables, and carry netCDF's scale name, or references do not resolve.
 * - `Data.IR` comes last, and `Data.Delay` is zero, because FFmpeg takes it as seconds.
 */
function writeContent(file: File, set: HrtfSet, globalAttributes: readonly Attribute[]): void {
  const lengths = { I: 1, C: 3, R: 2, E: 1, N: set.taps, M: set.positions.length }

  const addDimension = (name: Dimension): void => {
    const length = lengths[name]
    file
      .create_dataset({ name, data: new Float32Array(length), shape: [length], dtype: '<f' })
      .make_scale(`This is a netCDF dimension but not a netCDF variable.${String(length).padStart(10)}`)
  }

  const addData = (name: string, dimensions: Dimension[], data: number[] | Float64Array): Dataset => {
    const shape = dimensions.map((dimension) => lengths[dimension])
    return file.create_dataset({ name, data, shape, dtype: '<d', track_order: true })
  }

  const addVariable = (
    name: string,
    dimensions: Dimension[],
    data: number[] | Float64Array,
    attributes: Record<string, string> = {},
  ): Dataset => {
    const variable = addData(name, dimensions, data)
    for (const [key, text] of Object.entries(attributes)) addText(variable, key, text)
    attachDimensions(variable, dimensions)
    return variable
  }

  const addAttributes = (attributes: readonly Attribute[]): void => {
    for (const [name, text] of attributes) addText(file, name, text)
    file.flush()
  }

  const earlyCount = countWithin(globalAttributes, EARLY_ATTRIBUTE_BYTES)
  addAttributes(globalAttributes.slice(0, earlyCount))
  for (const name of ['I', 'C', 'R', 'E'] as const) addDimension(name)
  const first = addVariable('ListenerPosition', ['I', 'C'], [0, 0, 0], CARTESIAN)
  addAttributes(globalAttributes.slice(earlyCount))
  addDimension('N')
  addDimension('M')
  addVariable('ListenerUp', ['I', 'C'], [0, 0, 1])
  addVariable('ListenerView', ['I', 'C'], [1, 0, 0], CARTESIAN)
  addVariable('ReceiverPosition', ['R', 'C', 'I'], [0, EAR_OFFSET_M, 0, 0, -EAR_OFFSET_M, 0], CARTESIAN)
  const sources = set.positions.flatMap(({ azimuthDeg, elevationDeg, radiusM }) => [
    azimuthDeg,
    elevationDeg,
    radiusM,
  ])
  addVariable('SourcePosition', ['M', 'C'], sources, SPHERICAL)
  addVariable('EmitterPosition', ['E', 'C', 'I'], [0, 0, 0], CARTESIAN)
  addVariable('Data.SamplingRate', ['I'], [set.sampleRateHz], { Units: 'hertz' })
  addVariable('Data.Delay', ['I', 'R'], [0, 0])

  // Attaching dimensions makes headers grow, and libmysofa follows none past 32 MiB. So room is held
  // ahead of the responses while they are written, and given back for the headers to grow into.
  // The first variable holds it: a late one's header may stretch in place, and would not give it back.
  addText(first, 'Spare', ' '.repeat(SPARE_HEADER_BYTES))
  const responses = addData('Data.IR', ['M', 'R', 'N'], set.responses)
  first.delete_attribute('Spare')
  attachDimensions(responses, ['M', 'R', 'N'])
}

function attachDimensions(variable: Dataset, dimensions: readonly Dimension[]): void {
  dimensions.forEach((dimension, axis) => variable.attach_scale(axis, `/${dimension}`))
}

/** Ten times as fast as `every`, over millions of samples. */
function allFinite(samples: Float64Array): boolean {
  for (let at = 0; at < samples.length; at++) if (!Number.isFinite(samples[at])) return false
  return true
}

function addText(owner: File | Dataset, name: string, text: string): void {
  owner.create_attribute(name, text, [], `A${Math.max(1, Buffer.byteLength(text))}`)
}

function countWithin(attributes: readonly Attribute[], limitBytes: number): number {
  let bytes = 0
  const over = attributes.findIndex(([name, text]) => (bytes += Buffer.byteLength(name + text)) > limitBytes)
  return over < 0 ? attributes.length : over
}
