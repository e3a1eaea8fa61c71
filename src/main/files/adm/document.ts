import { StringDecoder } from 'node:string_decoder'
import type { BlockPages } from '../../../shared/render/adm/master'
import { AdmFault, type Element, localName, secondsOf, TreeBuilder } from './xml'

/** Fills as much of the buffer as the file has from this offset on, and returns how much that is. */
export type ReadAt = (into: Buffer, offset: number) => number

export interface AdmDocument {
  /** Everything but the blocks of objects. */
  readonly root: Element
  /** By `audioChannelFormat`. */
  readonly pages: ReadonlyMap<Element, BlockPages>
  /** What those blocks hold that `parseObjectBlock` does not read. */
  readonly unread: ReadonlySet<string>
}

const WINDOW_BYTES = 2 ** 16
/** A seek parses a page or two for each object. */
const PAGE_BYTES = 4096
const READ_IN_BLOCKS =
  'position|audioBlockFormat|cartesian|jumpPosition|width|height|depth|diffuse|gain|channelLock|zoneExclusion|zone|objectDivergence|importance'
const SKIPPED_TO: Readonly<Record<string, string>> = { '<!--': '-->', '<![CDATA[': ']]>', '<?': '?>' }
const OUTSIDE = /<(?:!--|!\[CDATA\[|\?|!ENTITY|((?:[\w.-]+:)?)audioBlockFormat(?=[\s/>]))/g
const TAG = /<(?:!--|!\[CDATA\[|\?|(\/?)([^\s<>/]*)(>\s*0\s*<)?)/y
const RTIME = /[^<>]*?\srtime\s*=\s*["']([^"'<]*)/y

export function typeOf({ attributes }: Element): string {
  const { typeLabel, typeDefinition, audioChannelFormatID } = attributes
  const label = typeLabel ?? audioChannelFormatID?.slice(3, 7)
  return typeDefinition ?? ['', 'DirectSpeakers', 'Matrix', 'Objects', 'HOA', 'Binaural'][Number(label)] ?? ''
}

/** The blocks of one object, from the first to the end of their channel format. */
interface Run {
  readonly blockTag: string
  /** Finds the next tag that is not one of the usual. */
  readonly unusual: RegExp
  readonly startSeconds: number[]
  readonly offsets: number[]
}

/**
 * Blocks are nearly all of a master's XML, and an hour can have gigabytes of them. So this only notes where they are,
 * and gives the rest to the parser. A tag can be found without parsing, since "<" is in no text and no attribute.
 */
class Indexer {
  readonly tree = new TreeBuilder(false)
  readonly pages = new Map<Element, BlockPages>()
  readonly unread = new Set<string>()
  private readonly decoder = new StringDecoder('utf8')
  private run: Run | null = null
  /** The end of the comment or the like that is being passed over. */
  private awaited: string | null = null

  /** No tag may be cut off at the end of `bytes`. */
  take(bytes: Buffer, offset: number): void {
    const text = bytes.toString('latin1')
    if (text.includes('EdgeLock=')) this.unread.add('screenEdgeLock')
    let parsed = 0
    const parseTo = (end: number): void => {
      if (!this.run) this.tree.write(this.decoder.write(bytes.subarray(parsed, end)))
      parsed = end
    }
    for (let at = 0; at < text.length;) {
      if (this.awaited) {
        const end = text.indexOf(this.awaited, at)
        if (end < 0) break
        at = end + this.awaited.length
        this.awaited = null
      }
      const { run } = this
      const finder = run?.unusual ?? OUTSIDE
      finder.lastIndex = at
      const found = finder.exec(text)
      if (run) this.cutPages(run, text, at, found?.index ?? text.length, offset)
      if (!found) break
      parseTo(found.index)
      TAG.lastIndex = found.index
      const [tag, slash, name, isZero] = TAG.exec(text) ?? ['']
      at = found.index + 1
      if (Object.hasOwn(SKIPPED_TO, tag)) {
        this.awaited = SKIPPED_TO[tag]
        at = found.index + tag.length
      } else if (name === '!ENTITY')
        throw new AdmFault('its XML declares entities, which Auricle does not expand')
      else if (!run) at = this.beginRun(found[1]) ? found.index : at
      else if (slash && localName(name) === 'audioChannelFormat') this.endRun(run, offset + found.index)
      else if (!slash && localName(name) === 'audioBlockFormat') continue
      else if (!slash && !isZero && this.unread.size < 20) this.unread.add(localName(name).slice(0, 40))
    }
    parseTo(text.length)
  }

  private beginRun(prefix: string): boolean {
    const { current } = this.tree
    if (current.name !== 'audioChannelFormat' || typeOf(current) !== 'Objects') return false
    const usual = `${prefix.replaceAll('.', '\\.')}(?:${READ_IN_BLOCKS})[\\s/>]`
    const unusual = new RegExp(`<(?!/?${usual})`, 'g')
    this.run = { blockTag: `<${prefix}audioBlockFormat`, unusual, startSeconds: [], offsets: [] }
    return true
  }

  private cutPages(
    { blockTag, startSeconds, offsets }: Run,
    text: string,
    from: number,
    to: number,
    offset: number,
  ): void {
    for (;;) {
      const earliest = Math.max(from, (offsets.at(-1) ?? -Infinity) + PAGE_BYTES - offset)
      const start = earliest < to ? text.indexOf(blockTag, earliest) : -1
      if (start < 0 || start >= to) return
      RTIME.lastIndex = start + 1
      const rtime = RTIME.exec(text)?.[1]
      startSeconds.push(rtime === undefined ? 0 : secondsOf(rtime, "a block's rtime"))
      offsets.push(offset + start)
    }
  }

  private endRun({ startSeconds, offsets }: Run, end: number): void {
    this.pages.set(this.tree.current, {
      startSeconds: Float64Array.from(startSeconds),
      offsets: Float64Array.from([...offsets, end]),
    })
    this.run = null
  }
}

/** Reads an `axml` chunk once, and yields the share that is done. */
export function* indexDocument(read: ReadAt, start: number, size: number): Generator<number, AdmDocument> {
  const indexer = new Indexer()
  const buffer = Buffer.allocUnsafe(Math.min(WINDOW_BYTES, size))
  for (let done = 0; done < size;) {
    const wanted = buffer.subarray(0, Math.min(buffer.length, size - done))
    if (read(wanted, start + done) < wanted.length) throw new AdmFault('its axml chunk is cut off')
    // Writers reserve room with zeros.
    const padding = wanted.indexOf(0)
    const isLast = padding >= 0 || done + wanted.length === size
    const lastTag = wanted.lastIndexOf('<')
    const length = padding >= 0 ? padding : isLast || lastTag <= 0 ? wanted.length : lastTag
    indexer.take(wanted.subarray(0, length), start + done)
    done = isLast ? size : done + length
    yield done / size
  }
  return { root: indexer.tree.close(), pages: indexer.pages, unread: indexer.unread }
}
