import { basename } from 'node:path'
import { shallowReactive } from '@vue/reactivity'
import type { LoadedSource } from '../files/sets/source-file'
import type { Workers } from '../workers/workers'
import { Choice } from './choice'
import type { JobList } from './job-list'

type Needs = Pick<Workers, 'filterWorker' | 'jobWorker'> & { jobs: JobList }

/** The second set, which is plotted and can be heard. No project holds it, and the export worker never gets it. */
export class Comparison {
  private readonly state = shallowReactive({ loaded: null as LoadedSource | null, serial: 0, isHeard: false })
  private readonly choice: Choice

  constructor(private readonly needs: Needs) {
    this.choice = new Choice(needs.jobs)
  }

  get loaded(): LoadedSource | null {
    return this.state.loaded
  }

  /** Counts its changes. */
  get serial(): number {
    return this.state.serial
  }

  get isHeard(): boolean {
    return this.state.isHeard
  }

  set isHeard(isHeard: boolean) {
    this.state.isHeard = isHeard
  }

  async open(path: string): Promise<void> {
    const read = (): Promise<LoadedSource> => this.needs.jobWorker.calls.openSource(path)
    this.use(await this.choice.make(`Reading ${basename(path)}`, read))
  }

  close(): void {
    this.choice.overtake()
    this.use(null)
    this.isHeard = false
  }

  private use(loaded: LoadedSource | null): void {
    for (const worker of [this.needs.filterWorker, this.needs.jobWorker])
      worker.useCompared(loaded && { name: loaded.name, set: loaded.set })
    Object.assign(this.state, { loaded, serial: this.serial + 1 })
  }
}
