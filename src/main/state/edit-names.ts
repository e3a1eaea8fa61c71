// An edit is named by comparing the states before and after it, in words that follow "Undo" or "Redo".
import { isDeepStrictEqual } from 'node:util'

const UNIT = /(?<=[a-z])(Db|Dbfs|Deg|Hz|M|Seconds)$/

export function changedKeys<Value extends object>(before: Value, after: Value): (keyof Value & string)[] {
  const keys = Object.keys({ ...before, ...after }) as (keyof Value & string)[]
  return keys.filter((key) => !isDeepStrictEqual(before[key], after[key]))
}

/** `lfeGainDb` is "LFE gain". */
export function wordsOfKey(key: string): string {
  return key
    .replace(UNIT, '')
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/\b(itd|lfe)\b/, (initials) => initials.toUpperCase())
}

/** "Room decay" for one setting, and "Room settings" for several. */
export function nameSettingEdit(title: string, keys: readonly string[], wordsOf = wordsOfKey): string {
  return `${title} ${keys.length === 1 ? wordsOf(keys[0]) : 'settings'}`
}

export interface ListWords<Item> {
  readonly plural: string
  titleOf(item: Item): string
  nameChange(before: Item, after: Item): string
}

/** What is left of each list without the start and the end that the two share. */
function differingParts<Item>(before: readonly Item[], after: readonly Item[]): [Item[], Item[]] {
  const shortest = Math.min(before.length, after.length)
  let [start, end] = [0, 0]
  while (start < shortest && isDeepStrictEqual(before[start], after[start])) start++
  while (start + end < shortest && isDeepStrictEqual(before.at(-1 - end), after.at(-1 - end))) end++
  return [before.slice(start, before.length - end), after.slice(start, after.length - end)]
}

export function nameListEdit<Item>(
  before: readonly Item[],
  after: readonly Item[],
  words: ListWords<Item>,
): string {
  const [old, fresh] = differingParts(before, after)
  const titleOf = (items: Item[]): string =>
    items.length === 1 ? words.titleOf(items[0]) : `${items.length} ${words.plural}`
  if (old.length === 0 && fresh.length > 0) return `Add ${titleOf(fresh)}`
  if (fresh.length === 0 && old.length > 0) return `Remove ${titleOf(old)}`
  if (old.length === 1 && fresh.length === 1) return words.nameChange(old[0], fresh[0])
  for (const [from, to] of [
    [old, fresh],
    [fresh, old],
  ])
    if (from.length > 1 && isDeepStrictEqual([...from.slice(1), from[0]], to))
      // Either of two neighbours may be the one that was moved.
      return from.length === 2
        ? `Swap ${from.map((item) => words.titleOf(item)).join(' and ')}`
        : `Move ${words.titleOf(from[0])}`
  return `Change ${words.plural}`
}
