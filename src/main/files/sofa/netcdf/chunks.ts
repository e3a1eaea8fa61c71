/** A variable that is cut into boxes of one shape, each of which may be shuffled and deflated. */
import { constants, inflateSync } from 'node:zlib'
import { joinBytePlanes } from '../../../../shared/dsp/whole-set-loops'
import type { Rows } from '../variable'
import { type Fields, type FileBytes, need } from './bytes'
import type { Numbers, NumberType } from './numbers'
import { sizeOf } from './objects'

const FILTER = { deflate: 1, shuffle: 2 }
/** zlib cannot shrink anything further, so a chunk that claims more is not given the memory. */
const MOST_DEFLATION = 1032

export interface Chunking {
  readonly shape: readonly number[]
  readonly chunkShape: readonly number[]
  readonly type: NumberType
  /** The address of the chunks' B-tree. */
  readonly index: number
  readonly filters: readonly number[]
}

interface Chunk {
  /** Its first element's place on each axis. */
  readonly corner: readonly number[]
  readonly address: number
  readonly bytes: number
}

/** Of a filter pipeline message, in the order of writing. */
export function filtersOf(pipeline: Fields | undefined, type: NumberType): number[] {
  if (!pipeline) return []
  const [version, count] = [pipeline.number(1), pipeline.number(1)]
  need(version === 1 || version === 2)
  if (version === 1) pipeline.skip(6)
  return Array.from({ length: count }, () => {
    const filter = pipeline.number(2)
    const nameBytes = version === 1 ? pipeline.number(2) : 0
    need(pipeline.skip(2).number(2) === 1)
    const setting = pipeline.skip(nameBytes).number(4)
    if (version === 1) pipeline.skip(4)
    need(filter === FILTER.deflate || (filter === FILTER.shuffle && setting === type.bytes))
    return filter
  })
}

/** The index has no checksum, so it must list every chunk of the grid, once and in order. */
function chunksOf(file: FileBytes, { shape, chunkShape, index }: Chunking): Chunk[] {
  const keyBytes = 8 + 8 * (shape.length + 1)
  const chunks: Chunk[] = []
  const next = shape.map(() => 0)

  function visit(address: number, wantedLevel?: number): void {
    const start = file.fields(address, 8).expect('TREE', 1)
    const [level, count] = [start.number(1), start.number(2)]
    need(count > 0 && level === (wantedLevel ?? level))
    const node = file.fields(address + 24, count * (keyBytes + 8))
    while (node.left > 0) {
      const [bytes, skippedFilters] = [node.number(4), node.number(4)]
      const corner = shape.map(() => node.number(8))
      need(corner.every((place, axis) => place === next[axis]) && next[0] < shape[0])
      need(node.number(8) === 0)
      if (level > 0) visit(node.number(8), level - 1)
      else {
        need(skippedFilters === 0)
        chunks.push({ corner, address: node.number(8), bytes })
        for (let axis = shape.length - 1; (next[axis] += chunkShape[axis]) >= shape[axis] && axis > 0; axis--)
          next[axis] = 0
      }
    }
  }
  visit(index)
  need(next[0] >= shape[0])
  return chunks
}

function copyRun(from: Numbers, start: number, count: number, into: Float64Array, at: number): void {
  if (count > 16) into.set(from.subarray(start, start + count), at)
  else for (let index = 0; index < count; index++) into[at + index] = from[start + index]
}

export function readChunked(
  file: FileBytes,
  chunking: Chunking,
  [first, end]: Rows,
  values: Float64Array,
): void {
  const { shape, chunkShape, type, filters } = chunking
  const chunks = chunksOf(file, chunking).filter(
    ({ corner }) => corner[0] < end && corner[0] + chunkShape[0] > first,
  )
  const chunkBytes = sizeOf(chunkShape) * type.bytes
  need(chunks.every(({ bytes }) => chunkBytes <= MOST_DEFLATION * bytes && bytes <= file.length))
  const isShuffled = filters[0] === FILTER.shuffle
  const isDeflated = filters.at(-1) === FILTER.deflate
  need(filters.length === Number(isShuffled) + Number(isDeflated))
  const unshuffled = Buffer.allocUnsafeSlow(isShuffled ? chunkBytes : 0)
  // With room to spare, zlib fills one buffer and joins none.
  const room = { chunkSize: chunkBytes + constants.Z_MIN_CHUNK, maxOutputLength: chunkBytes }

  for (const { corner, address, bytes } of chunks) {
    const stored = isDeflated ? inflateSync(file.read(address, bytes), room) : file.read(address, bytes)
    need(stored.length === chunkBytes)
    if (isShuffled) joinBytePlanes(stored, type.bytes, unshuffled)
    const chunk = type.view(isShuffled ? unshuffled : stored)
    const place = (axis: number, from: number, to: number): void => {
      const low = axis === 0 ? first : 0
      const high = axis === 0 ? end : shape[axis]
      const start = Math.max(low, corner[axis])
      const count = Math.min(high, corner[axis] + chunkShape[axis]) - start
      const source = from * chunkShape[axis] + start - corner[axis]
      const target = to * shape[axis] + start - low
      if (axis === shape.length - 1) copyRun(chunk, source, count, values, target)
      else for (let step = 0; step < count; step++) place(axis + 1, source + step, target + step)
    }
    place(0, 0, 0)
  }
}
