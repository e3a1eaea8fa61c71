import { listOf } from '../words'
import type { ChannelOrder } from './channel-orders'

/** What a user can say of a programme that its files leave open. Each key is also a flag of `render`. */
export interface Reading {
  /** What the channels are, in the file's order. */
  readonly layout?: string
  readonly map?: ChannelOrder
  /** Among a container's audio streams, from 0. */
  readonly stream?: number
}

export interface Alternative {
  /** Short enough for a button. */
  readonly label: string
  readonly reading: Reading
}

/**
 * Something that Auricle guessed about a programme, or left out of it. The window shows each alternative as a button
 * beside the text, and the command line as a flag.
 */
export interface Assumption {
  readonly text: string
  readonly alternatives: readonly Alternative[]
  /** A channel map of the user's own settles it. */
  readonly isOfOrder?: boolean
}

export function remark(text: string): Assumption {
  return { text, alternatives: [] }
}

export function unsettled(assumptions: readonly Assumption[], { map }: { map: unknown }): Assumption[] {
  return assumptions.filter(({ isOfOrder }) => !isOfOrder || map === 'source')
}

export function asFlags(reading: Reading): string {
  return Object.entries(reading)
    .map(([key, value]) => `--${key} ${value}`)
    .join(' ')
}

/** `spell` writes a reading as the caller would have to. */
export function describeAssumption({ text, alternatives }: Assumption, spell = asFlags): string {
  const ways = alternatives.map(({ label, reading }) =>
    label === reading.layout ? spell(reading) : `${spell(reading)} (${label})`,
  )
  return ways.length === 0 ? text : `${text} To change that, use ${listOf(ways, 'or')}.`
}
