import { shallowReactive } from '@vue/reactivity'
import type { setIntentSchemas, SetsView } from '../../../shared/ipc/sets-view'
import { Refusal } from '../../../shared/refusal'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { deriveRanking } from '../fit/ranking'
import { Audition } from './audition'
import { SetLibrary } from './library'
import { type Candidate, Prefetch } from './prefetch'
import { SetList, type Step } from './set-list'
import { likelySnapshots, snapshotIntents } from './snapshots'

type SetIntent = Exclude<keyof typeof setIntentSchemas, 'hear'> | 'rankSets'

/** The set browser, the fit's ranking of its list, and the snapshots. */
export function setsFeature(services: Services): Feature<SetIntent, 'sets' | 'ranking'> {
  const { document, source, activities, playback } = services
  const state = shallowReactive({ isOpen: false })
  const library = new SetLibrary(services)
  const ranking = deriveRanking(services)
  const prefetch = new Prefetch(services, likely, (origin) => {
    if (typeof origin === 'string') library.listIfGone(origin)
  })
  const list = new SetList(library, ranking.matches, (path) => prefetch.problemOf(path))
  const audition = new Audition(services, library, list, prefetch)

  /** At launch the sound goes first, and in a blind run the trials do. */
  function likely(): Candidate[] {
    if (!playback.hasLaunched.value || activities.current.blind) return []
    const isBrowsing = state.isOpen || audition.present || audition.pending
    return [...likelySnapshots(document.project), ...(isBrowsing ? audition.likely : [])]
  }

  function listAgain(retry: boolean): void {
    prefetch.forget({ failures: retry })
    library.list()
  }

  async function step(by: Step): Promise<void> {
    if (library.sets.length === 0) await library.whenListed()
    await audition.step(by)
  }

  function view(): SetsView {
    const { present, pending } = audition
    return {
      ...list.filter,
      isOpen: state.isOpen,
      isListing: library.isListing,
      folders: library.folders,
      entries: list.entries,
      total: library.sets.length,
      present: present ? { id: present.id, isFavourite: library.isFavourite(present) } : null,
      pendingId: pending?.id ?? null,
      comparedId: library.setOf(source.comparison.loaded?.source)?.id ?? null,
    }
  }

  return {
    views: { sets: view, ranking: ranking.view },
    intents: {
      ...snapshotIntents(services, prefetch),
      toggleSetBrowser(): void {
        state.isOpen = !state.isOpen
        if (state.isOpen) listAgain(false)
      },
      async addSetFolder(): Promise<void> {
        if (!(await library.addFolder())) return
        state.isOpen = true
        await library.whenListed()
      },
      removeSetFolder: ({ id }) => library.removeFolder(id),
      listSets({ retry }): Promise<void> {
        listAgain(retry)
        return library.whenListed()
      },
      filterSets: (change) => list.change(change),
      auditionSet: ({ id }) => audition.play(library.require(id)),
      nextSet: () => step(1),
      previousSet: () => step(-1),
      async toggleFavouriteSet(entry): Promise<void> {
        if (library.sets.length === 0) await library.whenListed()
        const set = entry ? library.require(entry.id) : audition.present
        if (!set)
          throw new Refusal("The source is in none of the set browser's folders, so add its folder first.")
        library.toggleFavourite(set)
      },
      compareSet: ({ id }) => source.comparison.open(library.require(id).path),
      async rankSets(): Promise<void> {
        ranking.requireAnswers()
        if (library.folders.length === 0 && !(await library.addFolder())) return
        await library.whenListed()
        list.change({ order: 'match' })
        await ranking.rank(library.sets)
      },
    },
  }
}
