import { basename } from 'node:path'
import { computed, shallowReactive } from '@vue/reactivity'
import type { SetEntry, SetFilter } from '../../../shared/ipc/sets-view'
import type { ListedSet, SetLibrary } from './library'

export type Step = 1 | -1

/** By each set's id: its figure, or why it has none. */
export type Matches = ReadonlyMap<string, number | string>

const NOT_RANKED = 'It was added after the ranking.'

/** Without case or accents, which macOS composes otherwise than a keyboard does. */
function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()
}

/** A row names its file already, and has little room. */
function withoutPath(reason: string, path: string): string {
  return reason.startsWith(`${path} `)
    ? `It ${reason.slice(path.length + 1)}`
    : reason.replaceAll(path, () => basename(path))
}

/** The library as the browser shows it, and as next and previous go through it. */
export class SetList {
  private readonly asked = shallowReactive<SetFilter>({ search: '', favouritesOnly: false, order: 'name' })

  private readonly ordered = computed(() => {
    const matches = this.matchesInUse
    if (!matches) return this.library.sets
    const figureOf = ({ id }: ListedSet): number => {
      const match = matches.get(id)
      return typeof match === 'number' ? match : -1
    }
    return [...this.library.sets].sort((a, b) => figureOf(b) - figureOf(a))
  })

  private readonly shown = computed(() => {
    const { search, favouritesOnly } = this.asked
    const words = folded(search).split(/\s+/)
    const sets = this.ordered.value.filter((set) => {
      const text = folded(`${set.folder}/${basename(set.path)} ${set.format}`)
      return words.every((word) => text.includes(word)) && (!favouritesOnly || this.library.isFavourite(set))
    })
    return new Set(sets)
  })

  private readonly described = computed(() =>
    [...this.shown.value].map((set): SetEntry => {
      const { id, name, folder, format, path } = set
      const problem = this.problemOf(path)
      const match = this.matchesInUse && (this.matchesInUse.get(id) ?? NOT_RANKED)
      return {
        id,
        name,
        folder,
        format,
        isFavourite: this.library.isFavourite(set),
        ...(problem !== undefined && { problem: withoutPath(problem, path) }),
        ...(match !== null && { match: typeof match === 'string' ? withoutPath(match, path) : match }),
      }
    }),
  )

  /** Both functions read reactive state. */
  constructor(
    private readonly library: SetLibrary,
    private readonly matches: () => Matches | null,
    private readonly problemOf: (path: string) => string | undefined,
  ) {}

  get filter(): SetFilter {
    return { ...this.asked, order: this.matchesInUse ? 'match' : 'name' }
  }

  get entries(): SetEntry[] {
    return this.described.value
  }

  change(change: Partial<SetFilter>): void {
    const { search, favouritesOnly, order } = this.asked
    Object.assign(this.asked, {
      search: change.search ?? search,
      favouritesOnly: change.favouritesOnly ?? favouritesOnly,
      order: change.order ?? order,
    })
  }

  /**
   * The nearest set that is shown and not known to be bad, going round at the ends. `from` need not be shown itself.
   * Without it, next gives the first and previous the last.
   */
  neighbourOf(from: ListedSet | undefined, step: Step): ListedSet | undefined {
    const sets = this.ordered.value
    const place = sets.findIndex(({ id }) => id === from?.id)
    const start = place < 0 && step < 0 ? 0 : place
    for (let distance = 1; distance <= sets.length; distance++) {
      const set = sets[(start + step * distance + sets.length) % sets.length]
      if (this.shown.value.has(set) && this.problemOf(set.path) === undefined) return set
    }
    return undefined
  }

  private get matchesInUse(): Matches | null {
    return this.asked.order === 'match' ? this.matches() : null
  }
}
