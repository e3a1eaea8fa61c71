/**
 * The part of HDF5 that netCDF-4 writes, after the HDF5 File Format Specification. Starting the HDF5 library costs
 * several times what reading a set does, so it is kept for every other file, and for saying what is wrong with one.
 */
import { closeSync, fstatSync, openSync } from 'node:fs'
import { isReadAtOnce, type SofaFile, type SofaVariable, type Rows, USED_VARIABLE } from '../variable'
import { attributesOf, dimensionAddress, textAttributes } from './attributes'
import { type Fields, FileBytes, need, NOWHERE } from './bytes'
import { filtersOf, readChunked } from './chunks'
import { numberTypeOf } from './numbers'
import { MESSAGE, ObjectHeader, shapeOf, sizeOf } from './objects'

const SIGNATURE = '\x89HDF\r\n\x1a\n'
const LAYOUT = { compact: 0, contiguous: 1, chunked: 2 }

/** The file is open only while `use` runs. Any error means that the file is one for `withSofaFile`. */
export function withNetcdfFile<T>(path: string, use: (file: SofaFile) => T): T {
  const descriptor = openSync(path, 'r')
  try {
    const root = rootOf(new FileBytes(descriptor, fstatSync(descriptor).size))
    const links = root.links()
    const used = [...links].filter(([name]) => USED_VARIABLE.test(name))
    const variables = new Map(
      used.map(([name, address]) => [name, variableOf(name, new ObjectHeader(root.file, address), links)]),
    )
    const attributes = textAttributes(root.file, attributesOf(root))
    return use({ path, attributes, variable: (name) => variables.get(name) })
  } finally {
    closeSync(descriptor)
  }
}

/** Addresses and lengths must have eight bytes, and count from the start of the file. */
function rootOf(file: FileBytes): ObjectHeader {
  const version = file.fields(0, 9).expect(SIGNATURE).number(1)
  const isOld = version === 0
  const superblock = isOld
    ? file.fields(0, 96).expect(SIGNATURE, 0, 0, 0, 0, 0, 8, 8).skip(9)
    : file.checked(0, 44).expect(SIGNATURE, version === 3 ? 3 : 2, 8, 8)
  // These flags say that a writer has the file open. Before version 3 writers left them set.
  if (!isOld) need(superblock.number(1) === 0 || version === 2)
  const [base, extension, end] = [superblock.number(8), superblock.number(8), superblock.number(8)]
  need(base === 0 && extension === NOWHERE && end <= file.length)
  file.length = end
  // The old kind goes on with a driver's block and the root's name.
  if (isOld) need(superblock.number(8) === NOWHERE && superblock.number(8) === 0)
  return new ObjectHeader(file, superblock.number(8))
}

function variableOf(name: string, header: ObjectHeader, links: ReadonlyMap<string, number>): SofaVariable {
  const { file } = header
  const shape = shapeOf(required(header, MESSAGE.dataspace))
  need(shape)
  const size = sizeOf(shape)
  const stored = attributesOf(header)
  const attributes = textAttributes(file, stored)
  const { isChunked, readInto } = storageOf(header, shape)
  const [all, rowLength]: [Rows, number] = [[0, shape[0] ?? 1], sizeOf(shape.slice(1))]
  const read = (rows: Rows): Float64Array => {
    const values = new Float64Array((rows[1] - rows[0]) * rowLength)
    readInto(rows, values)
    return values
  }
  const small = isReadAtOnce(name, size) ? read(all) : undefined
  return {
    name,
    shape,
    size,
    isChunked,
    attribute: (key) => attributes[key] ?? '',
    dimension(axis) {
      const address = dimensionAddress(file, stored, axis)
      const link = [...links].find(([, target]) => target === address)
      need(link || address === undefined)
      return link?.[0] ?? ''
    },
    values: (rows = all) => small?.subarray(rows[0] * rowLength, rows[1] * rowLength) ?? read(rows),
    readInto,
  }
}

function required(header: ObjectHeader, type: number): Fields {
  const message = header.message(type)
  need(message)
  return message
}

function storageOf(
  header: ObjectHeader,
  shape: readonly number[],
): { isChunked: boolean; readInto: SofaVariable['readInto'] } {
  const { file } = header
  const type = numberTypeOf(required(header, MESSAGE.datatype))
  const layout = required(header, MESSAGE.layout)
  const [version, kind] = [layout.number(1), layout.number(1)]
  need(version === 3 || (version === 4 && kind < LAYOUT.chunked))
  if (kind === LAYOUT.chunked) {
    need(shape.length > 0 && layout.number(1) === shape.length + 1)
    const index = layout.number(8)
    const chunkShape = shape.map(() => layout.number(4))
    need(layout.number(4) === type.bytes && sizeOf(chunkShape) > 0)
    const filters = filtersOf(header.message(MESSAGE.filters), type)
    const chunking = { shape, chunkShape, type, index, filters }
    return { isChunked: true, readInto: (rows, into) => readChunked(file, chunking, rows, into) }
  }
  need(kind === LAYOUT.compact || kind === LAYOUT.contiguous)
  const compact = kind === LAYOUT.compact ? layout.take(layout.number(2)) : null
  const address = compact ? 0 : layout.number(8)
  need((compact?.length ?? layout.number(8)) === sizeOf(shape) * type.bytes)
  const rowBytes = sizeOf(shape.slice(1)) * type.bytes
  return {
    isChunked: false,
    readInto([first, end], into) {
      need(address !== NOWHERE)
      const [at, bytes] = [address + first * rowBytes, (end - first) * rowBytes]
      // Narrower numbers are read into the start, and `set` widens them as if from a copy.
      const stored = Buffer.from(into.buffer, into.byteOffset, bytes)
      if (compact) compact.copy(stored, 0, at)
      else file.fill(stored, at)
      const values = type.view(stored)
      if (!(values instanceof Float64Array)) into.set(values)
    },
  }
}
