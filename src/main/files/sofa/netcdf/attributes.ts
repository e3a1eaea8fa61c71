import { decodeText } from '../../text/text-file'
import { fixedText } from '../variable'
import { Fields, type FileBytes, need } from './bytes'
import { globalObject } from './heaps'
import { type ObjectHeader, shapeOf, sizeOf } from './objects'

const TYPE_CLASS = { string: 3, variableLength: 9 }

export interface StoredAttribute {
  readonly name: string
  readonly type: Buffer
  readonly count: number
  readonly data: Buffer
}

/** In the HDF5 library's order: that of their creation where it is indexed, and otherwise by name. */
export function attributesOf(header: ObjectHeader): StoredAttribute[] {
  const attributes = header.attributeMessages().map((message): StoredAttribute => {
    const version = message.number(1)
    need(version >= 1 && version <= 3 && message.number(1) === 0)
    const sizes = [message.number(2), message.number(2), message.number(2)]
    if (version === 3) message.skip(1)
    const [name, type, space] = sizes.map((bytes) =>
      message.take(version === 1 ? 8 * Math.ceil(bytes / 8) : bytes),
    )
    const shape = shapeOf(new Fields(space))
    const count = shape ? sizeOf(shape) : 0
    const elementBytes = new Fields(type, 4).number(4)
    need(elementBytes > 0)
    return {
      name: name.toString('utf8', 0, sizes[0] - 1),
      type,
      count,
      data: message.take(count * elementBytes),
    }
  })
  if (header.indexesOrder) return attributes
  return attributes.sort((a, b) => Buffer.from(a.name).compare(Buffer.from(b.name)))
}

/** Leaves out attributes that are not text, and netCDF's own, which start with an underscore. */
export function textAttributes(
  file: FileBytes,
  attributes: readonly StoredAttribute[],
): Record<string, string> {
  return Object.fromEntries(
    attributes.flatMap((attribute) => {
      const text = attribute.name.startsWith('_') ? undefined : textOf(file, attribute)
      return text === undefined ? [] : [[attribute.name, text]]
    }),
  )
}

function textOf(file: FileBytes, { type, count, data }: StoredAttribute): string | undefined {
  const typeClass = type[0] & 15
  if (typeClass === TYPE_CLASS.string) return fixedText(data, count)
  if (typeClass !== TYPE_CLASS.variableLength || (type[1] & 15) !== 1) return undefined
  const values = new Fields(data)
  return Array.from({ length: count }, () => decodeText(globalObject(file, values, 1))).join('\n')
}

/** The address of the first dimension that is attached to an axis. */
export function dimensionAddress(
  file: FileBytes,
  attributes: readonly StoredAttribute[],
  axis: number,
): number | undefined {
  const list = attributes.find(({ name }) => name === 'DIMENSION_LIST')
  if (!list) return undefined
  need((list.type[0] & 15) === TYPE_CLASS.variableLength)
  const references = globalObject(file, new Fields(list.data).skip(16 * axis), 8)
  return references.length > 0 ? new Fields(references).number(8) : undefined
}
