import { shallowReactive, shallowRef } from '@vue/reactivity'
import type { TakeReport, TakeView } from '../../../shared/ipc/measure-page'
import type { StereoSound } from '../../../shared/render/plan'
import type { Services } from '../../shell/services'
import { againIfWorkerStopped } from '../../workers/worker-link'
import { type PlannedTake, plannedTakes, type TakeFormat } from './plan'
import type { MeasuringJournal } from './stored-measuring'
import type { Transducer } from './sweep-player'
import type { CheckedTake, TakeFault } from './take-calls'
import { setTakesAside } from './unused-takes'

const EARLIER_KEPT = { refuses: false, text: 'The earlier take is kept.' }

const isRefused = ({ faults }: Pick<TakeReport, 'faults'>): boolean => faults.some(({ refuses }) => refuses)
export const isWanted = ({ status }: TakeView): boolean => status !== 'good' && status !== 'warned'

/** A measurement's takes: which are in its folder, at what level, and what their checks found. */
export class TakeList {
  private readonly kept = shallowReactive(new Map<string, CheckedTake>())
  /** Of the latest attempts, where they were refused. */
  private readonly failures = shallowReactive(new Map<string, TakeReport>())
  private readonly together = shallowRef<TakeFault[]>([])

  constructor(
    private readonly services: Pick<Services, 'jobWorker'>,
    private readonly journal: MeasuringJournal,
  ) {}

  /** Checks the takes of an earlier launch again, since their files may have gone or changed. */
  async restore(): Promise<void> {
    const { folder, takes, sampleRateHz, sweepSeconds } = this.journal.state
    if (sampleRateHz === null) return
    for (const { file } of takes) {
      const checked = await this.services.jobWorker.calls.checkKeptTake(folder, file, {
        sampleRateHz,
        sweepSeconds,
      })
      if (isRefused(checked.report)) this.fail(file, checked.report)
      else this.kept.set(file, checked)
    }
    await this.compare()
  }

  /** The level of the latest take through that transducer. */
  levelOf(transducer: Transducer): number | null {
    return this.latestOf(transducer)?.levelDbfs ?? null
  }

  /** One gain serves a whole set, so a take at any level but `levelDbfs` is stale. */
  viewOf(transducer: Transducer, levelDbfs = this.levelOf(transducer)): TakeView[] {
    const latestPose = this.latestOf('loudspeaker')?.file
    return this.planned(transducer).map((take): TakeView => {
      const [own, failure] = [this.kept.get(take.file)?.report, this.failures.get(take.file)]
      if (!own) return { ...take, status: failure ? 'refused' : 'waiting', report: failure ?? null }
      const shared = this.together.value.filter(({ file }) => (file ?? latestPose) === take.file)
      const faults = [...own.faults, ...shared]
      const stored = this.journal.state.takes.find(({ file }) => file === take.file)
      const verdict = isRefused({ faults }) ? 'refused' : faults.length > 0 ? 'warned' : 'good'
      return {
        ...take,
        status: stored?.levelDbfs === levelDbfs ? verdict : 'stale',
        report: failure ? { ...failure, faults: [...failure.faults, EARLIER_KEPT] } : { ...own, faults },
      }
    })
  }

  /** Resolves once the recording is checked, and it and the journal's line are on the disk. */
  async keep(file: string, sound: StereoSound, format: TakeFormat, levelDbfs: number): Promise<void> {
    const save = (): Promise<CheckedTake> =>
      this.services.jobWorker.calls.keepTake(this.journal.state.folder, file, format, sound)
    const checked = await save().catch((error: unknown) => againIfWorkerStopped(error, save))
    if (isRefused(checked.report)) return this.fail(file, checked.report)
    await this.journal.add({ file, levelDbfs, sampleRateHz: format.sampleRateHz })
    this.kept.set(file, checked)
    this.failures.delete(file)
    await this.compare()
  }

  fail(file: string, report: TakeReport): void {
    this.failures.set(file, report)
  }

  /** Moves their files out of the way of `auricle measure`. */
  async forget(takes: readonly PlannedTake[]): Promise<void> {
    const files = takes.map(({ file }) => file)
    await this.journal.add({ forget: files })
    for (const file of files) for (const known of [this.kept, this.failures]) known.delete(file)
    await setTakesAside(this.journal.state.folder, files)
  }

  planned(transducer: Transducer): PlannedTake[] {
    const all = plannedTakes(this.journal.state.directions)
    return all.filter(({ direction }) => (direction === null) === (transducer === 'headphones'))
  }

  private latestOf(transducer: Transducer): { file: string; levelDbfs: number } | undefined {
    const files = this.planned(transducer).map(({ file }) => file)
    return this.journal.state.takes.findLast(({ file }) => files.includes(file))
  }

  /** A new take can show up an earlier one. */
  private async compare(): Promise<void> {
    const recordings = [...this.kept.values()].flatMap(({ recording }) => recording ?? [])
    this.together.value = await this.services.jobWorker.calls.faultsTogether(recordings)
  }
}
