/** Where HDF5 keeps what does not fit in an object's header: fractal heaps, their indexes, and the global heap. */
import { checksumOf, Fields, type FileBytes, need } from './bytes'

export const INDEX_TYPE = { hugeObjects: 1, linkNames: 5, attributeNames: 8 } as const

/** Signature, version and type. */
const NODE_START_BYTES = 6
const OBJECT_KIND = { managed: 0, huge: 0x10 }
const BLOCKS_HAVE_CHECKSUMS = 2

/** Every record of a version 2 B-tree, in no order. Two levels hold some 500 attributes. */
export function recordsOf(file: FileBytes, address: number, type: number): Fields[] {
  const header = file.checked(address, 34).expect('BTHD', 0, type)
  const [nodeBytes, recordBytes, depth] = [header.number(4), header.number(2), header.number(2)]
  const [root, rootCount, total] = [header.skip(2).number(8), header.number(2), header.number(8)]
  need(depth <= 1 && recordBytes > 0)
  const countBytes = (nodeBytes - NODE_START_BYTES - 4) / recordBytes < 256 ? 1 : 2

  function under(at: number, count: number, isLeaf: boolean): Fields[] {
    const children = isLeaf ? 0 : count + 1
    const node = file.checked(at, NODE_START_BYTES + count * recordBytes + children * (8 + countBytes))
    node.expect(isLeaf ? 'BTLF' : 'BTIN', 0, type)
    const records = Array.from({ length: count }, () => new Fields(node.take(recordBytes)))
    while (node.left > 0 && records.length <= total)
      records.push(...under(node.number(8), node.number(countBytes), true))
    return records
  }
  need(total < 2 ** 16)
  const records = total > 0 ? under(root, rootCount, depth === 0) : []
  need(records.length === total)
  return records
}

/** Returns a reader of a fractal heap's objects, which takes the fields that start with an object's identifier. */
export function fractalHeap(file: FileBytes, address: number): (record: Fields) => Fields {
  const header = file.checked(address, 142).expect('FRHP', 0)
  const idBytes = header.number(2)
  need(header.number(2) === 0 && header.number(1) & BLOCKS_HAVE_CHECKSUMS)
  const hugeIndex = header.skip(12).number(8)
  const [width, firstBytes, mostBytes] = [header.skip(80).number(2), header.number(8), header.number(8)]
  const offsetBytes = Math.ceil(header.number(2) / 8)
  const [root, rows] = [header.skip(2).number(8), header.number(2)]
  need(idBytes <= 8 && firstBytes > 0)
  // Signature, version, the heap's address and the block's offset.
  const startBytes = 13 + offsetBytes
  const table = rows > 0 ? file.checked(root, startBytes + 8 * rows * width).expect('FHIB', 0).bytes : null
  const blocks = new Map<number, Buffer>()

  function blockAt(at: number, bytes: number): Buffer {
    const known = blocks.get(at)
    if (known) return known
    const block = file.fields(at, bytes).expect('FHDB', 0)
    need(block.number(8) === address)
    const checksum = block.skip(offsetBytes).number(4)
    need(checksumOf(block.bytes.fill(0, startBytes, startBytes + 4)) === checksum)
    blocks.set(at, block.bytes)
    return block.bytes
  }

  /** Rows of `width` blocks, whose size doubles from the third row on. */
  function managed(offset: number): Fields {
    if (!table) return new Fields(blockAt(root, firstBytes)).skip(offset)
    for (let row = 0, within = offset; ; row++) {
      const bytes = firstBytes * 2 ** Math.max(0, row - 1)
      need(row < rows && bytes <= mostBytes)
      if (within < width * bytes) {
        const entry = new Fields(table).skip(startBytes + 8 * (row * width + Math.floor(within / bytes)))
        return new Fields(blockAt(entry.number(8), bytes)).skip(within % bytes)
      }
      within -= width * bytes
    }
  }

  function huge(key: number): Fields {
    const entry = recordsOf(file, hugeIndex, INDEX_TYPE.hugeObjects).find(
      ({ bytes }) => new Fields(bytes, 16).number(8) === key,
    )
    need(entry)
    return file.fields(entry.number(8), entry.number(8))
  }

  return (record) => {
    const kind = record.number(1)
    if (kind === OBJECT_KIND.huge) return huge(record.number(idBytes - 1))
    need(kind === OBJECT_KIND.managed)
    return new Fields(managed(record.number(offsetBytes)).take(record.number(idBytes - 1 - offsetBytes)))
  }
}

/** The bytes of the next value of variable length in `values`, whose elements have `elementBytes` each. */
export function globalObject(file: FileBytes, values: Fields, elementBytes: number): Buffer {
  const [length, address, index] = [values.number(4), values.number(8), values.number(4)]
  if (address === 0 && length === 0) return Buffer.alloc(0)
  const heap = file.fields(address, file.fields(address, 16).expect('GCOL', 1).skip(3).number(8)).skip(16)
  let found: Buffer | undefined
  // This heap has no checksum, so all of it must add up. Object 0 is the free space at its end.
  while (heap.left >= 16) {
    const [number, bytes] = [heap.number(2), heap.skip(6).number(8)]
    if (number === 0) {
      need(bytes === heap.left + 16)
      break
    }
    const object = heap.take(8 * Math.ceil(bytes / 8))
    if (number === index) found = object.subarray(0, bytes)
  }
  need(found?.length === length * elementBytes)
  return found
}
