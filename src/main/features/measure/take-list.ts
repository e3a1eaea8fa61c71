import { shallowReactive } from '@vue/reactivity'
import type { TakeReport, TakeView } from '../../../shared/ipc/measure-page'
import type { StereoSound } from '../../../shared/render/plan'
import type { Services } from '../../shell/services'
import { type PlannedTake, plannedTakes, type TakeFormat } from './plan'
import type { MeasuringJournal } from './stored-measuring'
import type { Transducer } from './sweep-player'
import { setTakesAside } from './unused-takes'

const EARLIER_KEPT = { refuses: false, text: 'The earlier take is kept.' }

export const isRefused = ({ faults }: TakeReport): boolean => faults.some(({ refuses }) => refuses)
export const isWanted = ({ status }: TakeView): boolean => status !== 'good' && status !== 'warned'

/** A measurement's takes: which are in its folder, at what level, and what their checks found. */
export class TakeList {
  private readonly reports = shallowReactive(new Map<string, TakeReport>())
  /** Of the latest attempts, where they were refused. */
  private readonly failures = shallowReactive(new Map<string, TakeReport>())

  constructor(
    private readonly services: Pick<Services, 'jobWorker'>,
    private readonly journal: MeasuringJournal,
  ) {}

  /** Checks the takes of an earlier launch again, since their files may have gone or changed. */
  async restore(): Promise<void> {
    const { folder, takes, sampleRateHz, sweepSeconds } = this.journal.state
    if (sampleRateHz === null) return
    for (const take of [...this.planned('loudspeaker'), ...this.planned('headphones')]) {
      if (!takes.some(({ file }) => file === take.file)) continue
      const format = { sampleRateHz, sweepSeconds }
      const report = await this.services.jobWorker.calls.checkKeptTake(folder, take, format)
      if (isRefused(report)) this.fail(take.file, report)
      else this.reports.set(take.file, report)
    }
  }

  /** The level of the latest take through that transducer. */
  levelOf(transducer: Transducer): number | null {
    const files = this.planned(transducer).map(({ file }) => file)
    return this.journal.state.takes.findLast(({ file }) => files.includes(file))?.levelDbfs ?? null
  }

  /** One gain serves a whole set, so a take at any level but `levelDbfs` is stale. */
  viewOf(transducer: Transducer, levelDbfs = this.levelOf(transducer)): TakeView[] {
    return this.planned(transducer).map((take): TakeView => {
      const [report, failure] = [this.reports.get(take.file), this.failures.get(take.file)]
      const kept = this.journal.state.takes.find(({ file }) => file === take.file)
      if (!report || !kept) return { ...take, status: failure ? 'refused' : 'waiting', report: failure ?? null }
      const status = kept.levelDbfs !== levelDbfs ? 'stale' : report.faults.length > 0 ? 'warned' : 'good'
      return { ...take, status, report: failure ? { ...failure, faults: [...failure.faults, EARLIER_KEPT] } : report }
    })
  }

  /** Resolves once the recording is checked, and it and the journal's line are on the disk. */
  async keep(take: PlannedTake, sound: StereoSound, format: TakeFormat, levelDbfs: number): Promise<TakeReport> {
    const { file } = take
    const report = await this.services.jobWorker.calls.keepTake(this.journal.state.folder, take, format, sound)
    if (isRefused(report)) return this.fail(file, report)
    await this.journal.add({ file, levelDbfs, sampleRateHz: format.sampleRateHz })
    this.reports.set(file, report)
    this.failures.delete(file)
    return report
  }

  fail(file: string, report: TakeReport): TakeReport {
    this.failures.set(file, report)
    return report
  }

  /** Moves their files out of the way of `auricle measure`. */
  async forget(takes: readonly PlannedTake[]): Promise<void> {
    const files = takes.map(({ file }) => file)
    await this.journal.add({ forget: files })
    for (const file of files) for (const known of [this.reports, this.failures]) known.delete(file)
    await setTakesAside(this.journal.state.folder, files)
  }

  planned(transducer: Transducer): PlannedTake[] {
    const all = plannedTakes(this.journal.state.directions)
    return all.filter(({ direction }) => (direction === null) === (transducer === 'headphones'))
  }
}
