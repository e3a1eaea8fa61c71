import type { Gains } from './loudspeakers'
import type { ObjectPlace } from './object-gains'

/** An `audioBlockFormat`. Its times count from its object's start. */
export interface Block {
  readonly startSeconds: number
  /** Infinite for one that spans its object. */
  readonly seconds: number
  /** How long the gains take to arrive from the block before, at most. */
  readonly rampSeconds: number
  readonly gain: number
  readonly diffuse: number
  /** An object's place, or the gains of a channel that has none. */
  readonly place: ObjectPlace | Gains
  /** An object's gains, once it has been played. */
  panned: Gains | null
}

/** Where an object's blocks lie in the file, in pages of a few kilobytes that are parsed as they are played. */
export interface BlockPages {
  /** Of each page's first block. */
  readonly startSeconds: Float64Array
  /** One more than there are pages. */
  readonly offsets: Float64Array
}

/** One track, for as long as one channel format describes it. */
export interface Part {
  readonly name: string
  /** From 0. */
  readonly track: number
  readonly startSeconds: number
  readonly endSeconds: number
  readonly gain: number
  /** Only objects are paged. */
  readonly blocks: readonly Block[] | BlockPages
}

/** What an ADM file plays, as plain data. It is small however many blocks the file has. */
export interface Master {
  readonly parts: readonly Part[]
  /** The file as it was indexed. */
  readonly stamp: string
}

export type ReadPage = (part: Part, pages: BlockPages, index: number) => readonly Block[]
