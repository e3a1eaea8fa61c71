import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { computed } from '@vue/reactivity'
import { bakedStagesOf, hasHeadphoneEq } from '../../shared/hrtf/hrtf-set'
import type { Reading } from '../../shared/hrtf/reading'
import type { SourceView } from '../../shared/ipc/views'
import { sourceName } from '../../shared/listening/protocol'
import { withoutHeadphoneEq } from '../../shared/project/heard-eq'
import type { ProjectSource } from '../../shared/project/project'
import { Refusal } from '../../shared/refusal'
import type { SetName } from '../../shared/render/plan'
import type {
  LoudspeakerFilters,
  LoudspeakerFormat,
} from '../../shared/render/renderers/loudspeakers/filters'
import type { Stage } from '../../shared/stages/stack/stage-list'
import type { PreparedSet } from '../features/sets/set-calls'
import type { LoadedSource } from '../files/sets/source-file'
import type { Workers } from '../workers/workers'
import { Choice } from './choice'
import { Comparison } from './comparison'
import { derive, type Derived } from './derive'
import type { ProjectDocument } from './document'
import { react } from './follow'
import type { JobList } from './job-list'

/** Longer than the gap between two steps of a drag. */
const SETTLE_DEBOUNCE_MS = 150

type Needs = Omit<Workers, 'jobEvents'> & { document: ProjectDocument; jobs: JobList }

/** The set that the project names, through opening, undo and redo. The workers are given it before any call needs it. */
export class SourceLoader {
  readonly comparison: Comparison
  private readonly loading: Derived<ProjectSource, LoadedSource>
  private readonly settling: Derived<{ source: LoadedSource; stack: Stage[] }, boolean>
  /** Whatever is read in order to become the source is read through this. */
  readonly choice: Choice
  private prepared: PreparedSet | null = null

  constructor(private readonly needs: Needs) {
    const { document, jobs, filterWorker, jobWorker, exportWorker } = needs
    this.choice = new Choice(jobs)
    this.comparison = new Comparison(needs)
    this.loading = derive({
      priority: 'audible',
      inputs: () => document.project.source,
      run: (source, ticket) => {
        this.choice.overtake()
        this.prepared = null
        return jobs.run(`Reading ${sourceName(source)}`, () => jobWorker.calls.loadSource(source), ticket)
      },
    })
    react(
      () => this.loading.value,
      (loaded) =>
        [filterWorker, jobWorker, exportWorker].forEach((worker) => loaded && worker.useSource(loaded.set)),
      'audible',
    )
    this.settling = derive({
      priority: 'audible',
      debounceMs: SETTLE_DEBOUNCE_MS,
      inputs: () => this.loaded && { source: this.loaded, stack: document.project.stack },
      run: ({ stack }, ticket) => filterWorker.calls.settle(stack, ticket),
    })
    document.onOpen(() => this.chooseAfresh())
  }

  /** Null while the project's source is loading or cannot be had. No other set ever stands in for it. */
  get loaded(): LoadedSource | null {
    return this.loading.value
  }

  /** During a drag the filter worker answers with approximations. This turns true once it can do better. */
  get settled(): boolean {
    return this.settling.value ?? false
  }

  get view(): SourceView {
    return this.described.value
  }

  private readonly described = computed((): SourceView => {
    const { value: loaded, status, problem } = this.loading
    if (!loaded) {
      const name = sourceName(this.needs.document.project.source)
      return status === 'failed'
        ? { status: 'unavailable', name, reason: problem ?? 'Reading was cancelled.' }
        : { status: 'loading', name }
    }
    const { source, convention, set, assumptions, warnings } = loaded
    return {
      status: 'ready',
      name: sourceName(source),
      convention,
      assumptions,
      warnings: warnings.filter((warning) => !assumptions.some(({ text }) => text === warning)),
      sampleRateHz: set.sampleRateHz,
      taps: set.taps,
      directions: set.positions.map(({ azimuthDeg, elevationDeg }) => ({ azimuthDeg, elevationDeg })),
      hasHeadphoneEq: hasHeadphoneEq(set),
      bakedStages: bakedStagesOf(set),
      license: set.metadata.License ?? '',
    }
  })

  /** What a set's filters depend on. The original has no stack. */
  designOf(set: SetName): { source: LoadedSource; stack: Stage[] | null } | null {
    const source = this.loaded
    return (
      source && {
        source,
        stack: set === 'personal' ? withoutHeadphoneEq(this.needs.document.project.stack) : null,
      }
    )
  }

  /** The filters that came with the source, if they are for this stack and format. The original has no stack. */
  preparedFilters(stack: Stage[] | null, format: LoudspeakerFormat): LoudspeakerFilters | undefined {
    const { prepared } = this
    if (prepared?.loaded !== this.loaded || !isDeepStrictEqual(prepared.format, format)) return undefined
    if (!stack) return prepared.filters.original
    return isDeepStrictEqual(prepared.stack, stack) ? prepared.filters.personal : undefined
  }

  require(): LoadedSource {
    if (!this.loaded) throw new Refusal('No HRTF is loaded: choose Open HRTF… first.')
    return this.loaded
  }

  /** Makes this file the project's source. If it cannot be read, or a later choice overtakes it, nothing changes. */
  open(path: string, reading?: Reading): Promise<LoadedSource> {
    return this.use(path, () => this.needs.jobWorker.calls.openSource(path, reading))
  }

  /** Reads the source again, with these choices in place of what was assumed. They stay with the project. */
  async reread(change: Reading): Promise<void> {
    const { source } = this.require()
    if (source.kind !== 'file') return
    const changed = { ...source, reading: { ...source.reading, ...change } }
    await this.use(source.path, () => this.needs.jobWorker.calls.loadSource(changed))
  }

  private async use(path: string, read: () => Promise<LoadedSource>): Promise<LoadedSource> {
    const loaded = await this.choice.make(`Reading ${basename(path)}`, read)
    this.needs.document.edit({ source: loaded.source })
    this.prepared = null
    this.loading.adopt(loaded)
    return loaded
  }

  /** Makes a prepared set the source at once, in one edit with the stack. */
  switchTo(prepared: PreparedSet, stack: Stage[], gesture: string): void {
    this.choice.overtake()
    this.needs.document.edit({ source: prepared.loaded.source, stack }, gesture)
    this.prepared = prepared
    this.loading.adopt(prepared.loaded)
  }

  useBundled(): void {
    this.needs.document.edit({ source: { kind: 'bundled' } })
    this.chooseAfresh()
  }

  /** Overtakes files that are still being read, and gives a source that could not be had another try. */
  private chooseAfresh(): void {
    this.choice.overtake()
    this.loading.retryIfFailed()
  }
}
