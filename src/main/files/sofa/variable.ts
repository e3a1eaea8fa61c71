/** A SOFA file's content, as both `hdf5.ts` and `netcdf/file.ts` give it. */
import { decodeText } from '../text/text-file'

export type Rows = [start: number, end: number]

/** A numeric variable, whose samples, if there are many, are read only when asked for. */
export interface SofaVariable {
  readonly name: string
  readonly shape: readonly number[]
  readonly size: number
  /** Stored in chunks, each of which is inflated whole for any read that touches it. */
  readonly isChunked: boolean
  attribute(name: string): string
  /** The name of an axis's netCDF dimension, or '' if it has none. */
  dimension(axis: number): string
  /** Rows of the first axis, or everything. Check the shape first: a small file can expand to gigabytes. */
  values(rows?: Rows): Float64Array
  /** The same into memory of their size, which spares a large set a copy. */
  readInto(rows: Rows, into: Float64Array): void
}

export interface SofaFile {
  readonly path: string
  readonly attributes: Readonly<Record<string, string>>
  /** Only those that `USED_VARIABLE` names. */
  variable(name: string): SofaVariable | undefined
}

export const USED_VARIABLE =
  /^(Data\.(IR|Real|Imag|SOS|Delay|SamplingRate)|(Listener|Source)(Position|View|Up)|EmitterPosition|N)$/
const SMALL_VARIABLE = 16_384

/** In a set of impulse responses N is a bare dimension, with nothing to read. */
export function isReadAtOnce(name: string, size: number): boolean {
  return name !== 'N' && size > 0 && size <= SMALL_VARIABLE
}

/** `count` strings of one length, each on a line. Single characters make up one line. */
export function fixedText(stored: Buffer, count: number): string {
  const size = stored.length / count
  return Array.from({ length: count }, (_, index) => {
    const bytes = stored.subarray(index * size, (index + 1) * size)
    return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes)
  }).join(size === 1 ? '' : '\n')
}
