import { isDeepStrictEqual } from 'node:util'
import { computed, shallowReactive } from '@vue/reactivity'
import { hasHeadphoneEq } from '../../../shared/hrtf/hrtf-set'
import type { MeasuredResult, MeasurementView } from '../../../shared/ipc/measure-page'
import type { Protocol } from '../../../shared/listening/protocol'
import { heardEqOf } from '../../../shared/project/heard-eq'
import { MOST_STAGES } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import type { Services } from '../../shell/services'
import { derive, type Derived } from '../../state/derive'
import { flush } from '../../state/follow'
import { heardEqIn } from '../monitor/headphone-eq'
import { blindTestOf, type HeardDesign } from './blind-test'
import {
  baseForEars,
  type Design,
  designOf,
  isMeasuredRoom,
  withMyEars,
  withMyHeadphones,
  withMyRoom,
} from './designs'
import type { Measured, MeasuredFolder } from './result-calls'
import { resultViews } from './result-views'

/** The results of one folder of recordings, and their way into the project and into a test. */
export class MeasuredResults {
  private readonly state = shallowReactive({
    folder: null as string | null,
    swapEars: false,
    /** Counts, so that a folder that is opened again is read again. */
    openings: 0,
    /** The design that a measured room took the place of. */
    dry: null as Design | null,
  })
  private readonly reading: Derived<MeasuredFolder & { openings: number }, Measured>
  private before: Partial<Record<MeasuredResult, Design>> = {}

  constructor(
    private readonly services: Services,
    private readonly setUpTest: (protocol: Protocol) => Promise<void>,
  ) {
    const { jobs, jobWorker, document } = services
    this.reading = derive({
      priority: 'visible',
      inputs: () => this.from && { ...this.from, openings: this.state.openings },
      run: (from, ticket) =>
        jobs.run('Reading the recordings', () => jobWorker.calls.readMeasurement(from, ticket), ticket),
    })
    document.onOpen(() => {
      this.state.dry = null
      this.before = {}
    })
  }

  get view(): MeasurementView | null {
    return this.described.value
  }

  private readonly described = computed((): MeasurementView | null => {
    const { folder, swapEars, dry } = this.state
    if (folder === null) return null
    const { value: measured, status, problem } = this.reading
    const refusal = problem?.replace('Use --swap-ears.', 'Switch “Swap the ears” the other way.')
    return {
      folder,
      status: status === 'idle' ? 'working' : status,
      swapsEars: swapEars,
      faults: refusal
        ? [{ refuses: true, text: refusal }]
        : (measured?.warnings.map((text) => ({ refuses: false, text })) ?? []),
      results: measured && resultViews(measured, this.design, dry, this.hasBakedEq),
    }
  })

  open(folder: string): void {
    Object.assign(this.state, { folder, swapEars: false, openings: this.state.openings + 1 })
    this.before = {}
  }

  close(): void {
    this.state.folder = null
    void this.services.jobWorker.calls.forgetMeasurement.asEvent()
  }

  swapEars(swapped: boolean): void {
    this.state.swapEars = swapped
  }

  async apply(result: MeasuredResult): Promise<void> {
    const after = await this.designWith(result)
    const { design } = this
    if (isDeepStrictEqual(after, design) || !this.services.activities.admits('applyMeasured')) return
    this.before[result] = design
    if (result === 'room' && !isMeasuredRoom(design.source)) this.state.dry = design
    this.services.document.edit(after)
  }

  /** Works before the result is used, and after. */
  async test(result: MeasuredResult): Promise<void> {
    const isInUse = this.view?.results?.[result].isInUse
    const after = isInUse ? this.design : await this.designWith(result)
    const before = isInUse ? this.before[result] : this.design
    if (!before)
      throw new Refusal(
        'The project had this result when the folder was opened, so what came before is not known. Take it out of the project first.',
      )
    const places = this.reading.current?.room?.places.filter(({ elevationDeg }) => elevationDeg === 0)
    const positions =
      result !== 'headphones' && [before, after].some(({ source }) => isMeasuredRoom(source))
        ? places?.map(({ azimuthDeg }) => ({ azimuthDeg, elevationDeg: 0 }))
        : undefined
    const designs = { before: this.heard(before), after: this.heard(after) }
    await this.setUpTest(
      blindTestOf(result, designs, heardEqIn(this.services).eq, positions?.length ? positions : undefined),
    )
    flush()
  }

  private get design(): Design {
    return designOf(this.services.document.project)
  }

  private get hasBakedEq(): boolean {
    const { loaded } = this.services.source
    return loaded !== null && hasHeadphoneEq(loaded.set)
  }

  private get from(): MeasuredFolder | null {
    const { folder, swapEars, dry } = this.state
    return folder === null ? null : { folder, swapEars, source: baseForEars(this.design, dry).source }
  }

  private heard(design: Design): HeardDesign {
    const isBaked = this.hasBakedEq && isDeepStrictEqual(design.source, this.design.source)
    return { ...design, eq: heardEqOf(design.stack, this.services.settings.headphoneEq, isBaked).eq }
  }

  private async designWith(result: MeasuredResult): Promise<Design> {
    const { jobs, jobWorker } = this.services
    const [measured, { from }] = [this.reading.current, this]
    if (!measured || !from)
      throw new Refusal('There are no results yet: open a folder of recordings, and let it be read.')
    const problem = this.view?.results?.[result].problem
    if (problem) throw new Refusal(problem)
    if (result === 'room' && measured.room) {
      const { path } = measured.room
      const source = await jobs.run('Saving the room', (ticket) =>
        jobWorker.calls.saveMeasuredRoom(from, path, ticket),
      )
      return withMyRoom(this.design, measured, source)
    }
    const after =
      result === 'ears'
        ? withMyEars(this.design, measured, this.state.dry)
        : withMyHeadphones(this.design, measured)
    if (after.stack.length > MOST_STAGES)
      throw new Refusal(`A stack holds ${MOST_STAGES} stages. Remove some first.`)
    return after
  }
}
