import { Playout } from '../../../shared/render/playout'
import type { LiveInput } from '../../../shared/render/sources/live/live-input'
import { PagedSource } from '../../../shared/render/sources/paged-source'
import type { Source } from '../../../shared/render/sources/source'
import type { Levels } from '../protocol'
import type { DspCommand, DspEvent, DspSource } from './dsp-messages'

export type EngineCommand = Exclude<DspCommand, { type: 'open' | 'close' | 'record' }>

/** Applies the DSP thread's commands to its playout. It knows no device, and never touches a file. */
export class Engine {
  readonly playout: Playout
  private readonly sources = new Map<number, PagedSource>()
  private epoch = 0
  private hasPaths = false
  /** Of the sources before the present one. */
  private earlierDropouts = 0

  constructor(
    sampleRateHz: number,
    private readonly emit: (event: DspEvent) => void,
    private readonly live: LiveInput | null,
  ) {
    this.playout = new Playout(sampleRateHz, (reason) => emit({ type: 'stopped', epoch: this.epoch, reason }))
  }

  /** How often the sound has had to wait for the disk. */
  get dropouts(): number {
    return this.earlierDropouts + (this.playout.transport?.dropouts ?? 0)
  }

  handle(command: EngineCommand): void {
    const { playout } = this
    switch (command.type) {
      case 'plan': {
        const { plan, source, routes } = command
        if (routes !== undefined) this.live?.router.setRoutes(routes)
        if (plan.placements !== undefined)
          this.hasPaths = plan.placements?.some((each) => each?.path?.length) ?? false
        if (source !== undefined) this.earlierDropouts = this.dropouts
        return playout.set({ ...plan, source: source && this.open(source) })
      }
      case 'page':
        return this.sources.get(command.id)?.receive(command.index, command.page)
      case 'pose':
        return playout.setPose(command.head, command.responses)
      case 'resetLoudness':
        return playout.resetLoudness()
      case 'transport':
        this.epoch = command.epoch
        if (playout.transport) playout.transport.playing = command.playing
        if (command.seekSeconds !== undefined) playout.transport?.seek(command.seekSeconds)
    }
  }

  /** Fills all of `samples`, which is `[frame][ear]`. */
  process(samples: Float32Array): void {
    this.playout.process(samples)
    if (this.hasPaths) this.emit({ type: 'position', seconds: this.playout.transport?.positionSeconds ?? 0 })
  }

  takeLevels(): Omit<Levels, 'lateBlocks'> {
    return { epoch: this.epoch, ...this.playout.takeLevels() }
  }

  private open(source: DspSource): Source | null {
    if (source === 'live') return this.live?.open() ?? null
    const { id } = source
    const release = (): void => {
      this.sources.delete(id)
      this.emit({ type: 'release', id })
    }
    const paged = new PagedSource(
      source,
      (index) => this.emit({ type: 'page', id, index }),
      release,
      (index) => this.emit({ type: 'unwanted', id, index }),
    )
    this.sources.set(id, paged)
    return paged
  }
}
