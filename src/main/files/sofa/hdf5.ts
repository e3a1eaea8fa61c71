import { closeSync, openSync, readSync, realpathSync } from 'node:fs'
import type * as H5wasm from 'h5wasm/node'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal, regularFileBytes } from '../disk/file-errors'
import { guardedCall } from './guard'
import { withHdf5, type Hdf5 } from './library'
import { decodeText } from '../text/text-file'
import { fixedText, isReadAtOnce, type SofaFile, type SofaVariable, USED_VARIABLE } from './variable'

export type { SofaFile }

type Guarded = <R>(call: () => R, values: number) => R

const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1')
/** Metadata takes milliseconds. Samples get more time, enough for a disk that gives under 1 MB/s. */
const PATIENCE_MS = 8000
const PATIENCE_MS_PER_VALUE = 0.01
const TYPE_CLASS = { integer: 0, float: 1, string: 3 }

/** The file is open only while `use` runs. Whatever HDF5 fails at becomes a refusal. */
export async function withSofaFile<T>(
  path: string,
  use: (file: SofaFile) => T,
  patienceMs = PATIENCE_MS,
): Promise<T> {
  const fileBytes = regularFileBytes(path)
  checkSuperblock(path, fileBytes)
  return withHdf5((hdf5) => useFile(hdf5, path, use, patienceMs), fileBytes)
}

function useFile<T>(hdf5: Hdf5, path: string, use: (file: SofaFile) => T, patienceMs: number): T {
  const guarded: Guarded = (call, values) =>
    guardedCall(path, patienceMs + PATIENCE_MS_PER_VALUE * values, call)
  let opened: H5wasm.File | undefined
  try {
    // Each guarded call starts a thread, so all but the large variables are read in one.
    const { attributes, variables } = guarded(() => {
      // h5wasm cannot open a file through a symbolic link.
      const file = (opened = new hdf5.File(realpathSync(path), 'r'))
      const names = file.keys().filter((name) => USED_VARIABLE.test(name))
      return {
        attributes: textAttributes(hdf5, file),
        variables: new Map(names.map((name) => [name, variableOf(hdf5, file, name, guarded)])),
      }
    }, 0)
    return use({ path, attributes, variable: (name) => variables.get(name) })
  } finally {
    try {
      opened?.close()
    } catch {
      // Closing fails only after a failed read, which is the one to report. `withHdf5` frees the descriptor.
    }
  }
}

function variableOf(hdf5: Hdf5, file: H5wasm.File, name: string, guarded: Guarded): SofaVariable | undefined {
  const dataset = file.get(name)
  if (!(dataset instanceof hdf5.Dataset)) return undefined
  const { shape, type, chunks } = dataset.metadata
  if (!shape || (type !== TYPE_CLASS.integer && type !== TYPE_CLASS.float)) return undefined
  const size = shape.reduce((product, length) => product * length, 1)
  const attributes = textAttributes(hdf5, dataset)
  const small = isReadAtOnce(name, size) ? toFloat64(dataset.value) : undefined
  const values: SofaVariable['values'] = (rows) =>
    small?.subarray(...(rows ?? []).map((row) => (row * size) / shape[0])) ??
    guarded(() => toFloat64(rows ? dataset.slice([rows]) : dataset.value), size)
  return {
    name,
    shape,
    size,
    isChunked: Boolean(chunks),
    attribute: (key) => attributes[key] ?? '',
    dimension: (axis) => guarded(() => dataset.get_attached_scales(axis)[0]?.replace(/^\//, '') ?? '', 0),
    values,
    readInto: (rows, into) => into.set(values(rows)),
  }
}

/** Tells a foreign file from a cut-off one, which HDF5 itself does not, and without the cost of starting it. */
function checkSuperblock(path: string, fileBytes: number): void {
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
    return fixedText(Buffer.from(Module.HEAPU8.subarray(pointer, pointer + size * count)), count)
  } finally {
    Module._free(pointer)
  }
}
