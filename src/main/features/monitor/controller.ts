import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { hasHeadphoneEq } from '../../../shared/hrtf/hrtf-set'
import type { TransportView } from '../../../shared/ipc/transport-views'
import { heardEqOf, withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { newProject, type ProjectProgramme } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import type { MonitorFilters, LoudspeakerFormat } from '../../../shared/render/renderers/loudspeakers/filters'
import { Player } from '../../audio/client/player'
import type { Heard } from '../../audio/client/take-over'
import type { IntentHandlers } from '../../shell/ipc'
import { newestOnly } from '../../state/newest-only'
import { PlayableProgramme } from './programme'
import { RoomFeed } from './room'
import type { Design } from './turning-set'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'

/** Within a drag, designing the next filters sooner would take the processor from the plots. */
const REST_MS = 20

/** Makes the headphones follow the project: its programme, its monitor settings and the filters of its stack. */
export class PlaybackFeed {
  readonly player: Player
  /** Head tracking puts itself here, between the filters and the player. */
  deliver: (which: Heard, filters: MonitorFilters, design: Design) => void = (which, filters) =>
    this.player.setFilters(which, filters)
  readonly playable: PlayableProgramme
  readonly room: RoomFeed
  private format: LoudspeakerFormat | null = null
  private headphones: { eq: HeadphoneEq; sampleRateHz: number } | null = null
  private programme: ProjectProgramme | null = null
  /** Each reason given since the device was last ready. */
  private readonly outage = new Set<string>()
  private beforeLive: ProjectProgramme | null = null
  /** A recovered project opens before Electron is ready to start the audio host. */
  private started = false

  constructor(
    private readonly services: Services,
    private readonly source: SourceKeeper,
  ) {
    const { board, notices, document } = services
    const designPersonal = newestOnly(() => this.design('personal'), notices.report)
    const designOriginal = newestOnly(() => this.design('original'), notices.report)
    const designEq = newestOnly(() => this.designEq(), notices.report)
    const designBoth = (): void => {
      designEq()
      designPersonal()
      designOriginal()
    }
    this.room = new RoomFeed(services, source, () => this.player.rooms)
    this.player = new Player({
      onTransport: (view): void => {
        board.show('transport', view)
        this.followDevice(view.device)
      },
      onMeters: (view): void => {
        // The two ears' levels would give a blind trial away.
        if (!board.all.test.session && !board.all.fit.session) board.show('meters', view)
      },
      onNotice: (text): void => notices.post('warning', text),
      onVoice: designEq,
      onFormat: (format): void => {
        this.format = format
        this.room.setFormat(format)
        designBoth()
      },
    })
    this.playable = new PlayableProgramme(services.jobs, (programme) => this.player.setProgramme(programme))
    services.jobEvents.on('settled', designPersonal)
    source.onChange(designBoth)
    board.subscribe(({ name }) => {
      if (name === 'source' && board.all.source.status === 'unavailable') this.player.clearFilters()
    })
    document.onChange((before) => {
      const { stack, monitor, programme } = document.project
      if (stack !== before.stack || monitor !== before.monitor) designEq()
      if (stack !== before.stack) designPersonal()
      if (monitor !== before.monitor) this.player.setMonitor(monitor)
      if (document.project.loudspeakers !== before.loudspeakers)
        this.player.setLoudspeakers(document.project.loudspeakers)
      if (programme !== before.programme && this.started) this.followProgramme()
    })
  }

  start(): void {
    this.started = true
    this.player.setMonitor(this.services.document.project.monitor)
    this.followProgramme()
  }

  /** If the programme cannot be played, nothing changes. */
  async choose(programme: ProjectProgramme): Promise<void> {
    if (!(await this.playable.load(programme))) return
    this.programme = programme
    this.services.document.adjust({ programme })
  }

  readonly intents = {
    play: (): void => {
      if (!this.source.loaded) throw new Refusal('No HRTF is loaded, so there is nothing to listen through.')
      this.player.play()
    },
    pause: (): void => this.player.pause(),
    stop: (): void => this.player.stop(),
    seek: ({ seconds }): void => this.player.seek(seconds),
    chooseProgramme: ({ id }): Promise<void> => this.choose({ kind: 'built-in', id }),
    setMonitor: (monitor): void => this.services.document.adjust({ monitor }),
    hear: ({ set }): void => this.player.hear(set),
    setChannel: ({ index, solo, mute }): void => this.player.setChannel(index, { solo, mute }),
    clearClip: (): void => this.player.clearClip(),
    chooseLiveInput: (live): Promise<void> => {
      if (this.programme?.kind !== 'live') this.beforeLive = this.programme
      return this.choose(live)
    },
    leaveLiveInput: (): Promise<void> => {
      const programme = this.beforeLive ?? newProject().programme
      this.beforeLive = null
      return this.choose(programme)
    },
    clearDropouts: (): void => this.player.clearDropouts(),
    reconnectDevice: (): void => this.player.reconnect(),
  } satisfies Partial<IntentHandlers>

  private followDevice(device: TransportView['device']): void {
    if (device.status === 'unavailable') this.outage.add(device.reason)
    if (device.status !== 'ready') return
    const { notices } = this.services
    const withdrawn = [...this.outage].filter((reason) => notices.withdraw(reason))
    this.outage.clear()
    if (withdrawn.length > 0) notices.post('success', 'The audio device is back.')
  }

  /** A project whose programme is gone keeps its name for it, and plays the demo meanwhile. */
  private followProgramme(): void {
    const { programme } = this.services.document.project
    if (isDeepStrictEqual(programme, this.programme)) return
    this.programme = programme
    this.playable
      .load(programme)
      .catch((error: unknown) => {
        this.services.notices.report(error)
        this.programme = null
        return this.playable.load(newProject().programme)
      })
      .catch(this.services.notices.report)
  }

  private async designEq(): Promise<void> {
    const { sampleRateHz } = this.player
    const { loaded } = this.source
    if (!sampleRateHz || !loaded) return
    const { eq } = heardEqOf(this.services.document.project, hasHeadphoneEq(loaded.set))
    const wanted = eq && { eq, sampleRateHz }
    if (isDeepStrictEqual(wanted, this.headphones)) return
    const kernels = eq && (await this.services.filterWorker.calls.designEqKernels(eq, sampleRateHz))
    this.headphones = wanted
    this.player.setHeadphoneEq(kernels)
  }

  private async design(which: 'original' | 'personal'): Promise<void> {
    const { format } = this
    const source = this.source.loaded
    if (!format || !source) return
    const stack = which === 'personal' ? withoutHeadphoneEq(this.services.document.project.stack) : null
    const filters = await this.services.filterWorker.calls.monitorFilters(stack, format)
    // Filters that a drag has overtaken are still nearer than the ones playing.
    this.deliver(which, filters, { source, stack, sampleRateHz: format.sampleRateHz })
    await sleep(REST_MS)
  }
}
