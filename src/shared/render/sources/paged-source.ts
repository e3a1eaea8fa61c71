import { Refusal } from '../../refusal'
import type { Source } from './source'

export type SourceShape = Pick<Source, 'sampleRateHz' | 'channels' | 'frames'>

/** A page's samples as `[frame][channel]`, or the reason why they could not be read. */
export type Page = Float32Array | string

const AHEAD_SECONDS = 1.5
const MOST_SAMPLES_AHEAD = 2 ** 24
/** Kept where the next seek or loop will land, to last until the pages after them have come. */
const PREFETCH_SECONDS = 0.3

/** No page takes long to read, however many channels it has. */
export function pageFramesOf({ channels }: SourceShape): number {
  return Math.max(1024, Math.min(8192, Math.floor(2 ** 18 / channels)))
}

/** A source that another thread reads. It asks for pages well before it needs them, and never waits for one. */
export class PagedSource implements Source {
  readonly sampleRateHz: number
  readonly channels: number
  readonly frames: number
  private readonly pageFrames: number
  /** Null while a page is on its way. */
  private readonly pages = new Map<number, Page | null>()
  private position = 0
  private prefetched = 0

  constructor(
    shape: SourceShape,
    private readonly request: (index: number) => void,
    readonly close: () => void,
    /** For a page that was asked for and is no longer wanted. */
    private readonly withdraw: (index: number) => void = () => undefined,
  ) {
    this.sampleRateHz = shape.sampleRateHz
    this.channels = shape.channels
    this.frames = shape.frames
    this.pageFrames = pageFramesOf(shape)
    this.renew()
  }

  receive(index: number, page: Page): void {
    if (this.pages.has(index)) this.pages.set(index, page)
  }

  readyFrames(): number {
    let index = this.indexOf(this.position)
    while (this.pages.get(index)) index++
    const end = index * this.pageFrames
    return end >= this.frames || this.position >= this.frames ? Infinity : Math.max(0, end - this.position)
  }

  prefetch(frame: number): void {
    if (this.indexOf(frame) === this.prefetched) return
    this.prefetched = this.indexOf(frame)
    this.renew()
  }

  /** Takes no more than `readyFrames`. */
  read(into: Float32Array, wanted: number): number {
    const { channels, pageFrames, position } = this
    const total = Math.min(wanted, this.frames - position)
    for (let done = 0; done < total;) {
      const page = this.pages.get(this.indexOf(position + done))
      if (!page) throw new Error('A page was read before it had come')
      if (typeof page === 'string') {
        // Whatever went wrong may be mended by the next try.
        this.pages.clear()
        throw new Refusal(page)
      }
      const offset = (position + done) % pageFrames
      const count = Math.min(total - done, pageFrames - offset)
      into.set(page.subarray(offset * channels, (offset + count) * channels), done * channels)
      done += count
    }
    this.seek(position + total)
    return total
  }

  seek(frame: number): void {
    const moved = this.indexOf(frame) !== this.indexOf(this.position)
    this.position = frame
    if (moved || this.pages.size === 0) this.renew()
  }

  private indexOf(frame: number): number {
    return Math.floor(frame / this.pageFrames)
  }

  private renew(): void {
    const { pageFrames, sampleRateHz, pages } = this
    const span = (first: number, frames: number): number[] =>
      Array.from({ length: 1 + Math.ceil(frames / pageFrames) }, (_, step) => first + step)
    const aheadFrames = Math.min(AHEAD_SECONDS * sampleRateHz, MOST_SAMPLES_AHEAD / this.channels)
    const wanted = [
      ...span(this.indexOf(this.position), aheadFrames),
      ...span(this.prefetched, PREFETCH_SECONDS * sampleRateHz),
    ]
    for (const index of pages.keys()) {
      if (wanted.includes(index)) continue
      if (pages.get(index) === null) this.withdraw(index)
      pages.delete(index)
    }
    for (const index of wanted) {
      if (pages.has(index) || index * pageFrames >= this.frames) continue
      pages.set(index, null)
      this.request(index)
    }
  }
}
