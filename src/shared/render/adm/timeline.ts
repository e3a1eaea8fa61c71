import type { Block, Part, ReadPage } from './master'

/** Real files round their times, so blocks that miss each other by no more than this are joined. */
const JOIN_SECONDS = 0.0011
const KEPT_PAGES = 4

/** A block as it sounds. Times count from the start of the file. */
export interface Stretch {
  readonly block: Block
  /** The block that its gains come from, unless it is the first or follows a gap. */
  readonly before: () => Block | null
  readonly startSeconds: number
  readonly endSeconds: number
}

/** The last index whose value is not above `limit`, or else 0. */
function lastUpTo(count: number, valueAt: (index: number) => number, limit: number): number {
  let [low, high] = [0, count - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (valueAt(middle) <= limit) low = middle
    else high = middle - 1
  }
  return low
}

function reaches(block: Block, seconds: number): boolean {
  return block.startSeconds + block.seconds + JOIN_SECONDS >= seconds
}

/** One part's blocks by time. It holds only the pages that were last asked for. */
export class Timeline {
  private readonly pages = new Map<number, readonly Block[]>()
  private readonly pageStarts: ArrayLike<number>

  constructor(
    readonly part: Part,
    private readonly readPage: ReadPage,
  ) {
    this.pageStarts = 'offsets' in part.blocks ? part.blocks.startSeconds : [0]
  }

  /** In order. A block ends where the next starts, and nothing sounds in a gap. */
  forEach(fromSeconds: number, toSeconds: number, visit: (stretch: Stretch) => void): void {
    const { pageStarts, part } = this
    const [from, to] = [
      fromSeconds - part.startSeconds,
      Math.min(toSeconds, part.endSeconds) - part.startSeconds,
    ]
    if (from >= to) return
    const first = lastUpTo(pageStarts.length, (index) => pageStarts[index], from)
    for (let page = first; page < pageStarts.length && pageStarts[page] < to; page++) {
      const blocks = this.page(page)
      const earliest = lastUpTo(blocks.length, (index) => blocks[index].startSeconds, from)
      for (let at = earliest; at < blocks.length && blocks[at].startSeconds < to; at++) {
        const block = blocks[at]
        const limit = part.endSeconds - part.startSeconds
        const next = Math.min(limit, blocks[at + 1]?.startSeconds ?? pageStarts[page + 1] ?? limit)
        const end = reaches(block, next) ? next : block.startSeconds + block.seconds
        if (end <= from) continue
        visit({
          block,
          before: () => {
            const before = at > 0 ? blocks[at - 1] : page > 0 ? this.page(page - 1).at(-1) : undefined
            return before && reaches(before, block.startSeconds) ? before : null
          },
          startSeconds: part.startSeconds + block.startSeconds,
          endSeconds: part.startSeconds + end,
        })
      }
    }
  }

  private page(index: number): readonly Block[] {
    const { part, pages } = this
    if (!('offsets' in part.blocks)) return part.blocks
    const blocks = pages.get(index) ?? this.readPage(part, part.blocks, index)
    pages.delete(index)
    pages.set(index, blocks)
    if (pages.size > KEPT_PAGES) pages.delete([...pages.keys()][0])
    return blocks
  }
}
