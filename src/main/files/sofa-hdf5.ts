import { closeSync, openSync, readSync, realpathSync } from 'node:fs'
import type * as H5wasm from 'h5wasm/node'
import { Refusal } from '../../shared/refusal'
import { asFileRefusal, regularFileBytes } from './file-errors'
import { withHdf5, type Hdf5 } from './sofa-library'
import { decodeText } from './text-file'

/** A numeric variable, whose samples are read only when asked for. */
export interface SofaVariable {
  readonly name: string
  readonly shape: readonly number[]
  readonly size: number
  attribute(name: string): string
  /** The name of an axis's netCDF dimension, or '' if it has none. */
  dimension(axis: number): string
  /** Rows of the first axis, or everything. Check the shape first: a small file can expand to gigabytes. */
  values(rows?: [start: number, end: number]): Float64Array
}

export interface SofaFile {
  readonly path: string
  readonly attributes: Readonly<Record<string, string>>
  variable(name: string): SofaVariable | undefined
}

const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1')
const TYPE_CLASS = { integer: 0, float: 1, string: 3 }

/** The file is open only while `use` runs. Whatever HDF5 fails at becomes a refusal. */
export async function withSofaFile<T>(path: string, use: (file: SofaFile) => T): Promise<T> {
  checkSuperblock(path)
  return withHdf5((hdf5) => useFile(hdf5, path, use))
}

function useFile<T>(hdf5: Hdf5, path: string, use: (file: SofaFile) => T): T {
  const guarded = <R>(call: () => R): R => {
    try {
      return call()
    } catch (error) {
      throw new Refusal(`${path} is damaged: its HDF5 content cannot be read.`, { cause: error })
    }
  }
  // h5wasm cannot open a file through a symbolic link.
  const file = guarded(() => new hdf5.File(realpathSync(path), 'r'))
  const variable = (name: string): SofaVariable | undefined => {
    const dataset = file.get(name)
    if (!(dataset instanceof hdf5.Dataset)) return undefined
    const { shape, type } = dataset.metadata
    if (!shape || (type !== TYPE_CLASS.integer && type !== TYPE_CLASS.float)) return undefined
    return {
      name,
      shape,
      size: shape.reduce((product, length) => product * length, 1),
      attribute: (key) => guarded(() => textAttributes(hdf5, dataset)[key] ?? ''),
      dimension: (axis) => guarded(() => dataset.get_attached_scales(axis)[0]?.replace(/^\//, '') ?? ''),
      values: (rows) => guarded(() => toFloat64(rows ? dataset.slice([rows]) : dataset.value)),
    }
  }
  try {
    const attributes = guarded(() => textAttributes(hdf5, file))
    return use({ path, attributes, variable: (name) => guarded(() => variable(name)) })
  } finally {
    guarded(() => file.close())
  }
}

/** Tells a foreign file from a cut-off one, which HDF5 itself does not, and without the cost of starting it. */
function checkSuperblock(path: string): void {
  const fileBytes = regularFileBytes(path)
  if (fileBytes === 0) throw new Refusal(`${path} is empty.`)
  const head = Buffer.alloc(64)
  try {
    const descriptor = openSync(path, 'r')
    try {
      // A block of user data may come first, of 512 bytes times a power of two.
      for (let offset = 0; offset < fileBytes; offset = Math.max(512, 2 * offset)) {
        readSync(descriptor, head, 0, head.length, offset)
        if (!head.subarray(0, 8).equals(SIGNATURE)) continue
        if (offset + head.length > fileBytes)
          throw new Refusal(`${path} is cut off after ${fileBytes} bytes.`)
        const declared = declaredBytes(head)
        if (declared <= fileBytes) return
        throw new Refusal(
          `${path} is cut off: it has ${fileBytes} of its ${declared} bytes, so copy or download it again.`,
        )
      }
    } finally {
      closeSync(descriptor)
    }
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
  throw new Refusal(`${path} is not a SOFA file.`)
}

/** The end-of-file address, whose place depends on the superblock's version. */
function declaredBytes(superblock: Buffer): number {
  const version = superblock.readUInt8(8)
  const addressBytes = superblock.readUInt8(version < 2 ? 13 : 9)
  return addressBytes === 8 ? Number(superblock.readBigUInt64LE(version < 2 ? 40 + 4 * version : 28)) : 0
}

function toFloat64(data: H5wasm.OutputData | null): Float64Array {
  if (data instanceof Float64Array) return data
  if (ArrayBuffer.isView(data)) return Float64Array.from(data as ArrayLike<number | bigint>, Number)
  return Float64Array.of(Number(data))
}

/** Leaves out attributes that are not text, and netCDF's own, which start with an underscore. */
function textAttributes(hdf5: Hdf5, owner: H5wasm.File | H5wasm.Dataset): Record<string, string> {
  const { attrs } = owner
  return Object.fromEntries(
    Object.keys(attrs).flatMap((name) => {
      const attribute = name.startsWith('_') ? undefined : attrs[name]
      return attribute?.metadata.type === TYPE_CLASS.string ? [[name, textOf(hdf5, attribute)]] : []
    }),
  )
}

/** h5wasm decodes ASCII-typed text one byte to a character, but real files put UTF-8 or Latin-1 there. */
function textOf({ Module }: Hdf5, attribute: H5wasm.Attribute): string {
  const { shape, size, total_size: count, vlen, cset } = attribute.metadata
  if (!shape || count === 0) return ''
  if (vlen) {
    const text = [attribute.value].flat().join('\n')
    return cset === 0 ? decodeText(Buffer.from(text, 'latin1')) : text
  }
  const pointer = Module._malloc(size * count)
  if (pointer === 0) throw new RangeError(`The attribute ${attribute.name} is too large.`)
  try {
    Module.get_attribute_data(attribute.file_id, attribute.path, attribute.name, BigInt(pointer))
    return Array.from({ length: count }, (_, index) => {
      const bytes = Buffer.from(Module.HEAPU8.subarray(pointer + index * size, pointer + (index + 1) * size))
      return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes)
    }).join(size === 1 ? '' : '\n')
  } finally {
    Module._free(pointer)
  }
}
