import { createHash } from 'node:crypto'
import { access } from 'node:fs/promises'
import { computed, shallowRef } from '@vue/reactivity'
import type { SetFolder } from '../../../shared/ipc/sets-view'
import type { ProjectSource } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { isSameFile } from '../../files/disk/same-file'
import type { FolderListing, SetFile } from '../../files/sets/set-folders'
import type { Services } from '../../shell/services'
import { always, derive, type Derived } from '../../state/derive'
import { flush, until } from '../../state/follow'
import type { SettingValues } from '../../state/settings'

export interface ListedSet extends SetFile {
  readonly id: string
}

/** The same from one listing to the next, so that a click never lands on another file. */
function idOf(path: string): string {
  return createHash('sha256').update(path).digest('hex').slice(0, 16)
}

/** The user's folders of sets, what they hold, and the favourites. No folder is read until it is asked for. */
export class SetLibrary {
  /** Counts the requests to list. */
  private readonly serial = shallowRef(0)
  private readonly listing: Derived<{ folders: string[]; serial: number }, FolderListing[]>
  private readonly listed = computed(() =>
    (this.listing.value ?? []).flatMap(({ files }) =>
      files.map((file) => ({ ...file, id: idOf(file.path) })),
    ),
  )
  /** No other setting's change, such as a step of the volume, goes past this. */
  private readonly settings = computed(() => this.services.settings.values.sets)
  private readonly favourites = computed(() => new Set(this.stored.favourites))

  constructor(private readonly services: Services) {
    const { jobs, jobWorker, notices } = services
    this.listing = derive({
      priority: 'visible',
      inputs: () =>
        this.serial.value > 0 ? { folders: this.stored.folders, serial: this.serial.value } : null,
      keep: always,
      run: ({ folders }, ticket) =>
        folders.length === 0
          ? []
          : jobs.run('Looking for sets', () => jobWorker.calls.listSetFolders(folders, ticket), ticket),
    })
    notices.follow('error', () => this.listing.problem)
  }

  /** In the order of the folders, and of the names in each. */
  get sets(): readonly ListedSet[] {
    return this.listed.value
  }

  get isListing(): boolean {
    return this.listing.status === 'working'
  }

  get folders(): SetFolder[] {
    return this.stored.folders.map((path) => {
      const {
        files = [],
        otherWavs = 0,
        problem = null,
      } = this.listing.value?.find((each) => each.path === path) ?? {}
      return { id: idOf(path), path, sets: files.length, otherWavs, problem }
    })
  }

  list(): void {
    this.serial.value++
  }

  /** Lists the folders unless that has been done, and waits for a listing that is under way. */
  async whenListed(): Promise<void> {
    if (this.listing.status === 'idle' || this.listing.status === 'failed') this.list()
    flush()
    if (this.isListing) await until(() => !this.isListing)
  }

  /** If one file has gone, its whole drive may have. */
  listIfGone(path: string): void {
    access(path).catch(() => this.isListing || this.list())
  }

  require(id: string): ListedSet {
    const found = this.sets.find((set) => set.id === id)
    if (!found) throw new Refusal('That set is no longer in the list.')
    return found
  }

  setOf(source: ProjectSource | undefined): ListedSet | undefined {
    if (source?.kind !== 'file') return undefined
    return this.sets.find(({ path, realPath }) => path === source.path || realPath === source.path)
  }

  /** False if the user cancels. */
  async addFolder(): Promise<boolean> {
    const path = await this.services.dialogs.askFolderToOpen('Add a folder of SOFA or HeSuVi files')
    if (!path) return false
    const { folders } = this.stored
    if (!folders.some((folder) => folder === path || isSameFile(folder, path)))
      this.store({ folders: [...folders, path] })
    this.list()
    return true
  }

  removeFolder(id: string): void {
    this.store({ folders: this.stored.folders.filter((path) => idOf(path) !== id) })
  }

  isFavourite({ path }: ListedSet): boolean {
    return this.favourites.value.has(path)
  }

  toggleFavourite(set: ListedSet): void {
    const others = this.stored.favourites.filter((path) => path !== set.path)
    this.store({ favourites: this.isFavourite(set) ? others : [...others, set.path] })
  }

  private get stored(): SettingValues['sets'] {
    return this.settings.value
  }

  private store(change: Partial<SettingValues['sets']>): void {
    const { settings, notices } = this.services
    settings.change({ sets: { ...this.stored, ...change } }).catch(notices.report)
  }
}
