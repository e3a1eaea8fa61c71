import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { hasHeadphoneEq } from '../../shared/hrtf/hrtf-set'
import type { SourceView } from '../../shared/ipc/views'
import { sourceName } from '../../shared/listening/protocol'
import type { ProjectSource } from '../../shared/project/project'
import type { Stage } from '../../shared/stages/stack/stage-list'
import type { LoadedSource } from '../files/source-file'
import { Cancelled } from '../workers/ticket'
import { describeFailure } from './notices'
import type { Services } from '../shell/services'

function describe({ source, convention, set, warnings }: LoadedSource): SourceView {
  return {
    status: 'ready',
    name: sourceName(source),
    convention,
    warnings,
    sampleRateHz: set.sampleRateHz,
    taps: set.taps,
    directions: set.positions.map(({ azimuthDeg, elevationDeg }) => ({ azimuthDeg, elevationDeg })),
    hasHeadphoneEq: hasHeadphoneEq(set),
    license: set.metadata.License ?? '',
  }
}

/** Keeps the workers supplied with the set that the project names, through opening, undo and redo. */
export class SourceKeeper {
  private current: LoadedSource | null = null
  private wanted: ProjectSource | null = null
  /** Choices of a source are numbered, so that a slow read never overrules a later choice. */
  private lastChoice = 0
  private choiceInForce = 0
  private readonly listeners: (() => void)[] = []

  constructor(private readonly services: Services) {}

  /** Null while the project's source is loading or cannot be had. No other set ever stands in for it. */
  get loaded(): LoadedSource | null {
    return this.current
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener)
  }

  start(): void {
    this.services.document.onOpen(() => this.chooseAfresh())
    this.services.document.onChange(() => void this.follow())
    void this.follow()
  }

  /**
   * Makes this file the project's source, in one undo step with `restack`. If it cannot be read, or a later choice
   * overtakes it, nothing changes.
   */
  async open(path: string, restack = (stack: Stage[]): Stage[] => stack): Promise<LoadedSource> {
    const { jobs, jobWorker, document } = this.services
    const choice = ++this.lastChoice
    const loaded = await jobs.run(`Reading ${basename(path)}`, () => jobWorker.calls.openSource(path))
    if (choice < this.choiceInForce) throw new Cancelled()
    this.choiceInForce = choice
    this.wanted = loaded.source
    this.current = null
    document.edit({ source: loaded.source, stack: restack(document.project.stack) })
    this.adopt(loaded, describe(loaded))
    return loaded
  }

  useBundled(): void {
    this.chooseAfresh()
    this.services.document.edit({ source: { kind: 'bundled' } })
    void this.follow()
  }

  /** Overtakes files that are still being read, and gives a source that could not be had another try. */
  private chooseAfresh(): void {
    this.choiceInForce = ++this.lastChoice
    if (this.services.board.all.source.status === 'unavailable') this.wanted = null
  }

  private async follow(): Promise<void> {
    const { jobs, jobWorker, document } = this.services
    const { source } = document.project
    if (isDeepStrictEqual(source, this.wanted)) return
    this.wanted = source
    this.choiceInForce = ++this.lastChoice
    const name = sourceName(source)
    this.adopt(null, { status: 'loading', name })
    try {
      const loaded = await jobs.run(`Reading ${name}`, () => jobWorker.calls.loadSource(source))
      if (this.wanted === source) this.adopt(loaded, describe(loaded))
    } catch (error) {
      const reason = error instanceof Cancelled ? 'Reading was cancelled.' : describeFailure(error)
      if (this.wanted === source) this.adopt(null, { status: 'unavailable', name, reason })
    }
  }

  private adopt(loaded: LoadedSource | null, view: SourceView): void {
    this.current = loaded
    if (loaded) {
      this.services.filterWorker.useSource(loaded.set)
      this.services.jobWorker.useSource(loaded.set)
    }
    for (const listener of this.listeners) listener()
    this.services.board.show('source', view)
  }
}
