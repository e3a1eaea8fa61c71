/** A group or a dataset is a header of messages. Only version 2 headers are read, which have checksums. */
import { Fields, type FileBytes, need, NOWHERE } from './bytes'
import { fractalHeap, INDEX_TYPE, recordsOf } from './heaps'

export const MESSAGE = {
  padding: 0,
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  oldFillValue: 4,
  fillValue: 5,
  link: 6,
  layout: 8,
  groupInfo: 10,
  filters: 11,
  attribute: 12,
  continuation: 16,
  modified: 18,
  attributeInfo: 21,
  referenceCount: 22,
} as const

const KNOWN_MESSAGES: readonly number[] = Object.values(MESSAGE)
const HEADER_FLAG = { tracksOrder: 4, indexesOrder: 8, hasLimits: 16, hasTimes: 32 }
const LINK_FLAG = { hasOrder: 4, hasType: 8, hasCharacterSet: 16 }
/** The message's content is stored elsewhere. */
const SHARED = 2
const MOST_HEADER_BLOCKS = 1024

interface Message {
  readonly type: number
  readonly body: Buffer
  /** In which attributes were created. */
  readonly order: number
}

export class ObjectHeader {
  readonly indexesOrder: boolean
  private readonly messages: Message[] = []

  constructor(
    readonly file: FileBytes,
    address: number,
  ) {
    const flags = file.fields(address, 6).expect('OHDR', 2).number(1)
    this.indexesOrder = (flags & HEADER_FLAG.indexesOrder) !== 0
    const tracksOrder = (flags & HEADER_FLAG.tracksOrder) !== 0
    const sizeAt = 6 + (flags & HEADER_FLAG.hasTimes ? 16 : 0) + (flags & HEADER_FLAG.hasLimits ? 4 : 0)
    const sizeBytes = 1 << (flags & 3)
    const size = file.fields(address + sizeAt, sizeBytes).number(sizeBytes)
    const blocks = [file.checked(address, sizeAt + sizeBytes + size).skip(sizeAt + sizeBytes)]
    for (const block of blocks)
      while (block.left >= (tracksOrder ? 6 : 4)) {
        const [type, bytes, messageFlags] = [block.number(1), block.number(2), block.number(1)]
        need(KNOWN_MESSAGES.includes(type) && !(messageFlags & SHARED))
        const [order, body] = [tracksOrder ? block.number(2) : 0, block.take(bytes)]
        if (type === MESSAGE.continuation) {
          const next = new Fields(body)
          need(
            blocks.push(file.checked(next.number(8), next.number(8) - 4).expect('OCHK')) < MOST_HEADER_BLOCKS,
          )
        } else this.messages.push({ type, body, order })
      }
  }

  message(type: number): Fields | undefined {
    const found = this.messages.find((message) => message.type === type)
    return found && new Fields(found.body)
  }

  /** Each member's address, by its name. A link to a path or to another file leads `NOWHERE`. */
  links(): Map<string, number> {
    const links = this.messages
      .filter(({ type }) => type === MESSAGE.link)
      .map(({ body }) => new Fields(body))
    const dense = this.denseStore(MESSAGE.linkInfo, 8, INDEX_TYPE.linkNames)
    // A record starts with its name's hash.
    if (dense) links.push(...dense.records.map((record) => dense.objectOf(record.skip(4))))
    return new Map(links.map(linkOf))
  }

  /** In the order of their creation, if the header tracks it. */
  attributeMessages(): Fields[] {
    const found = this.messages
      .filter(({ type }) => type === MESSAGE.attribute)
      .map(({ body, order }) => ({ fields: new Fields(body), order }))
    const dense = this.denseStore(MESSAGE.attributeInfo, 2, INDEX_TYPE.attributeNames)
    if (dense)
      for (const record of dense.records) {
        const fields = dense.objectOf(record)
        need(!(record.number(1) & SHARED))
        found.push({ fields, order: record.number(4) })
      }
    return found.sort((a, b) => a.order - b.order).map(({ fields }) => fields)
  }

  /** More than eight links or attributes move from the header to a heap. */
  private denseStore(
    infoType: number,
    orderBytes: number,
    indexType: number,
  ): { records: Fields[]; objectOf: (record: Fields) => Fields } | null {
    const info = this.message(infoType)?.expect('', 0)
    const heap = info?.skip(info.number(1) & 1 ? orderBytes : 0).number(8)
    if (!info || heap === undefined || heap === NOWHERE) return null
    return {
      records: recordsOf(this.file, info.number(8), indexType),
      objectOf: fractalHeap(this.file, heap),
    }
  }
}

function linkOf(link: Fields): [name: string, address: number] {
  const flags = link.expect('', 1).number(1)
  const isHard = !(flags & LINK_FLAG.hasType) || link.number(1) === 0
  link.skip((flags & LINK_FLAG.hasOrder ? 8 : 0) + (flags & LINK_FLAG.hasCharacterSet ? 1 : 0))
  return [link.take(link.number(1 << (flags & 3))).toString(), isHard ? link.number(8) : NOWHERE]
}

/** Of a dataspace message. Null where there is no value at all, and empty for a scalar. */
export function shapeOf(space: Fields): number[] | null {
  const [version, rank] = [space.number(1), space.number(1)]
  need(version === 1 || version === 2)
  if (version === 1) space.skip(6)
  else if (space.skip(1).number(1) === 2) return null
  const shape = Array.from({ length: rank }, () => space.number(8))
  need(!shape.includes(NOWHERE))
  return shape
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1)
}
